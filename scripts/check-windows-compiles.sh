#!/usr/bin/env bash
# Type-checks the program for Windows, on Debian 12. scripts/check-windows.sh goes on to build and run it.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh
need_packages rustc-web cargo-web rust-web-src binutils-mingw-w64-x86-64

# Debian ships no standard library for Windows, so it is checked from source, which needs nightly flags.
RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo check --locked --quiet --bins \
  -Zbuild-std=std,panic_unwind --target x86_64-pc-windows-gnu --target-dir target/windows
