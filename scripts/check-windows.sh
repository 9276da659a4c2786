#!/usr/bin/env bash
# Builds the Windows zip, and checks what is in it under Wine, against the Linux build.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh
need_packages curl expect jq unzip wine wine64
scripts/build-windows.sh
cargo build --release --locked --quiet --bins --examples
linux=$PWD/target/release/simterra
double=$PWD/target/release/examples/opensim-double
recipes=$PWD/fixtures/recipes

work=$(mktemp -d)
export WINEPREFIX=$work/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
trap 'wineserver -k || true; rm -rf "$work"' EXIT
mkdir "$work/my land é"
unzip -q target/windows/simterra-*-windows.zip -d "$work/Téléchargements and so on"
program="$work/Téléchargements and so on/simterra.exe"
double_click=$PWD/scripts/windows/double-click.exp
cd "$work/my land é"

# Rust asks Windows for random bytes through a DLL that Wine 8 lacks. This stand-in is for the check only.
x86_64-w64-mingw32-gcc -shared -o "${program%/*}/bcryptprimitives.dll" -x c - -ladvapi32 <<'C'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T length) { return SystemFunction036(data, length); }
C
wineboot --init >/dev/null 2>&1
wineserver --persistent || true
windows() { wine "$program" "$@"; }
fail() { echo "FAILED: $*" >&2; exit 1; }

version=$(windows --version | tr -d '\r' | cut -d' ' -f2)
wrestool --list "$program" | grep group_icon >/dev/null || fail "the program has no icon"
wrestool --extract --raw --type=version "$program" | tr -d '\0' | grep -aF "ProductVersion$version" >/dev/null || fail "Explorer would not show version $version"
grep -q '^ndarray ' "${program%/*}/Licences.txt" && [ -s "${program%/*}/Read me.txt" ] || fail "the zip lacks its texts"
echo "The zip holds simterra $version with its icon, a read-me and the licences"

# A gzip file ends with the CRC-32 of its content, and then the length.
crc32() { gzip -1 < "$1" | tail -c8 | od -An -N4 -tx4 | tr -d ' '; }
counts=(0 0 0 0)
while read -r -u3 expected recipe; do
  for threads in 1 2; do
    windows generate --recipe "$recipes/$recipe" --threads $threads -q --force -o w.r32
    [ "$(crc32 w.r32)" = "$expected" ] || fail "$recipe has another checksum with --threads $threads"
  done
  ((++counts[$(sed -n 's/^version = \([0-9]\).*/\1/p' "$recipes/$recipe")]))
done 3< "$recipes/checksums.txt"
((counts[1] && counts[2])) || fail "a recipe version has no checksums"
echo "${counts[1]} recipes of version 1, ${counts[2]} of version 2 and ${counts[3]} of version 3 have their checksums, on one thread and on two"

