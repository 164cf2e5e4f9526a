#!/bin/sh
# Installs what a task lacks: from Debian where apt exists, and otherwise into build/library.
# Usage: setup.sh engine|run|test|document|bench
set -eu
task=$1
sh tools/find-rust.sh >/dev/null
mkdir -p build/library

have() { command -v "$1" >/dev/null 2>&1; }
sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
can_apt() { have apt-get && { [ -z "$sudo" ] || have sudo; }; }

updated=
apt_update() {
  [ -n "$updated" ] || $sudo apt-get update -qq
  updated=yes
}

apt_install() {
  echo "Installing $*"
  apt_update
  $sudo env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "$@" >build/apt.log 2>&1 ||
    { cat build/apt.log >&2; exit 1; }
}

# Each is command:package.
programs="R:r-base-core gcc:gcc xz:xz-utils"
[ "$task" != test ] || programs="$programs checkbashisms:devscripts qpdf:qpdf pandoc:pandoc"
missing=
for program in $programs; do
  have "${program%:*}" || missing="$missing ${program#*:}"
done
# shellcheck disable=SC2086
if [ -n "$missing" ] && can_apt; then
  apt_install $missing r-base-dev
elif ! have R; then
  echo "R was not found. Install R 4.2 or later from <https://www.r-project.org/>." >&2
  exit 1
fi

if [ "$task" = engine ]; then
  { cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1 || rustup component add clippy rustfmt
  exit
fi

missing=$(Rscript tools/packages.R "$task")
if [ -n "$missing" ] && can_apt; then
  apt_update
  names=$(echo "$missing" | tr '[:upper:] ' '[:lower:]|')
  found=$(apt-cache pkgnames r- | grep -Ex "r-(cran|bioc)-($names)" | xargs)
  # shellcheck disable=SC2086
  [ -z "$found" ] || apt_install $found
fi
[ -z "$missing" ] || Rscript tools/packages.R "$task" install

# The page is tested in a browser.
if [ "$task" = test ] && can_apt && ! have chromium && apt_update &&
  apt-cache show chromium 2>/dev/null | grep -q '^Package'; then
  apt_install chromium
fi
# Exports are read back with networkx.
if [ "$task" = test ] && can_apt && ! /usr/bin/python3 -c 'import networkx' 2>/dev/null; then
  apt_install python3-networkx
fi
if [ "$task" = bench ] && can_apt && ! /usr/bin/python3 -c 'import sklearn, leidenalg' 2>/dev/null; then
  apt_install python3-sklearn python3-leidenalg
fi
if [ "$task" = bench ] && can_apt && ! have mcl; then
  apt_install mcl
fi
# Debian has none of these. They need a newer numpy than its scikit-learn allows.
if [ "$task" = bench ] && ! build/pypi/bin/python -c 'import infomap, networkit, tomotopy' 2>/dev/null; then
  if can_apt && ! python3 -c 'import ensurepip' 2>/dev/null; then apt_install python3-venv; fi
  python3 -m venv build/pypi
  build/pypi/bin/pip install --quiet infomap networkit tomotopy
fi
