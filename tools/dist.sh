#!/bin/sh
# Builds the source tarball in build/, from a copy of the tree with the crates vendored.
set -eu
stage=build/stage/mixcom
rm -rf build/stage
mkdir -p $stage
tar -cf - --exclude=./build --exclude=./.git --exclude=./src/rust/target . | tar -xf - -C $stage
(
  cd $stage/src/rust
  cargo vendor --locked --quiet vendor >/dev/null
  tar -cf - vendor | xz >vendor.tar.xz
  rm -rf vendor
)
(cd build && R CMD build stage/mixcom)
rm -rf build/stage
