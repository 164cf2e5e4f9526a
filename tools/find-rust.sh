#!/bin/sh
# Prints the folder that holds cargo, or says how to get it. A GUI's PATH often lacks rustup's folder.
set -eu
PATH="$PATH:${CARGO_HOME:-${HOME:-}/.cargo}/bin:${USERPROFILE:-}/.cargo/bin"
needed=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' src/rust/Cargo.toml)

fail() {
  cat >&2 <<END
mixcom needs Rust $needed or later, but $1.
Install it from <https://www.rust-lang.org/tools/install>, or with your system's package manager
(the packages cargo and rustc). If you use rustup already, run: rustup update stable
END
  exit 1
}

cargo=$(command -v cargo) || fail "cargo was not found"
version=$(rustc --version 2>/dev/null) || fail "rustc does not run"
minor=$(echo "$version" | cut -d. -f2)
[ "$minor" -ge "${needed#*.}" ] || fail "this is $version"
dirname "$cargo"
