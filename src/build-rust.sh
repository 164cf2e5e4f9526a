#!/bin/sh
# Builds the engine as a static library in rust/target.
# Usage: build-rust.sh TARGET [CARGO COMMAND], by default "build --lib"
# A source tarball carries its crates, and builds offline without touching the user's home.
# A git checkout uses the user's own cargo set-up.
set -eu
target=$1
shift
[ $# -gt 0 ] || set -- build --lib
cd rust

# `make test` builds the engine once, and names it here for each install that follows.
if [ -n "${MIXCOM_ENGINE:-}" ]; then
  mkdir -p "target/$target/release"
  exec cp "$MIXCOM_ENGINE" "target/$target/release/libmixcom.a"
fi

cargo --version
rustc --version

if [ -f vendor.tar.xz ]; then
  trap 'rm -rf vendor .cargo-home' EXIT
  tar -xf vendor.tar.xz
  CARGO_HOME="$(pwd)/.cargo-home"
  export CARGO_HOME
  set -- "$@" --offline \
    --config 'source.crates-io.replace-with="vendored"' --config 'source.vendored.directory="vendor"'
fi
# CRAN allows two jobs. CARGO_BUILD_JOBS may give more.
cargo "$@" --jobs "${CARGO_BUILD_JOBS:-2}" --release --locked --target-dir target --target "$target"
