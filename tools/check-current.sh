#!/bin/sh
# Checks the tarball on conda-forge's R, igraph and ggplot2, which are the newest, and type-checks the
# engine for Windows. The environment is kept for the next run. Usage: check-current.sh TARBALL
set -eu
root=${MIXCOM_ROOT:-$(pwd)/build/current}
command -v micromamba >/dev/null || { echo "make check-current needs micromamba." >&2; exit 1; }
windows=x86_64-pc-windows-msvc

if [ ! -x "$root/bin/R" ]; then
  packages=$(printf 'r-%s ' base callr cli data.table dbi generics ggplot2 htmltools igraph jsonlite \
    knitr matrix ps readxl rmarkdown rsqlite testthat tidygraph utf8 withr xml2)
  # shellcheck disable=SC2086
  micromamba create --yes --quiet --prefix "$root" --channel conda-forge $packages rust "rust-std-$windows"
fi

# Bioconductor is not on conda-forge, so the tests that need it are skipped.
# shellcheck disable=SC2016
env -u R_LIBS _R_CHECK_FORCE_SUGGESTS_=false micromamba run --prefix "$root" sh -ec '
  (cd src/rust && cargo check --locked --package mixcom-core --target "$1" --target-dir ../../build/windows)
  sh tools/check.sh "$0"
' "$1" "$windows"
