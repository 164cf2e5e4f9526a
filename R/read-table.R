# Files that hold a table: of links, or of data on nodes, samples or terms.

table_text <- function(bytes, reader) {
  text <- if (is_workbook(bytes)) workbook_text(bytes, reader) else decode_text(bytes, reader)
  if (has_pattern("\\A\\s*+(<[!?]|<html|[[{]\\s*+[[{\"])", text)) {
    stop_reading(
      reader, "It is HTML, XML or JSON, but no kind of network that mixcom knows.",
      i = "{.fn mixcom_read} lists them. Most programs can export GraphML or an edge list."
    )
  }
  with_plain_header(text, reader)
}

# A data frame. Some of the `ids` that it is about help to tell a header from data.
read_data_table <- function(path, ids, call) {
  reader <- default_reader(path, list(comment = "#!", quiet = TRUE), call)
  reader$doubt <- "Read the table with {.fn read.table}, which has {.arg dec}, and give that."
  grid <- drop_title(text_grid(table_text(read_bytes(path, call), reader), reader), reader)
  names <- if (length(grid$line) > 2) header_names(grid) else grid_row(grid, 1)
  # A separator within a field would shift the rest of its line.
  width <- max(length(names) * (reader$sep == "\t"), grid$width[1], stats::median(grid$width) %/% 1)
  for (line in grid$line[grid$width > width]) {
    stop_reading(reader, "Line {line} has more fields than the first line's {width}.")
  }
  check_reading_room(reader, cell = as.double(width) * length(grid$line))
  top <- grid_head(grid)
  heads <- header_rows(top, ids)
  # A row of groups above the names, or of units below them, has fewer different words.
  best <- which.max(apply(top[seq_len(heads), , drop = FALSE], 1, \(x) length(setdiff(x, ""))))
  if (isTRUE(best > 1)) names <- c(grid_row(grid, best), character(width))
  columns <- grid_columns(grid_rows(grid, seq_along(grid$line) > heads), seq_len(width))
  names(columns) <- if (heads > 0) names[seq_len(width)] else character(width)
  list2DF(typed_columns(columns, ids, reader))
}

# The rows with words above the columns of numbers. Without any, the first is a header unless it has
# a node or fractions.
header_rows <- function(top, ids) {
  is_numeric <- colMeans(array(is_number(top), dim(top))[-1, , drop = FALSE]) > 0.5
  numbers <- top[, which(is_numeric), drop = FALSE]
  has_words <- rowSums(array(!is_value(numbers), dim(numbers))) > ncol(numbers) / 2
  is_data <- any(!is.na(match_ids(top[1, union(1, which(!is_numeric))], ids))) ||
    (any(grepl("[.,][0-9]{2}", numbers[1, ])) && !name_stem(top[1, 1]) %in% c("", "id", node_words))
  is_above <- cumsum(rowSums(array(is_number(numbers), dim(numbers))) > ncol(numbers) / 2) == 0
  max(which(utils::head(has_words & is_above, 4)), !is_data)
}

# Text, or numbers where a whole column is. One decimal mark serves the table.
typed_columns <- function(columns, ids, reader) {
  endless <- c(`Inf` = Inf, inf = Inf, `-Inf` = -Inf, `-inf` = -Inf)
  parse <- function(x, dec) ifelse(x %in% names(endless), endless[x], parse_numbers(x, dec))
  given <- lapply(columns, function(cells) setdiff(levels(cells), c(no_number, "-", "NULL")))
  reads_by <- function(dec) {
    is_label <- function(x) any(has_pattern("^(0[0-9]|[TF])", x), grepl("\\D", x[x %in% ids]))
    vapply(given, function(x) !anyNA(parse(x, dec)) && !is_label(x), TRUE)
  }
  readable <- lapply(c(. = ".", `,` = ","), reads_by)
  dec <- guess_decimal(as.character(unlist(given[Reduce(`|`, readable)])), reader)
  for (at in which(!readable[[dec]])) {
    odd <- given[[at]][is.na(parse(given[[at]], dec))]
    is_nearly <- mean(has_pattern("^[-+(<]?[0-9][-+0-9eE.,' %)]*$", given[[at]])) >= 0.5
    if (length(odd) > 0 && is_nearly && !grepl(";", odd[1], fixed = TRUE)) {
      inform_mixcom("{describe(names(given)[at])} is text, since {describe(odd[1])} is no number.")
    }
  }
  Map(columns, readable[[dec]], f = function(cells, is_numeric) {
    x <- levels(cells)
    (if (is_numeric) as.double(parse(x, dec)) else replace(x, x %in% no_number, NA))[cells]
  })
}
