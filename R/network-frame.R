# Data frames: edge lists, and tables that only look like one.

network_from_frame <- function(x, how) {
  if (ncol(x) < 2) {
    stop_mixcom("An edge list needs two columns, but {.arg x} has {ncol(x)}.", how$call)
  }
  if (looks_like_table(x, how)) {
    return(network_from_table(x, how))
  }
  from <- as_link_ends(x[[1]], "The first column", how$call)
  to <- as_link_ends(x[[2]], "The second column", how$call)
  weights <- link_weights(as.list(x)[-(1:2)], from, to, how)
  how$directed <- how$directed %||% TRUE
  if (!how$directed && how$type != "bipartite") {
    weights <- undouble(from, to, weights)
  }
  network_from_links(from, to, weights, how, attr(x, "vertices", exact = TRUE))
}

# The usual names of an edge list's first column, and of the second.
end_names <- list(
  c("from", "source", "src", "node1", "regulator", "tf", "bait", "query", "kinase", "row", "i"),
  c("to", "target", "dst", "node2", "prey", "array", "substrate", "col", "column", "j")
)

has_row_labels <- function(x) {
  is.character(attr(x, "row.names")) && !all(grepl("^[0-9.]+$", rownames(x)))
}

is_numeric_column <- function(column) {
  is.numeric(column) || is.logical(column)
}

# Read as an edge list, a table of counts would give a network between "0", "1" and "2".
looks_like_table <- function(x, how) {
  names <- tolower(names(x))
  is_edge_list <- c(
    nrow(x) == 0, "weight" %in% names, rlang::is_string(how$weights),
    names[1] %in% end_names[[1]] && names[2] %in% end_names[[2]],
    !all(vapply(x[-1], is_numeric_column, logical(1)))
  )
  if (any(is_edge_list)) {
    return(FALSE)
  }
  if (!is_numeric_column(x[[1]])) {
    return(ncol(x) > 2 && !anyDuplicated(x[[1]]) && (ncol(x) > 3 || looks_like_cells(x[[2]])))
  }
  is_wide <- ncol(x) > 5 || (ncol(x) > 3 && ncol(x) == nrow(x))
  has_row_labels(x) || is_wide || (ncol(x) > 2 && looks_like_cells(c(x[[1]], x[[2]])))
}

# Ids are whole numbers, and few of them are zero.
looks_like_cells <- function(values) {
  isTRUE(any(values != round(values), na.rm = TRUE) || mean(values == 0, na.rm = TRUE) > 1 / 3)
}

network_from_table <- function(x, how) {
  has_label_column <- !is_numeric_column(x[[1]])
  if (has_row_labels(x) && !has_label_column) {
    return(network_from_matrix(as.matrix(x), how))
  }
  stop_mixcom(
    c(
      "{.arg x} looks like a table of numbers, not an edge list.",
      i = if (has_label_column) {
        "For a matrix, use {.code m <- as.matrix(x[-1]); rownames(m) <- x[[1]]}."
      } else {
        "For a matrix, use {.code as.matrix(x)}."
      },
      i = "For an edge list, call its first two columns {.field from} and {.field to}."
    ),
    how$call
  )
}
