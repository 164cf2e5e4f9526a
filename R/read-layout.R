# What the rows and columns of a table are: title, header, edge list or matrix.

# A title is whatever stands above the usual names of columns, or rows too short to be data.
drop_title <- function(table, reader) {
  head <- table_head(table)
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
  if (first == 1 || !is.null(reader$skip) || reader$format == "sif") {
    return(table)
  }
  title <- paste(head[1, head[1, ] != ""], collapse = " ")
  note(
    reader, "Skipped ", counted(first - 1, "line"), " above the table: ",
    preview(shorten(title, 50))
  )
  drop_empty(table_rows(table, -seq_len(first - 1)), reader)
}

# write.table() gives no name to the column of row names.
lacks_corner <- function(head) {
  is_short <- identical(which(head[1, ] == ""), ncol(head)) && all(head[-1, ncol(head)] != "")
  row_names <- head[-1, 1]
  is_short && ncol(head) > 2 && !anyDuplicated(row_names) &&
    (is.null(usual_ends(head[1, ])) || all(is_number(row_names)))
}

with_corner <- function(names, head) {
  if (lacks_corner(head)) c("", names[-length(names)]) else names
}

guess_layout <- function(table, reader) {
  head <- table_head(table)
  is_told <- !is.null(c(reader$from, reader$to, reader$names)) || !is.null(find_layout(head[1, ]))
  if (ncol(head) < 3 || nrow(head) < 2 || is_told) {
    return("edges")
  }
  names <- with_corner(head[1, ], head)
  is_numbers <- mean(is_value(head[-1, -1])) > 0.9
  is_square <- !is_number(head[2, 1]) && mean(names[-1] %in% head[-1, 1]) > 0.6
  layout <- if (is_numbers && is_square) {
    "matrix"
  } else if (!is.null(named_ends(names)) || "weight" %in% name_stem(names)) {
    "edges"
  } else {
    unnamed_layout(table, names, is_numbers, reader)
  }
  layout %||% stop_reading(
    reader, "It could be an edge list or a matrix.",
    i = "Use {.code format = \"edges\"} or {.code format = \"matrix\"}."
  )
}

# What a table is whose names do not tell. NULL if nothing else does.
unnamed_layout <- function(table, names, is_numbers, reader) {
  head <- table_head(table)
  body <- c(table_rows(table, -1), list(names = names))
  layout <- if (is_numbers) numeric_layout(head[-1, , drop = FALSE], names[1] == "") else "edges"
  if (!identical(layout, "edges")) {
    layout
  } else if (has_row_numbers(body) && !all(is_value(head[-1, 2:3]))) {
    "edges"
  } else if (is_annotated_matrix(body) && !all(is_value(head[1, !text_columns(body)]))) {
    NULL
  } else if (!isTRUE(reader$header) && looks_like_sif(head)) {
    "sif"
  } else {
    "edges"
  }
}

# What a table is that holds only numbers beyond its first column. NULL if nothing tells.
numeric_layout <- function(body, has_corner) {
  first <- body[, 1]
  has_labels <- !all(is_number(first))
  is_once <- !anyDuplicated(first)
  values <- if (has_labels || has_corner) body[, 2] else body[, 1:2]
  are_cells <- looks_like_cells(rough_numbers(sub("^$", "0", values)))
  width <- ncol(body)
  is_matrix <- c(
    has_corner & (has_labels | are_cells | width > 4),
    width > 5 & (has_labels | are_cells | is_once),
    width > 3 & has_labels & is_once
  )
  is_doubtful <- c(has_corner, are_cells & (has_labels | width > 3 | width == nrow(body) + 1))
  if (any(is_matrix)) "matrix" else if (!any(is_doubtful)) "edges"
}

is_numeric_text <- function(x) {
  any(is_number(x)) && all(is_value(x))
}

# In SIF the second field is one of a few words, and all others are labels of one kind.
looks_like_sif <- function(head) {
  head <- head[head[, 2] != "", , drop = FALSE]
  kinds <- unique(head[, 2])
  all(head[, 3] != "") && !any(is_number(kinds)) && !any(kinds %in% head[, -2]) &&
    !any(apply(head[-1, -(1:2), drop = FALSE], 2, is_numeric_text) != is_numeric_text(head[, 1])) &&
    length(kinds) <= nrow(head) / 2 && length(kinds) < length(unique(head[, 3]))
}

# Whether the first row of an edge list names its columns. NA if nothing tells.
guess_header <- function(table) {
  head <- table_head(table)
  first <- head[1, ]
  body <- head[apply(head, 1, function(row) any(row != first)), , drop = FALSE]
  numeric <- nrow(body) > 0 & apply(body, 2, is_numeric_text)
  if (any(numeric & !is_value(first)) || !is.null(find_layout(first)) || first[1] == "") {
    return(TRUE)
  }
  ends <- named_ends(first) %||% 1:2
  twins <- sum(Reduce(`&`, Map(holds, table$cells[ends], first[ends])))
  uses <- sum(vapply(table$cells[ends], function(column) sum(holds(column, first[ends])), 0))
  if (uses > 2 * twins) {
    FALSE
  } else if (!is.null(named_ends(first)) || all(name_stem(first[1:2]) %in% unlist(end_names))) {
    TRUE
  } else if (any(numeric & is_number(first)) || nrow(body) == 0) {
    FALSE
  } else {
    NA
  }
}
