#!/usr/bin/env bash
# Builds a self-contained target/windows/simterra.exe on Debian 12.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh
need_packages rustc-web cargo-web rust-web-src gcc-mingw-w64-x86-64

# Debian ships no standard library for Windows, so it is built from source, which needs nightly flags.
target=x86_64-pc-windows-gnu
export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
sysroot=$("$RUSTC" --print sysroot)
startup=$PWD/target/windows/startup
mkdir -p "$startup"
# -Zbuild-std leaves out the two objects that begin and end every program on this target.
for object in rsbegin rsend; do
  "$RUSTC" --target $target --emit obj -O -o "$startup/$object.o" "$sysroot/lib/rustlib/src/rust/library/rtstartup/$object.rs"
done
CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS="-C target-feature=+crt-static -L $startup" \
  /usr/bin/cargo build --release --locked -Zbuild-std=std,panic_unwind --target $target --target-dir target/windows
cp target/windows/$target/release/simterra.exe target/windows/
x86_64-w64-mingw32-strip target/windows/simterra.exe
ls -l target/windows/simterra.exe
