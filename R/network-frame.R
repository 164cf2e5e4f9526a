# Data frames: edge lists, and tables that only look like one.

network_from_frame <- function(x, how) {
  if (ncol(x) < 2) {
    stop_mixcom("An edge list needs two columns, but {.arg x} has {ncol(x)}.", how$call)
  }
  table <- list(cells = unname(as.list(x)), names = ifelse(is.na(names(x)), "", names(x)))
  is_plain <- vapply(table$cells, is_plain_column, TRUE)
  table$cells[!is_plain] <- list(rep(NA, nrow(x)))
  if (looks_like_table(x, table, how)) {
    return(network_from_table(x, how))
  }
  plan <- plan_columns(table, has_weights = is.null(how$weights))
  if (!is.null(plan$other)) {
    remedy <- sprintf("x[c(%d, %d)]", plan$other[1], plan$other[2])
    warn_other_ends(plan, table, remedy, how$call)
  }
  table$cells[c(plan$from, plan$to)] <- as.list(x)[c(plan$from, plan$to)]
  edges <- planned_edges(table, plan, how)
  is_evident <- identical(c(plan$from, plan$to), 1:2) &&
    is.null(c(plan$confidence, plan$scores, plan$values)) &&
    all(tolower(table$names[plan$weight]) == "weight") && !isFALSE(edges[["directed"]])
  if (!is_evident) how$note(paste(describe_plan(plan, table), collapse = " "))
  weights <- if (rlang::is_string(how$weights)) {
    x[[how$weights]] %||%
      stop_mixcom("There is no column {describe(how$weights)} for {.arg weights}.", how$call)
  } else if (!ignores_weights(how$weights)) {
    how$weights %||% if (!is.null(plan$weight)) x[[plan$weight]]
  }
  edges$weight <- if (length(weights) == nrow(x)) weights[edges$row] else weights
  edges$vertices <- attr(x, "vertices", exact = TRUE) %||% edges$vertices
  how["weights"] <- list(NULL)
  network_from_edges(edges, how)
}

has_row_labels <- function(x) {
  is.character(attr(x, "row.names")) && !all(grepl("^[0-9.]+$", rownames(x)))
}

is_plain_column <- function(x) {
  is.atomic(x) && is.null(dim(x))
}

is_numeric_column <- function(column) {
  is.numeric(column) || is.logical(column)
}

# Read as an edge list, a table of counts would give a network between "0", "1" and "2".
looks_like_table <- function(x, table, how) {
  names <- table$names
  is_edge_list <- c(
    nrow(x) == 0, name_stem(names) %in% weight_names, rlang::is_string(how$weights),
    !is.null(find_layout(names) %||% usual_ends(names))
  )
  if (any(is_edge_list)) {
    return(FALSE)
  }
  if (!all(vapply(x[-1], is_numeric_column, logical(1)))) {
    return(is.null(named_ends(names)) && !has_row_numbers(table) && is_annotated_matrix(table))
  }
  if (!is_numeric_column(x[[1]])) {
    return(ncol(x) > 2 && !anyDuplicated(x[[1]]) && (ncol(x) > 3 || looks_like_cells(x[[2]])))
  }
  is_table_of_numbers(x)
}

# The same, for a table in which every column is of numbers.
is_table_of_numbers <- function(x) {
  is_wide <- ncol(x) > 5 || (ncol(x) > 3 && ncol(x) == nrow(x))
  has_row_labels(x) || is_wide || (ncol(x) > 2 && looks_like_cells(c(x[[1]], x[[2]])))
}

# Ids are whole numbers, and few of them are zero.
looks_like_cells <- function(values) {
  isTRUE(any(values != round(values), na.rm = TRUE) || mean(values == 0, na.rm = TRUE) > 1 / 3)
}

network_from_table <- function(x, how) {
  text <- which(!vapply(x, is_numeric_column, TRUE, USE.NAMES = FALSE))
  if (has_row_labels(x) && length(text) == 0) {
    return(network_from_matrix(as.matrix(x), how))
  }
  labels <- Find(function(at) !anyDuplicated(x[[at]]), text)
  stop_mixcom(
    c(
      "{.arg x} looks like a table of numbers, not an edge list.",
      i = if (is.null(labels)) {
        "For a matrix, use {.code as.matrix(x)}."
      } else {
        "For a matrix, use {.code m <- as.matrix(x[{deparse(-as.double(text))}]);
         rownames(m) <- x[[{labels}]]}."
      },
      i = "For an edge list, call its two columns of nodes {.field from} and {.field to}."
    ),
    how$call
  )
}
