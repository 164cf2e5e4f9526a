#!/bin/sh
# Checks the tarball on Debian 13, whose R, igraph and ggplot2 are recent, in a chroot that is kept
# for the next run. The engine is compiled there too, by Debian's cargo, with CARGO_BUILD_TARGET set
# as conda sets it. Usage: check-current.sh TARBALL
set -eu
root=${MIXCOM_ROOT:-build/current}
[ "$(id -u)" = 0 ] || { echo "make check-current needs root, for debootstrap and chroot." >&2; exit 1; }

if [ ! -d "$root/etc/apt" ]; then
  command -v debootstrap >/dev/null || apt-get install -y -qq debootstrap
  # The mirror that this machine uses, if it is a Debian.
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
  debootstrap --variant=minbase trixie "$root" ${mirror:+"$mirror"}
  cp /etc/apt/apt.conf.d/*proxy* "$root/etc/apt/apt.conf.d" 2>/dev/null || true
fi
mkdir -p "$root/mixcom/build" "$root/mixcom/src/rust"
cp -r DESCRIPTION tools "$root/mixcom"
cp src/rust/Cargo.toml "$root/mixcom/src/rust"
cp "$1" "$root/mixcom/build"

# /proc is mounted in a namespace of its own, so nothing stays mounted under build/. A job in the
# background ignores SIGINT, which the test of interrupts needs.
# shellcheck disable=SC2016
unshare --mount --pid --fork --mount-proc="$root/proc" chroot "$root" \
  env --default-signal=INT -i PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 sh -ec '
    cd /mixcom
    command -v cargo >/dev/null || { apt-get update -qq && apt-get install -y -qq \
      --no-install-recommends cargo rust-clippy rustfmt locales-all >build/apt.log 2>&1; }
    sh tools/setup.sh test
    CARGO_BUILD_TARGET=$(rustc -vV | sed -n "s/^host: //p") sh tools/check.sh "$0"
  ' "build/$(basename "$1")"
