# Matrices in tables.

table_matrix <- function(table, reader) {
  head <- table_head(table)
  names <- with_corner(head[1, ], head)
  warn_commented_links(
    reader, split_fields(reader$comments, reader), function(x) lengths(x) == ncol(head)
  )
  are_labels <- function(x) names[1] == "" || is_index(x) || !all(is_value(x))
  has_header <- reader$header %||% are_labels(names[-1])
  if (has_header) {
    table <- table_rows(table, -1)
  }
  table$cells <- lapply(table$cells, as.character)
  first <- table$cells[[1]]
  is_text <- text_columns(table)
  is_text[1] <- !all(is_value(first)) || (has_header && names[1] == "") ||
    (has_header && !any(is_text[-1]) && is_index(first))
  is_unique <- function(at) !anyDuplicated(table$cells[[at]])
  label <- Find(is_unique, which(is_text)) %||% which(is_text)[1]
  columns <- !is_text
  if (sum(is_text) > 1) {
    note(reader, "Columns of text not used: ", preview(names[setdiff(which(is_text), label)]))
  }
  labels <- list(if (!is.na(label)) table$cells[[label]], if (has_header) names[columns])
  sides <- c("rows", "columns")[lengths(labels) > 0]
  note(
    reader, "It is a matrix",
    if (length(sides) > 0) paste0(" with labelled ", paste(sides, collapse = " and ")), "."
  )
  warn_margins(labels, table_rows(table, length(table$line))$cells[columns], reader)
  cells <- unlist(table$cells[columns])
  cells[cells == ""] <- blank_text(cells, reader)
  where <- function(at) {
    at <- arrayInd(at, c(length(table$line), sum(columns)))
    sprintf("line %d, column %d", table$line[at[1]], which(columns)[at[2]] + reader$offset)
  }
  matrix(
    read_weights(as_cells(cells, identity), where, reader, missing_marks), length(table$line),
    dimnames = labels
  )
}

# Sums and footnotes stand where the last node would.
warn_margins <- function(labels, last_row, reader) {
  last <- unlist(lapply(labels, utils::tail, 1))
  is_note <- all(last_row == "") & seq_along(last) == 1 & grepl("[^[:alnum:]._-]", last)
  suspect <- last[grepl("^(grand )?(totals?|sum)$", last, ignore.case = TRUE) | is_note]
  if (length(suspect) > 0) {
    warn_mixcom("Read as a node, though it may be a sum or a note: {preview(suspect)}", reader$call)
  }
}

# Numbers that are labels, such as years: whole, and each once.
is_index <- function(x) {
  length(x) > 2 && !anyDuplicated(x) && all(grepl("^[0-9]+$", x))
}

blank_text <- function(cells, reader) {
  distinct <- unique(cells)
  shows_zeros <- any(grepl("^0([.,]0*)?$", distinct)) || are_scores(rough_numbers(distinct), reader)
  blank <- reader$blank %||% if (shows_zeros) "unmeasured" else "zero"
  if ("" %in% distinct) note(reader, "Empty cells are taken as ", blank, ".")
  if (blank == "zero") "0" else "NA"
}
