# Prints the R packages that a task lacks or, given "install", installs them into build/library.
# Usage: Rscript tools/packages.R run|test|document|bench [install]

arguments <- commandArgs(trailingOnly = TRUE)

declared <- function(field) {
  trimws(sub("[(].*", "", strsplit(read.dcf("DESCRIPTION", field), ",")[[1]]))
}

needed <- c(
  declared("Imports"),
  switch(arguments[1],
    run = "jsonlite",
    test = c(declared("Suggests"), "lintr", "codetools"),
    document = c("roxygen2", "pkgbuild", "jsonlite"),
    bench = c(declared("Suggests"), "WGCNA")
  )
)
lacking <- function() needed[!nzchar(vapply(needed, function(x) system.file(package = x), ""))]

if (length(arguments) == 1) {
  cat(lacking())
} else if (length(lacking()) > 0) {
  setRepositories(ind = 1:3)
  if (getOption("repos")[["CRAN"]] == "@CRAN@") chooseCRANmirror(ind = 1)
  install.packages(lacking(), lib = "build/library")
  if (length(lacking()) > 0) stop("Could not install: ", toString(lacking()), call. = FALSE)
}
