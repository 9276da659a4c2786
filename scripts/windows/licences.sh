#!/usr/bin/env bash
# Prints the licences of all that is built into simterra.exe: licences.sh TARGET RUST_SOURCE
set -euo pipefail
cd "$(dirname "$0")/../.."
target=$1 rust=$2

# Many parts share a text, so each is printed once, under a number.
declare -A number_of
texts=()
part() {
  local title=$1 file sum numbers=()
  shift
  for file in "$@"; do
    sum=$(tr -d '[:space:]' < "$file" | sha256sum)
    if [ -z "${number_of[$sum]:-}" ]; then
      texts+=("$file")
      number_of[$sum]=${#texts[@]}
    fi
    numbers+=("[${number_of[$sum]}]")
  done
  printf '%s\n    Texts: %s\n' "$title" "${numbers[*]}"
}

# Sets `files` to the licence files in a folder, or else to the standard text of a `licence` that allows MIT.
find_texts() {
  local folder=$1 licence=$2
  mapfile -t files < <(find "$folder" -maxdepth 2 -type f -not -name '*.rs' -regextype posix-extended \
    -iregex "$folder/((un)?licen[cs]e|copying|copyright|notice).*" | sort)
  [ ${#files[@]} = 0 ] || return 0
  [[ $licence =~ ^MIT($|\ OR) ]] || { echo "$folder has no licence file" >&2; exit 1; }
  files=("$plain_mit")
}
plain_mit=$(mktemp)
trap 'rm "$plain_mit"' EXIT
sed 's/^Copyright.*/Copyright (c) the authors of the parts that name this text/' LICENSE > "$plain_mit"

echo "simterra.exe is made of these parts. Their licence texts follow the list."
echo
part "simterra: MIT" LICENSE

linked=$(cargo tree --locked --target "$target" --edges normal,no-proc-macro --prefix none --format '{p}' | cut -d' ' -f1,2)
crates=$(cargo metadata --locked --format-version 1 --filter-platform "$target" | jq -r --arg linked "$linked" '
  .packages[] | select(.source and ("\(.name) v\(.version)" | IN($linked | split("\n")[])))
  | [.name, .version, .license, (.repository // .homepage // "not stated"), .manifest_path] | @tsv')
while IFS=$'\t' read -r name version licence source manifest; do
  find_texts "$(dirname "$manifest")" "$licence"
  part "$name $version: $licence"$'\n'"    Source: $source" "${files[@]}"
done <<<"$crates"

part "Rust's standard library: MIT OR Apache-2.0" "$rust/COPYRIGHT" /usr/share/common-licenses/Apache-2.0
# Cargo fetched these to build it.
for name in addr2line adler2 cfg-if gimli hashbrown libc memchr miniz_oxide object rustc-demangle; do
  version=$(grep -A1 -x "name = \"$name\"" "$rust/library/Cargo.lock" | sed -n 's/^version = "\(.*\)"/\1/p')
  folders=("${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$name-$version")
  licence=$(sed -n 's/^license = "\(.*\)"/\1/p' "${folders[0]}/Cargo.toml")
  find_texts "${folders[0]}" "$licence"
  part "$name $version, in Rust's standard library: $licence" "${files[@]}"
done
part "The MinGW-w64 runtime" /usr/share/doc/mingw-w64-common/copyright
part "GCC's runtime: GPL-3.0 with the GCC Runtime Library Exception, which allows any licence for the program" \
  /usr/share/doc/gcc-mingw-w64-base/copyright

for number in "${!texts[@]}"; do
  printf '\n\n========== [%d] ==========\n\n' $((number + 1))
  cat "${texts[$number]}"
done
