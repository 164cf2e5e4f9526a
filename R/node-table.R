# Tables about nodes or samples, in any form: which column has their ids, and which row is whose.

# A data frame of plain names, with any row names as a first column that has no name.
as_node_table <- function(x, ids, arg, call) {
  if (is_path(x) && is.null(names(x))) {
    return(read_data_table(x, ids, call))
  }
  if (is.atomic(x) && is.null(dim(x)) && !is.null(names(x))) {
    return(data.frame(id = names(x), value = unname(x)))
  }
  # DESeq2, edgeR and others have classes of their own for results.
  if (is_s4(x, "DataFrame")) {
    x <- as.data.frame(x, optional = TRUE)
  } else if (isS4(x) || is.matrix(x)) {
    x <- tryCatch(as.data.frame(x), error = function(error) x)
  }
  if (!is.data.frame(x)) {
    stop_mixcom("{.arg {arg}} must be a table, a named vector or a path, not {describe(x)}.", call)
  }
  # Rows that are left of a numbered table keep their numbers, as integers.
  row_names <- if (.row_names_info(x) > 0) list(attr(x, "row.names"))
  list2DF(stats::setNames(c(row_names, x), c(character(length(row_names)), names(x))))
}

# Each id in some cells, with its `row`. Whole cells come first, and then their parts.
cell_ids <- function(cells) {
  several <- grep("[;,|]|///", cells, perl = TRUE)
  parts <- strsplit(cells[several], "\\s*([;,]|///)\\s*", perl = TRUE)
  ids <- list(id = c(cells, unlist(parts)), row = c(seq_along(cells), rep(several, lengths(parts))))
  barred <- grep("|", ids$id, fixed = TRUE)
  parts <- strsplit(ids$id[barred], "|", fixed = TRUE)
  list(id = c(ids$id, unlist(parts)), row = c(ids$row, rep(ids$row[barred], lengths(parts))))
}

# A row for each `row` of a column that has a `node`, as its place among the distinct `nodes`.
column_matches <- function(column, nodes, call) {
  cells <- as_labels(column, "A column of ids", call)
  # A node's own name is never cut up.
  ids <- cell_ids(replace(cells, cells %in% nodes, NA))
  found <- data.frame(
    row = c(seq_along(cells), ids$row), node = c(match(cells, nodes), match_ids(ids$id, nodes))
  )
  found <- found[!is.na(found$node), ]
  found[!duplicated(pair_key(found$node, found$row, length(nodes))), ]
}

# The number of the column that holds the `nodes`, or NA. It is the first, unless that has under
# half of what another has, or only numbers the rows.
id_column <- function(table, nodes, call) {
  has_numbers <- any(has_pattern("^-?[0-9.]+$", nodes))
  scores <- vapply(table, FUN.VALUE = 0, USE.NAMES = FALSE, function(column) {
    is_id <- is_plain_column(column) && !is.logical(column) &&
      (!is.numeric(column) || (has_numbers && !has_fractions(column)))
    found <- if (is_id) column_matches(column, nodes, call)
    # A column that lists each gene's partners has many nodes, but in few rows each.
    if (NROW(found) == 0) 0 else length(unique(found$node)) / sqrt(mean(table(found$row)))
  })
  is_counter <- unlist(Map(numbers_rows, table, names(table)), use.names = FALSE)
  rivals <- which(scores > 0 & scores >= max(scores[!is_counter], 0) / 2)
  is_first <- rivals == match(TRUE, nzchar(names(table)), 1) | rivals == 1
  at <- rivals[order(is_counter[rivals], !is_first, names(table)[rivals] == "", -scores[rivals])][1]
  if (!is.na(at)) warn_doubtful_ids(table, at, scores, is_counter, call)
  at
}

# Whole numbers under a name such as write.csv() and pandas give to those of the rows, or ranks.
numbers_rows <- function(column, name) {
  is.numeric(column) && plain_names(name) %in% c(row_number_names, "rank", "no", "n", "row") &&
    !anyDuplicated(column) && isTRUE(all(column == round(column))) &&
    (all(diff(column) == 1) || nzchar(name) || max(column) <= 3 * length(column))
}

# Numbers match by accident, as text does not.
warn_doubtful_ids <- function(table, at, scores, is_counter, call) {
  is_named <- grepl("(?i)id|gene|entrez|node|name|vertex|sample", names(table))
  others <- setdiff(which(scores >= 0.9 * scores[at] & !is_counter & is_named), at)
  others <- Filter(function(other) !identical(table[[other]], table[[at]]), others)
  is_doubtful <- is_counter[at] || (!is_named[at] && (at > 1 || length(others) > 0))
  if (is.numeric(table[[at]]) && is_doubtful) {
    warn_mixcom(
      c(
        "The ids were taken from {column_name(table, at)}, whose numbers may match by accident.",
        i = "Name the column of ids with {.arg by}, or call it {.field id}."
      ),
      call, "mixcom_warning_ids"
    )
  }
}

column_name <- function(table, at) {
  if (nzchar(names(table)[at])) {
    return(paste("the column", describe(names(table)[at])))
  }
  if (at == 1) "the row names" else paste("column", at)
}

# The table's `ids`, their `matches` with the distinct `nodes`, and its other `columns`. `by` is the
# user's choice of the first.
keyed_table <- function(x, nodes, by, arg, call) {
  table <- as_node_table(x, nodes, arg, call)
  if (ncol(table) < 2) {
    stop_mixcom("{.arg {arg}} must have a column of ids and at least one more column.", call)
  }
  choices <- replace(names(table), 1, if (nzchar(names(table)[1])) names(table)[1] else "row.names")
  at <- if (is.null(by)) {
    id_column(table, nodes, call)
  } else if (is.numeric(by)) {
    check_number(by, 1, ncol(table), TRUE, call = call) + (choices[1] == "row.names" && !is_path(x))
  } else {
    match(check_choice(by, choices[nzchar(choices)], call = call), choices)
  }
  matches <- if (at %in% seq_along(table)) column_matches(table[[at]], nodes, call)
  if (NROW(matches) == 0) {
    stop_mixcom(
      c(
        "{.arg {arg}} has none of the nodes.", i = "They include {preview(nodes)}",
        x = "It has {preview(table[[if (at %in% seq_along(table)) at else 1]])}"
      ),
      call
    )
  }
  if (is.null(by) && at != match(TRUE, nzchar(names(table)), 1)) {
    inform_mixcom("The ids are in {column_name(table, at)}.")
  }
  names <- ifelse(names(table) %in% c("", NA), paste0("V", seq_along(table)), names(table))
  is_kept <- seq_along(table) != at & (choices != "row.names" | all(names(table) == ""))
  columns <- stats::setNames(as.list(table)[is_kept], make.unique(names[is_kept]))
  list(ids = as_labels(table[[at]], "The ids", call), matches = matches, columns = columns)
}

has_fractions <- function(x) {
  is.double(x) && !is.object(x) && any(x != round(x), na.rm = TRUE)
}
