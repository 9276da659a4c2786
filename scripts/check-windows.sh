#!/usr/bin/env bash
# Builds simterra.exe and checks it under Wine against the Linux build.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh
need_packages wine wine64
scripts/build-windows.sh
cargo build --release --locked --quiet --bins --examples
linux=$PWD/target/release/simterra
double=$PWD/target/release/examples/opensim-double
recipes=$PWD/fixtures/recipes

work=$(mktemp -d)
export WINEPREFIX=$work/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
trap 'wineserver -k || true; rm -rf "$work"' EXIT
mkdir "$work/my land"
cp target/windows/simterra.exe "$work"
cd "$work/my land"

# Rust asks Windows for random bytes through a DLL that Wine 8 lacks. This stand-in is for the check only.
x86_64-w64-mingw32-gcc -shared -o ../bcryptprimitives.dll -x c - -ladvapi32 <<'C'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T length) { return SystemFunction036(data, length); }
C
wineboot --init >/dev/null 2>&1
wineserver --persistent || true
windows() { wine ../simterra.exe "$@"; }
fail() { echo "FAILED: $*" >&2; exit 1; }

count=0
for recipe in "$recipes"/*.toml; do
  "$linux" generate --recipe "$recipe" -q --force -o l.r32 -o l.raw -o l.png --preview l-map.png
  windows generate --recipe "$recipe" -q --force -o w.r32 -o w.raw -o w.png --preview w-map.png
  for ending in .r32 .raw .png -map.png; do cmp "l$ending" "w$ending" || fail "$recipe differs"; done
  count=$((count + 1))
done
echo "$count recipes give the same bytes on Windows and Linux"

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
echo '[Startup]' > 'Open Sim été/bin/OpenSim.ini'
sim setup
grep -q '^access_password = .' 'Open Sim été/bin/config/simterra.ini' || fail "sim setup wrote no settings"
echo "sim load, save, undo and setup work in folders with spaces and accents"
