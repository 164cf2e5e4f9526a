# Bioconductor's classes, as the plain objects that they hold.

# NULL for any other class.
from_bioconductor <- function(x, how) {
  check_extracted(x, how$call)
  if (has_assays(x)) {
    chosen_assay(x, how$assay, FALSE, how$call)$values
  } else if (is_s4(x, "graph")) {
    igraph::graph_from_graphnel(methods::as(x, "graphNEL"))
  } else if (is_s4(x, "DataFrame")) {
    methods::as(x, "data.frame")
  }
}

is_s4 <- function(x, class) {
  isS4(x) && methods::is(x, class)
}

is_any_table <- function(x) {
  is.data.frame(x) || is.matrix(x) || is_s4(x, "DataFrame")
}

# The classes that are not read, with the code that gives their table.
extractions <- c(
  Seurat = "SeuratObject::GetAssayData(x)",
  phyloseq = "as(phyloseq::otu_table(x), \"matrix\")"
)

check_extracted <- function(x, call) {
  if (class(x)[1] %in% names(extractions)) {
    stop_mixcom(
      "A {.cls {class(x)[1]}} object is not read. Give {.code {extractions[[class(x)[1]]]}}.", call
    )
  }
}

has_assays <- function(x) {
  is_s4(x, "SummarizedExperiment") || is_s4(x, "ExpressionSet") || is_s4(x, "DelayedMatrix")
}

# The `values` of the assay that is `wanted`, and whether its name says that it `is_logged`.
chosen_assay <- function(x, wanted, prefers_logs, call) {
  assays <- if (is_s4(x, "SummarizedExperiment")) {
    as.list(SummarizedExperiment::assays(x))
  } else if (is_s4(x, "ExpressionSet")) {
    as.list(Biobase::assayData(x))[union("exprs", Biobase::assayDataElementNames(x))]
  } else {
    list(x)
  }
  if (length(assays) == 0) {
    stop_mixcom("The {.cls {class(x)[1]}} has no assay.", call)
  }
  names <- rlang::names2(assays)
  is_logged <- grepl("^(log|lcpm|exprs$|vst|rlog|rma$|voom)", names, ignore.case = TRUE)
  chosen <- if (is.null(wanted)) {
    c(which(is_logged & prefers_logs), which(names == "counts"), 1)[1]
  } else {
    match(check_choice(wanted, names, "assay", call), names)
  }
  if (length(assays) > 1 && is.null(wanted)) {
    inform_mixcom(
      "Read the assay {describe(names[chosen])}. For another, give {.arg assay}:
       {preview(names[-chosen], 5)}"
    )
  }
  values <- assays[[chosen]]
  # A delayed matrix is converted a block at a time.
  if (!is_number_matrix(values)) {
    values <- methods::as(values, if (is_s4(values, "DelayedMatrix")) "dgCMatrix" else "matrix")
  }
  list(values = values, is_logged = is_logged[chosen])
}

# The samples' traits, with a row for each, or NULL.
sample_table <- function(x) {
  if (is_s4(x, "SummarizedExperiment")) {
    as.data.frame(SummarizedExperiment::colData(x), optional = TRUE)
  } else if (is_s4(x, "ExpressionSet")) {
    Biobase::pData(x)
  }
}
