#!/usr/bin/env bash
# Builds target/windows/simterra-VERSION-windows.zip on Debian 12: the program, a read-me and the licences.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh
need_packages rustc-web cargo-web rust-web-src gcc-mingw-w64-x86-64 icoutils jq librsvg2-bin zip

target=x86_64-pc-windows-gnu
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
parts=$PWD/target/windows/parts
mkdir -p "$parts"

for size in 16 24 32 48 64 256; do
  rsvg-convert --width $size --height $size src/studio/web/icon.svg --output "$parts/$size.png"
done
icotool --create --output "$parts/simterra.ico" "$parts"/{16,24,32,48,64}.png --raw "$parts/256.png"
numbers=${version%%[-+]*}
cat > "$parts/version.h" <<C
#define VERSION_NUMBERS ${numbers//./,},0
#define VERSION_TEXT "$version"
#define COPYRIGHT "$(grep -m1 ^Copyright LICENSE)"
C
x86_64-w64-mingw32-windres --include-dir "$parts" scripts/windows/simterra.rc "$parts/resources.o"
# Cargo links again only if the name changes.
resources=$parts/resources-$(cksum < "$parts/resources.o" | cut -d' ' -f1).o
mv "$parts/resources.o" "$resources"

# Debian ships no standard library for Windows, so it is built from source, which needs nightly flags.
export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
rust=$("$RUSTC" --print sysroot)/lib/rustlib/src/rust
# -Zbuild-std leaves out the two objects that begin and end every program on this target.
for object in rsbegin rsend; do
  "$RUSTC" --target $target --emit obj -O -o "$parts/$object.o" "$rust/library/rtstartup/$object.rs"
done
CARGO_ENCODED_RUSTFLAGS=$'-Ctarget-feature=+crt-static\x1f'"-L$parts" \
  /usr/bin/cargo rustc --bin simterra --release --locked -Zbuild-std=std,panic_unwind --target $target \
  --target-dir target/windows -- -C link-arg="$resources"

cd target/windows
rm -rf simterra simterra-*-windows.zip
mkdir simterra
x86_64-w64-mingw32-strip $target/release/simterra.exe -o simterra/simterra.exe
for_notepad() { sed 's/\r\?$/\r/'; }
for_notepad < ../../scripts/windows/read-me.txt > 'simterra/Read me.txt'
../../scripts/windows/licences.sh $target "$rust" | for_notepad > simterra/Licences.txt
# Explorer unpacks a zip into a folder of its name, so the zip holds no folder of its own.
zip --quiet -9 --junk-paths "simterra-$version-windows.zip" simterra/*
# Where other scripts look for the program alone.
cp simterra/simterra.exe .
ls -l "$PWD/simterra-$version-windows.zip"
