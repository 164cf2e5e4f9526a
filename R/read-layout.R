# What the rows and columns of a table are: title, header, edge list or matrix.

# A column's name, less its case, punctuation, and words such as "id" or "symbol".
name_stem <- function(names) {
  names <- gsub("[^a-z0-9]", "", tolower(names))
  gsub("(?<=.)(nodeid|node|id|name|symbol|label|gene)$", "", names, perl = TRUE)
}

# Names that come in pairs, such as gene1 and gene2.
paired_name <- "^(official|symbol|gene|node|protein|interactor|vertex|orf|id|name)+[12ab]?$|^v[12]$"

# The two columns that these names give as the ends of a link, or NULL.
named_ends <- function(names) {
  stems <- name_stem(names)
  first <- function(known) match(known, stems)[!is.na(match(known, stems))][1]
  ends <- vapply(end_names, first, 1L)
  paired <- grep(paired_name, stems)
  if (anyNA(ends)) {
    paired <- paired[grepl("[12ab]$", stems[paired]) | length(paired) == 2 & all(paired <= 2)]
    ends <- paired[1:2]
  }
  if (!anyNA(ends)) ends
}

# A title is whatever stands above the usual names of columns, or rows too short to be data.
drop_title <- function(table, reader) {
  head <- table_head(table)
  filled <- rowSums(head != "")
  is_data <- filled > 1
  if (reader$sep == " ") {
    # Lines of SIF differ in length, but repeat their second field.
    is_sif <- ncol(head) > 2 & head[, min(2, ncol(head))] == most_common(head[, min(2, ncol(head))])
    is_data <- is_data & ((filled - most_common(filled)) %in% -1:0 | is_sif)
  }
  is_header <- function(row) {
    ends <- named_ends(head[row, ])
    !is.null(ends) && !any(head[row, ends] %in% head[-row, ends])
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
  last <- head[, ncol(head)]
  nrow(head) > 1 && ncol(head) > 2 && last[1] == "" && all(last[-1] != "") &&
    all(head[1, -ncol(head)] != "")
}

with_corner <- function(names, head) {
  if (lacks_corner(head)) c("", names[-length(names)]) else names
}

guess_layout <- function(table, reader) {
  head <- table_head(table)
  names <- with_corner(head[1, ], head)
  is_named <- !is.null(c(reader$from, reader$to)) || !is.null(named_ends(names)) ||
    "weight" %in% name_stem(names)
  is_numbers <- mean(is_number(head[-1, -1]) | head[-1, -1] %in% c("", missing_marks)) > 0.9
  if (ncol(head) < 3 || nrow(head) < 2) {
    "edges"
  } else if (is_numbers && looks_like_matrix(head, names, is_named, reader)) {
    "matrix"
  } else if (!is_named && !isTRUE(reader$header) && looks_like_sif(head)) {
    "sif"
  } else {
    "edges"
  }
}

looks_like_matrix <- function(head, names, is_named, reader) {
  labels <- head[-1, 1]
  if (!is_number(labels[1]) && mean(names[-1] %in% labels) > 0.6) {
    return(TRUE)
  }
  if (is_named || names[1] == "") {
    return(!is_named)
  }
  has_labels <- !all(is_number(labels))
  values <- if (has_labels) head[-1, 2] else head[-1, 1:2]
  are_cells <- looks_like_cells(
    suppressWarnings(as.numeric(chartr(",", ".", sub("^$", "0", values))))
  )
  is_list <- if (has_labels) anyDuplicated(labels) > 0 else !are_cells
  if (ncol(head) > 5 || (has_labels && ncol(head) > 3 && !is_list)) {
    return(has_labels || are_cells || !anyDuplicated(labels))
  }
  is_square <- ncol(head) == nrow(head)
  if (are_cells && (has_labels || is_square || ncol(head) > 3)) {
    stop_reading(
      reader, "It could be an edge list or a matrix.",
      i = "Use {.code format = \"edges\"} or {.code format = \"matrix\"}."
    )
  }
  FALSE
}

# In SIF the second field is one of a few words, and the first and third are labels of one kind.
looks_like_sif <- function(head) {
  head <- head[head[, 2] != "", , drop = FALSE]
  kinds <- unique(head[, 2])
  all(head[, 3] != "") && !any(is_number(kinds)) && !any(kinds %in% head[, -2]) &&
    all(is_number(head[, 1])) == all(is_number(head[, 3])) &&
    length(kinds) <= nrow(head) / 2 && length(kinds) < length(unique(head[, 3]))
}

# Whether the first row of an edge list names its columns. NA if nothing tells.
guess_header <- function(table) {
  head <- table_head(table)
  first <- head[1, ]
  body <- head[apply(head, 1, function(row) any(row != first)), , drop = FALSE]
  is_numeric <- function(column) any(is_number(column)) && all(is_number(column) | column == "")
  numeric <- nrow(body) > 0 & apply(body, 2, is_numeric)
  if (any(numeric & !is_number(first) & !first %in% c("", missing_marks))) {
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
