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
  usual_ends(names) %||% paired_ends(names)
}

usual_ends <- function(names) {
  first <- function(known) stats::na.omit(match(known, name_stem(names)))[1]
  ends <- vapply(end_names, first, 1L)
  if (!anyNA(ends)) ends
}

# With gene3 beside them, gene1 and gene2 are nodes of a matrix.
paired_ends <- function(names) {
  stems <- name_stem(names)
  paired <- grep(paired_name, stems)
  ends <- if (identical(paired, 1:2)) paired else paired[grepl("[12ab]$", stems[paired])][1:2]
  if (!anyNA(ends) && !any(paste0(sub(".$", "", stems[ends[1]]), c("3", "c")) %in% stems)) ends
}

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
  if (ncol(head) < 3 || nrow(head) < 2 || !is.null(c(reader$from, reader$to))) {
    return("edges")
  }
  names <- with_corner(head[1, ], head)
  is_named <- !is.null(named_ends(names)) || "weight" %in% name_stem(names)
  is_numbers <- mean(is_value(head[-1, -1])) > 0.9
  is_square <- !is_number(head[2, 1]) && mean(names[-1] %in% head[-1, 1]) > 0.6
  if (is_numbers && is_square) {
    "matrix"
  } else if (is_named) {
    "edges"
  } else if (is_numbers) {
    numeric_layout(head[-1, , drop = FALSE], names[1] == "") %||% stop_reading(
      reader, "It could be an edge list or a matrix.",
      i = "Use {.code format = \"edges\"} or {.code format = \"matrix\"}."
    )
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
  if (any(numeric & !is_value(first))) {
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
