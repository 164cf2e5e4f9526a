# A plain table in a file: data on the nodes, or an annotation.

# The first `ids` columns stay text. Any other becomes numbers if all of it is.
read_plain_table <- function(path, call, ids = 1, has_header = TRUE) {
  reader <- list2env(list(path = path, call = call, comment = "#", quiet = TRUE))
  grid <- text_grid(decode_text(read_bytes(path, call), reader), reader)
  width <- grid$width[1]
  odd <- which(grid$width > width)
  if (length(odd) > 0) {
    stop_reading(reader, "Line {grid$line[odd[1]]} has more fields than the first line's {width}.")
  }
  cells <- lapply(seq_len(width), function(at) {
    grid$levels[ifelse(at <= grid$width, grid$codes[grid$start + at], 1L)]
  })
  names <- if (has_header) vapply(cells, `[`, "", 1) else paste0("V", seq_len(width))
  if (has_header) cells <- lapply(cells, `[`, -1)
  for (at in setdiff(seq_len(width), seq_len(ids))) {
    cells[[at]] <- as_numbers_if_all(cells[[at]])
    note_mostly_numbers(cells[[at]], names[at])
  }
  list2DF(stats::setNames(cells, names))
}

as_numbers_if_all <- function(text) {
  text[text %in% c("", missing_marks)] <- NA
  plain <- plain_minus(text)
  # A comma before three digits may be for thousands, or part two ids.
  if (!all(has_pattern(grouped_by(","), grep(",", plain, value = TRUE, fixed = TRUE)))) {
    plain <- sub(",", ".", plain, fixed = TRUE)
  }
  numbers <- suppressWarnings(as.double(plain))
  if (identical(is.na(numbers), is.na(text))) numbers else text
}

note_mostly_numbers <- function(column, name) {
  odd <- if (is.character(column)) column[!is_number(column) & !is.na(column)]
  if (length(odd) > 0 && length(odd) < sum(!is.na(column)) / 2) {
    inform_mixcom("The column {describe(name)} is text, since {describe(odd[1])} is no number.")
  }
}
