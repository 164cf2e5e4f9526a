# Matrices in tables.

table_matrix <- function(grid, reader) {
  width <- max(grid$width, length(header_names(grid)))
  check_reading_room(reader, cell = as.double(width) * length(grid$line), node = width)
  names <- c(header_names(grid), character(width))[seq_len(width)]
  warn_commented_links(reader, function(fields) fields == width)
  has_header <- reader$header %||% (names[1] == "" || !all(is_value(names[-1])) ||
    is_index(names[-1], is_ordered = all(is_value(names))))
  if (has_header) grid <- grid_rows(grid, -1) else names[] <- ""
  if (length(grid$line) == 0) stop_reading(reader, "It has a header, but no links.")
  parts <- matrix_columns(grid, names, has_header, reader)
  columns <- parts$values
  labels <- list(
    if (!is.na(parts$label)) grid$levels[grid_codes(grid, parts$label)],
    if (has_header) names[columns]
  )
  sides <- c("rows", "columns")[lengths(labels) > 0]
  note(
    reader, "It is a matrix",
    if (length(sides) > 0) paste0(" with labelled ", paste(sides, collapse = " and ")), "."
  )
  warn_margins(labels, grid_codes(grid_rows(grid, length(grid$line)), columns) == 1L, reader)
  cells <- compact_cells(grid_codes(grid, columns), grid$levels)
  values <- levels(cells)
  cells <- new_cells(unclass(cells), replace(values, values == "", blank_text(values, reader)))
  where <- function(at) {
    at <- arrayInd(at, c(length(grid$line), length(columns)))
    sprintf("line %d, column %d", grid$line[at[1]], columns[at[2]] + reader$offset)
  }
  matrix(read_weights(cells, where, reader, missing_marks), length(grid$line), dimnames = labels)
}

# The column of the rows' `label`, which may be NA, and those of the `values`.
matrix_columns <- function(grid, names, has_header, reader) {
  top <- first_rows(grid)
  cells <- compact_cells(grid_codes(top, seq_along(names)), grid$levels)
  share <- function(is) colMeans(matrix(by_level(cells, is), length(top$line)))
  is_text <- share(is_value) < 1 & share(is_number) < 0.5
  first <- grid$levels[grid_codes(grid, 1)]
  is_text[1] <- !all(is_value(first)) ||
    (has_header && (names[1] == "" || (!any(is_text[-1]) && are_row_ids(first, names, cells))))
  is_unique <- function(at) !anyDuplicated(grid_codes(grid, at))
  label <- find_column("from", names, reader) %||%
    Find(is_unique, utils::head(which(is_text), 20)) %||% which(is_text)[1]
  is_text[stats::na.omit(c(label, seq_len(reader$margin %||% 0)))] <- TRUE
  if (all(is_text)) stop_reading(reader, "It has no column of numbers.", i = "See {.arg format}.")
  if (sum(is_text) > 1) {
    note(reader, "Columns of text not used: ", preview(names[setdiff(which(is_text), label)]))
  }
  list(label = label, values = which(!is_text))
}

# Whether a first column of numbers holds labels. Counts too may all differ, but they are in no
# rising order, are named like the other columns, and are no larger than those.
are_row_ids <- function(first, names, cells) {
  others <- rough_numbers(levels(cells))[cells[-seq_len(min(length(first), 200))]]
  is_apart <- name_stem(names[1]) %in% c("id", "year", node_words, row_number_names) ||
    isTRUE(stats::median(rough_numbers(first)) > max(others, -Inf, na.rm = TRUE))
  is_index(first, is_ordered = !is_apart) && !is_series(names)
}

# Sums and footnotes stand where the last node would.
warn_margins <- function(labels, is_last_empty, reader) {
  last <- unlist(lapply(labels, utils::tail, 1))
  is_note <- all(is_last_empty) & seq_along(last) == 1 & grepl("[^[:alnum:]._-]", last)
  suspect <- last[grepl("^(grand )?(totals?|sum)$", last, ignore.case = TRUE) | is_note]
  if (length(suspect) > 0) {
    warn_mixcom("Read as a node, though it may be a sum or a note: {preview(suspect)}", reader$call)
  }
}

# Numbers that are labels, such as years: whole, and each once.
is_index <- function(x, is_ordered) {
  length(x) > 2 && !anyDuplicated(x) && all(grepl("^[0-9]+$", x)) &&
    !(is_ordered && is.unsorted(as.numeric(x)))
}

blank_text <- function(distinct, reader) {
  shows_zeros <- any(grepl("^0([.,]0*)?$", distinct)) || are_scores(rough_numbers(distinct), reader)
  blank <- reader$blank %||% if (shows_zeros) "unmeasured" else "zero"
  if ("" %in% distinct) note(reader, "Empty cells are taken as ", blank, ".")
  if (blank == "zero") "0" else "NA"
}
