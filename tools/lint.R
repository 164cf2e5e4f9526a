# Lints every R file of the project, and fails on any finding.

options(warn = 2)

# What the tests and the benchmarks may call.
library(mixcom)
library(testthat)
bench <- c("common", "scores", "methods", "figures/designs", "figures/comparators")
bench <- sprintf("bench/%s.R", bench)
for (shared in c(Sys.glob("tests/testthat/helper-*.R"), bench)) source(shared)

folders <- Filter(dir.exists, c("R", "tests", "tools", "bench", "vignettes", "inst"))
files <- list.files(folders, "[.](R|Rmd|Rmd[.]orig)$", recursive = TRUE, full.names = TRUE)

# Counting paths takes half of the time. An expression with six branches has fewer than 20.
linters <- eval(str2lang(read.dcf(".lintr", "linters")), asNamespace("lintr"))
count_paths <- linters$cyclocomp_linter
linters$cyclocomp_linter <- lintr::Linter(function(code) {
  branches <- c("IF", "FOR", "WHILE", "REPEAT", "AND2", "OR2", "FUNCTION", "'\\\\'")
  if (sum(code$parsed_content$token %in% branches) > 6) count_paths(code)
})

lints <- Filter(length, lapply(files, lintr::lint, linters = linters))
for (found in lints) print(found)
cat("lintr:", length(files), "files,", sum(lengths(lints)), "findings\n")
quit(status = as.integer(length(lints) > 0))
