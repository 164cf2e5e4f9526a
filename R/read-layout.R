# What the rows and columns of a table are: title, header, edge list, lists or matrix.

# A title is whatever stands above the usual names of columns, or rows too short to be data.
drop_title <- function(grid, reader) {
  if (!is.null(reader$skip) || reader$format %in% names(list_formats)) {
    return(grid)
  }
  head <- grid_head(grid)
  filled <- rowSums(head != "")
  is_data <- filled > 1
  if (reader$sep == " ") {
    # Lines of SIF differ in length, but repeat their second field.
    second <- head[, min(2, ncol(head))]
    is_sif <- ncol(head) > 2 & second == most_common(second)
    is_data <- is_data & ((filled - most_common(filled)) %in% -1:0 | is_sif)
  }
  is_header <- function(row) {
    ends <- named_ends(head[row, ])
    above <- head[seq_len(row), ends]
    !is.null(ends) && !any(above[above != ""] %in% head[-seq_len(row), ends])
  }
  first <- c(Find(is_header, seq_len(min(nrow(head) - 1, 20))), which(is_data), 1)[1]
  if (first == 1 || looks_like_adjacency(grid)) {
    return(grid)
  }
  title <- paste(head[1, head[1, ] != ""], collapse = " ")
  note(
    reader, "Skipped ", counted(first - 1, "line"), " above the table: ",
    preview(shorten(title, 50))
  )
  without_margin(grid_rows(grid, -seq_len(first - 1)), reader)
}

# The first row as names. write.table() gives none to the column of row names.
header_names <- function(grid) {
  top <- first_rows(grid)
  names <- grid_row(grid, 1)
  row_names <- grid$levels[grid_codes(top, 1)][-1]
  lacks_corner <- length(row_names) > 0 && all(top$width[-1] == length(names) + 1) &&
    length(names) > 1 && !anyDuplicated(row_names) &&
    (is.null(usual_ends(utils::head(names, 200))) || all(is_number(row_names)))
  c(if (lacks_corner) "", names, character(max(top$width) - length(names) - lacks_corner))
}

guess_layout <- function(grid, reader) {
  head <- grid_head(grid)
  is_told <- !is.null(c(reader$from, reader$to, reader$names)) || !is.null(find_layout(head[1, ]))
  if (ncol(head) < 3 || nrow(head) < 2 || is_told) {
    return("edges")
  }
  names <- header_names(grid)[seen_columns(grid)]
  body <- head[-1, , drop = FALSE]
  is_numbers <- mean(is_value(body[, -1])) > 0.9 && mean(is_value(body[, 2])) > 0.5
  layout <- if (is_plain_matrix(body, names, is_numbers)) {
    "matrix"
  } else if (!is.null(named_ends(names)) || "weight" %in% name_stem(names)) {
    "edges"
  } else if (looks_like_adjacency(grid)) {
    reader$header <- reader$header %||% !any(head[1, ] %in% setdiff(body, ""))
    "adjacency"
  } else {
    unnamed_layout(grid, names, is_numbers, reader)
  }
  layout %||% stop_reading(
    reader, "It could be an edge list or a matrix.",
    i = "Use {.code format = \"edges\"} or {.code format = \"matrix\"}."
  )
}

# Its rows are named as its columns are, or its corner is empty over a number and a label.
is_plain_matrix <- function(body, names, is_numbers) {
  is_square <- !is_number(body[1, 1]) && mean(names[-1] %in% body[, 1]) > 0.6
  has_wide_corner <- ncol(body) > 4 && all(names[1:2] == "") && all(is_value(body[, -(1:2)]))
  (is_numbers && is_square) || has_wide_corner
}

# What a table is whose names do not tell. NULL if nothing else does.
unnamed_layout <- function(grid, names, is_numbers, reader) {
  head <- grid_head(grid)
  rows <- first_rows(grid_rows(grid, -1), 5000)
  body <- list(cells = grid_columns(rows, seen_columns(grid)), names = names)
  layout <- if (is_numbers) numeric_layout(head, names, reader) else "edges"
  is_text <- text_columns(body)
  if (!identical(layout, "edges")) {
    layout
  } else if (has_row_numbers(body) && !all(is_value(head[-1, 2:3]))) {
    "edges"
  } else if (is_annotated_matrix(body) && !all(is_value(head[1, !is_text]))) {
    # As an edge list, each node would have one link.
    is_unique <- vapply(body$cells[is_text], anyDuplicated, 0L) == 0
    if (all(is_unique) && length(rows$line) > 3) "matrix"
  } else if (looks_like_sif(head) && !isTRUE(reader$header %||% guess_header(grid))) {
    "sif"
  } else {
    "edges"
  }
}

