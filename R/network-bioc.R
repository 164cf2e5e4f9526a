# Bioconductor's classes, as the plain objects that they hold. NULL for any other.

from_bioconductor <- function(x, how) {
  if (methods::is(x, "SummarizedExperiment")) {
    main_assay(x, how)
  } else if (methods::is(x, "graph")) {
    igraph::graph_from_graphnel(methods::as(x, "graphNEL"))
  } else if (methods::is(x, "DataFrame")) {
    methods::as(x, "data.frame")
  }
}

main_assay <- function(x, how) {
  assays <- SummarizedExperiment::assays(x)
  if (length(assays) == 0) {
    stop_mixcom("{.arg x} has no assay.", how$call)
  }
  chosen <- match("counts", names(assays), nomatch = 1)
  if (length(assays) > 1) {
    how$note(
      "Read the assay ", describe(names(assays)[chosen] %||% chosen), ", one of ", length(assays),
      ". For another, give `assay(x, name)`."
    )
  }
  assay <- assays[[chosen]]
  if (methods::is(assay, "Matrix")) assay else methods::as(assay, "matrix")
}
