#!/bin/sh
# R CMD check as CRAN runs it, less what needs the network. It runs the testthat tests too.
# A warning fails, and so does a note from R's analysis of the code.
set -eu
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false NOT_CRAN=true
status=0
# Building the tarball has just run the vignettes.
R CMD check --as-cran --no-manual --no-vignettes --no-build-vignettes --output=build "$1" || status=$?

results=build/mixcom.Rcheck
[ ! -f $results/tests/testthat.Rout.fail ] || cat $results/tests/testthat.Rout.fail
sed -n 's/.*FAIL \([0-9]*\) .* SKIP \([0-9]*\) | PASS \([0-9]*\) .*/testthat: \3 passed, \1 failed, \2 skipped/p' \
  $results/tests/testthat.Rout* | tail -n 1
if grep -E 'WARNING$|^Status:.*WARNING|R code for possible problems.*NOTE' $results/00check.log; then
  status=1
fi
exit $status