# What a table is that holds only numbers beyond its first column. NULL if nothing tells.
numeric_layout <- function(head, names, reader) {
  has_corner <- names[1] == ""
  width <- ncol(head)
  if (!has_corner && width > 3 && all(is_value(head))) {
    return(bare_layout(head, reader))
  }
  body <- head[-1, , drop = FALSE]
  has_labels <- !all(is_number(body[, 1]))
  is_once <- !anyDuplicated(body[, 1])
  values <- if (has_labels || has_corner) body[, 2] else body[, 1:2]
  are_cells <- looks_like_cells(rough_numbers(sub("^$", "0", values)))
  is_matrix <- c(
    has_corner & (has_labels | are_cells | width > 4),
    width > 5 & (has_labels | are_cells | is_once | is_series(names)),
    width > 3 & has_labels & is_once
  )
  is_doubtful <- c(has_corner, are_cells & (has_labels | width > 3 | width == nrow(head)))
  if (any(is_matrix)) "matrix" else if (!any(is_doubtful)) "edges"
}

# A table of nothing but numbers. A matrix has columns of one kind. An edge list has two of ids, and
# others that are unlike them, such as weights, times or flags.
bare_layout <- function(head, reader) {
  numbers <- matrix(rough_numbers(sub("^$", "0", head)), nrow(head))
  numbers[is.na(numbers)] <- 0
  ends <- numbers[, 1:2]
  if (looks_like_cells(ends) || min(ends) < 0 || max(ends) <= 1) {
    return("matrix")
  }
  is_narrow <- ncol(head) <= 5
  is_long <- nrow(head) > 5 * ncol(head)
  is_like_edges <- is_long && has_ids(numbers)
  layouts <- if (is_narrow || is_like_edges) c("edges", "matrix") else c("matrix", "edges")
  if (if (is_narrow) !is_like_edges else is_long) {
    warn_mixcom(
      c(
        "Bare numbers could be an edge list or a matrix. The format taken is {layouts[1]}.",
        i = "For the other, use {.code format = \"{layouts[2]}\"}."
      ),
      reader$call, "mixcom_warning_layout"
    )
  }
  layouts[1]
}

has_ids <- function(numbers) {
  size <- colMeans(abs(numbers))
  is_unlike <- size[-(1:2)] < min(size[1:2]) / 5 | size[-(1:2)] > 5 * max(size[1:2])
  is_sorted <- !is.unsorted(numbers[, 1]) && anyDuplicated(numbers[, 1]) > 0
  mean(is_unlike) >= 0.5 || is_sorted || any(numbers != round(numbers))
}

is_numeric_text <- function(x) {
  any(is_number(x)) && all(is_value(x))
}

# Whether the first row of an edge list names its columns. NA if nothing tells.
guess_header <- function(grid) {
  head <- grid_head(grid)
  first <- head[1, ]
  body <- head[colSums(t(head) != first) > 0, , drop = FALSE]
  numeric <- nrow(body) > 0 & apply(body, 2, is_numeric_text)
  is_word <- !is_value(first) & !first %in% c(no_value, ".", "?")
  if (any(numeric & is_word) || !is.null(find_layout(first)) || first[1] == "") {
    return(TRUE)
  }
  ends <- named_ends(first) %||% 1:2
  codes <- lapply(ends, grid_codes, grid = grid)
  own <- c(codes[[1]][1], codes[[2]][1])
  twins <- sum(codes[[1]] == own[1] & codes[[2]] == own[2])
  if (sum(unlist(codes) == own[1] | unlist(codes) == own[2]) > 2 * twins) {
    FALSE
  } else if (!is.null(named_ends(first)) || are_column_words(first, body)) {
    TRUE
  } else if (any(numeric & is_number(first)) || nrow(body) == 0) {
    FALSE
  } else {
    NA
  }
}

# Whether two of the names are words for columns, or the first two are words above
# ids that all have digits.
are_column_words <- function(names, body) {
  has_digits <- function(x) grepl("[0-9]", x)
  is_word <- name_stem(names) %in% c(unlist(end_names), node_words)
  all(is_word[1:2]) || sum(is_word & nchar(names) > 3 & !names %in% body) >= 2 ||
    (nrow(body) >= 20 && all(has_digits(body[, 1:2])) && !any(has_digits(names[1:2])))
}
