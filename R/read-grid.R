# From text to a *grid*: the `codes` of all fields, their distinct `levels`, and for each row the
# `start` of its codes, its `width` and its `line`. The first level is the empty text. A long line
# among short ones costs only its own fields.

separators <- c(tabs = "\t", semicolons = ";", commas = ",", bars = "|", spaces = " ")

# `...` overrides the reader's dialect. With `sep = ""` a line is one field.
split_text <- function(text, reader, ...) {
  dialect <- list(
    text = text, sep = reader$sep, quote = reader$quote %||% "\"",
    comment = reader$comment %||% "", skip = reader$skip %||% 0, rows = Inf,
    fields = file_limits[["fields on a line"]]
  )
  dialect <- utils::modifyList(dialect, list(...))
  grid <- engine_split(dialect, reading_job(reader))
  check_limit(grid$width, "fields on a line", reader)
  if (nzchar(dialect$sep)) {
    check_limit(nchar(grid$levels, "bytes"), "bytes in a field", reader)
    tidy <- trim(grid$levels)
    if (!identical(tidy, grid$levels)) {
      grid$levels <- unique(tidy)
      grid$codes <- match(tidy, grid$levels)[grid$codes]
    }
  }
  grid$start <- cumsum(grid$width) - grid$width
  grid
}

# The grid of a file whose separator is known.
read_grid <- function(path, sep, call, ...) {
  reader <- list2env(list(path = path, call = call, sep = sep))
  split_text(decode_text(read_bytes(path, call), reader), reader, ...)
}

# The starts of enough lines to guess from.
first_lines <- function(text, reader) {
  grid <- split_text(text, reader, sep = "", quote = "", rows = 500)
  substr(grid$levels, 1, 1e4)[grid$codes]
}

# The grid of a table, whose separator is found here.
text_grid <- function(text, reader) {
  lines <- first_lines(text, reader)
  if (all(has_pattern("^[^;\\s]++\\s[^;]++;$", lines)) && !identical(reader$sep, ";")) {
    note(reader, "Each line ends in a semicolon, which was dropped.")
    text <- replace_all("(?m);$", "", text)
    lines <- sub(";$", "", lines)
  }
  sep <- reader$sep <- reader$sep %||% guess_separator(lines, reader)
  note(reader, "Fields are separated by ", c(names(which(separators == sep)), "colons")[1], ".")
  grid <- split_text(text, reader)
  reader$comments <- grid$comments
  if (grid$comment_count > 0) {
    note(reader, "Skipped ", counted(grid$comment_count, "comment line"), ".")
  }
  broken <- sum(grepl("\n", grid$levels, fixed = TRUE, useBytes = TRUE))
  if (broken > 0) note(reader, "Quotes run over several lines in ", counted(broken, "field"), ".")
  if (length(grid$line) == 0) stop_reading(reader, "It is empty, or has only comments.")
  without_margin(grid, reader)
}

# The separator that is on most lines, and then most often equally often. Labels can hold spaces,
# so those serve only if nothing else does.
guess_separator <- function(lines, reader) {
  widths <- lapply(separators, function(sep) {
    split_text(paste(lines, collapse = "\n"), reader, sep = sep, skip = 0)$width
  })
  present <- vapply(widths, function(width) sum(width > 1) / max(length(width), 1), 0)
  regular <- vapply(widths, function(width) mean(width == most_common(width)), 0)
  with_commas <- grep(",", lines, fixed = TRUE, value = TRUE)
  if (all(has_pattern("^[^,]+ [0-9]+,[0-9]+$", with_commas)) && isTRUE(regular[["spaces"]] == 1)) {
    present[["commas"]] <- present[["commas"]] * (widths$spaces[1] < 3)
  }
  best <- order(-present[1:4], -regular[1:4])[1]
  if (present[["tabs"]] >= 0.8) "\t" else if (present[best] >= 0.5) separators[[best]] else " "
}

# Without the empty columns on the left, which the reader's `offset` counts.
without_margin <- function(grid, reader) {
  margin <- 0L
  if (grid$codes[1] == 1L && all(grid$codes[grid$start + 1L] == 1L)) {
    filled <- which(grid$codes != 1L)
    margin <- min(filled[findInterval(grid$start, filled) + 1L] - grid$start) - 1L
  }
  reader$offset <- (reader$offset %||% 0) + margin
  if (margin > 0) grid[c("start", "width")] <- list(grid$start + margin, grid$width - margin)
  grid
}

grid_rows <- function(grid, rows) {
  by_row <- c("start", "width", "line")
  replace(grid, by_row, lapply(grid[by_row], `[`, rows))
}

first_rows <- function(grid, n = 200) {
  grid_rows(grid, seq_len(min(n, length(grid$line))))
}

# The codes in these columns, one column after another.
grid_codes <- function(grid, columns) {
  columns <- if (length(columns) == 1) columns else rep(columns, each = length(grid$line))
  codes <- grid$codes[grid$start + columns]
  if (min(grid$width, Inf) < max(columns, 0)) codes[grid$width < columns] <- 1L
  codes
}

# The codes of all fields, one row after another.
grid_fields <- function(grid) {
  grid$codes[rep(grid$start, grid$width) + sequence(grid$width)]
}

grid_row <- function(grid, row) {
  grid$levels[grid$codes[grid$start[row] + seq_len(grid$width[row])]]
}

grid_columns <- function(grid, columns) {
  lapply(columns, function(at) compact_cells(grid_codes(grid, at), grid$levels))
}

# The columns that guesses look at: all, or the two edges of a wide table.
seen_columns <- function(grid) {
  width <- max(first_rows(grid)$width, 1)
  if (width <= 200) seq_len(width) else c(1:190, width - 9:0)
}

# Those of the first rows, as a character matrix.
grid_head <- function(grid, n = 200) {
  columns <- seen_columns(grid)
  matrix(grid$levels[grid_codes(first_rows(grid, n), columns)], ncol = length(columns))
}

# The fields of each comment, after `prefix` is taken from its start.
comment_fields <- function(reader, prefix = "^$") {
  text <- paste(substr(sub(prefix, "", reader$comments), 1, 1e5), collapse = "\n")
  grid <- split_text(text, reader, comment = "", skip = 0)
  fields <- vector("list", length(reader$comments))
  replace(fields, grid$line, lapply(seq_along(grid$line), grid_row, grid = grid))
}

# Labels such as hashtags begin like a comment. `is_link` judges the comments' numbers of fields.
warn_commented_links <- function(reader, is_link) {
  could_be <- is_link(lengths(comment_fields(reader)))
  suspect <- reader$comments[could_be & grepl("^.[^[:space:]#%]", reader$comments)]
  if (length(suspect) > 0) {
    warn_mixcom(
      c(
        "Skipped {counted(length(suspect), 'comment')} that could be data: {preview(suspect, 1)}",
        i = "To read such lines, use {.code comment = \"\"}."
      ),
      reader$call
    )
  }
}
