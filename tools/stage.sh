#!/bin/sh
# Copies the tree to build/stage with the crates vendored, and compiles build/libmixcom.a there.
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

# Building the vignettes installs the package, and so does the check. The engine is compiled for both
# here, offline and from the vendored crates, as it is for whoever installs the tarball.
target=$(rustc -vV | sed -n 's/^host: //p')
(cd $stage/src && sh build-rust.sh "$target")
mv "$stage/src/rust/target/$target/release/libmixcom.a" build/libmixcom.a
# R CMD build would copy this. `make test` goes on to test it.
mv $stage/src/rust/target build/stage/target