count=0
for recipe in "$recipes"/*.toml; do
  "$linux" generate --recipe "$recipe" -q --force -o l.r32 -o l.raw -o l.png --preview l-map.png
  windows generate --recipe "$recipe" -q --force -o w.r32 -o w.raw -o w.png --preview w-map.png
  for ending in .r32 .raw .png -map.png; do cmp "l$ending" "w$ending" || fail "$recipe differs"; done
  count=$((count + 1))
done
echo "$count recipes give the same bytes on Windows and Linux"

# An archive records when it was made, in archive.xml alone.
contents() { tar --extract --gzip --to-stdout --exclude archive.xml --file "$1"; }
for climate in tropical temperate alpine desert winter; do
  dressed=(generate --recipe "$recipes/harbour-town.toml" --climate "$climate" -q --force)
  "$linux" "${dressed[@]}" -o l.oar
  windows "${dressed[@]}" -o w.oar
  cmp <(contents l.oar) <(contents w.oar) || fail "the $climate town differs"
done
objects=$(tar --list --gzip --file w.oar | grep -c ^objects/) || fail "the town is bare"
echo "A town has the same textures, parcels and objects in each climate, such as $objects in winter"

echo old > a.r32
if windows generate -o a.r32 2>/dev/null || [ "$(cat a.r32)" != old ]; then fail "replaced a file without --force"; fi
windows generate -q -o a.r32 --force
[ "$(stat -c %s a.r32)" = 262144 ] || fail "--force did not replace the file"
echo "--force replaces a file, and nothing else does"

windows generate > printed.txt 2>/dev/null
windows generate -o "\\\\?\\$(winepath -w "$PWD")\\b.r32" >> printed.txt
windows estate --layout 2x1 --at 1000,1000 --dir 'an estate' >> printed.txt
cat 'an estate/load.txt' >> printed.txt
lines=$(grep -E '^ *(terrain (load|save)|command-script)' printed.txt)
if grep -vE '"[A-Z]:\\[^/?"]+"' <<<"$lines"; then fail "OpenSim cannot use those paths"; fi
echo "$(wc -l <<<"$lines") console lines have plain absolute paths, such as: $(sed -n 2p <<<"$lines")"

# The stand-in for OpenSim tells its regions' state for each line that it is sent.
coproc OPENSIM { "$double" "$PWD/Open Sim été"; }
read -r before <&"${OPENSIM[0]}"
state() { echo >&"${OPENSIM[1]}" && read -r now <&"${OPENSIM[0]}"; }
sim() { windows sim "$@" --opensim 'Open Sim été' --dir 'mes données' -q; }
sim load a.r32 --region "Île <b>d'Été & co" --water 18
sim save -o saved.r32 --region 1001,1000
cmp a.r32 saved.r32 || fail "sim load did not load"
state && [ "$now" != "$before" ] || fail "sim load changed nothing"
sim undo --last
state && [ "$now" = "$before" ] || fail "sim undo did not bring the region back"
sim load w.oar --region Home
state && [ "$(jq .regions.Home.objects <<<"$now")" -gt 0 ] || fail "sim load brought no objects"
sim undo --last
state && [ "$now" = "$before" ] || fail "sim undo did not take the dressing away"
echo '[Startup]' > 'Open Sim été/bin/OpenSim.ini'
sim setup
grep -q '^access_password = .' 'Open Sim été/bin/config/simterra.ini' || fail "sim setup wrote no settings"
echo "sim load, save, undo and setup work, also for dressed land, in folders with spaces and accents"

ask() { curl --silent --show-error --fail-with-body --noproxy '*' --header "X-Simterra-Token: ${url#*=}" --header 'Content-Type: application/json' "${@:2}" "${url%#*}$1"; }
mkfifo said
windows studio --no-open --port 0 --json --dir 'mon été' > said &
studio=$!
url=$(head -1 said | jq -r .url)
ask '' | grep '<title>' >/dev/null || fail "the studio has no page"
ask help/manual/README.md | grep 'My first region' >/dev/null || fail "the studio has no Help"
isles='{"place": {}, "design": {"preset": "isles", "seed": "7"}}'
ask api/download --data "{\"kind\": \"r32\", \"work\": $isles}" > w.r32
"$linux" generate --preset isles --seed 7 -q --force -o l.r32
cmp l.r32 w.r32 || fail "the studio's download differs"
saved=$(ask api/save --data "$isles" | jq -r '.. | strings | select(startswith("terrain load "))' | cut -d'"' -f2)
cmp l.r32 "$(winepath -u "$saved")" || fail "the studio's console line does not name its land"
file=$(ask 'api/upload?name=ma%20r%C3%A9gion.r32' --data-binary @l.r32)
ask api/download --data "{\"kind\": \"r32\", \"work\": {\"place\": {}, \"design\": {\"preset\": \"isles\", \"seed\": \"7\", \"opened\": {\"file\": $file}}}}" | cmp - l.r32 || fail "the studio cannot open a file"
ask api/quit --data null
wait $studio || fail "the studio did not quit"
echo "The studio serves its page, opens, makes and saves land in $saved, and quits"

# Wine hands addresses to this in place of a browser.
printf '#!/bin/sh\necho "$1" > "%s"\n' "$work/opened" > "$work/browser"
chmod +x "$work/browser"
wine reg add 'HKCU\Software\Wine\WineBrowser' /v Browsers /d "$work/browser" /f >/dev/null
expect "$double_click" "$program" "$work/opened" || fail "a double-click goes wrong"
echo "A double-click opens the browser, an error waits to be read, and Ctrl-C leaves nothing behind"
