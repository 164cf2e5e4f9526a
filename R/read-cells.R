# From text or a workbook to a table: `cells`, a list of columns, and the `line` of each row.
# The columns are factors, so that each distinct text is looked at once however often it is used.

separators <- c(tabs = "\t", semicolons = ";", commas = ",", bars = "|", spaces = " ")

text_cells <- function(text, reader) {
  lines <- first_lines(text)
  lines <- lines[grepl("\\S", lines)]
  if (all(grepl("^[^;]*[^;[:space:]]\\s+[^;]+;$", lines)) && !identical(reader$sep, ";")) {
    note(reader, "Each line ends in a semicolon, which was dropped.")
    text <- replace_all("(?m);$", "", text)
    lines <- sub(";$", "", lines)
  }
  sep <- reader$sep <- reader$sep %||% guess_separator(lines, reader)
  note(reader, "Fields are separated by ", c(names(which(separators == sep)), "colons")[1], ".")
  if (sep == " ") {
    text <- replace_all("(?m)^[ \\t]+|[ \\t]+(# .*)?$", "", replace_all("\\t", " ", text))
  }
  cells <- plain_cells(text, lines, reader) %||% quoted_cells(text, lines, reader)
  list(cells = cells, line = seq_along(cells[[1]]))
}

# The engine cuts at every separator. NULL if that would cut a quoted field.
plain_cells <- function(text, lines, reader) {
  if (is.null(unquote(unlist(strsplit(lines, reader$sep, fixed = TRUE)), reader$quote))) {
    return(NULL)
  }
  job <- new_job("Reading", reader$call, verbose = if (reader$quiet) FALSE)
  columns <- engine_columns(list(text = text, sep = utf8ToInt(reader$sep)), job)
  values <- lapply(columns, function(column) unquote(column$levels, reader$quote))
  if (!any(vapply(values, is.null, TRUE))) {
    Map(function(column, values) new_cells(column$codes, trim(values)), columns, values)
  }
}

# Fields without the quotes around them, or NULL if any has a quotation mark elsewhere.
unquote <- function(fields, quote) {
  if (!nzchar(quote)) {
    return(fields)
  }
  at <- grep(quote, fields, fixed = TRUE, useBytes = TRUE)
  if (all(grepl(sprintf("^%1$s[^%1$s]*%1$s$", quote), fields[at], perl = TRUE, useBytes = TRUE))) {
    replace(fields, at, substr(fields[at], 2, nchar(fields[at]) - 1))
  }
}

quoted_cells <- function(text, lines, reader) {
  width <- max(lengths(split_fields(lines, reader)), 2)
  cells <- tryCatch(
    parse_fields(text, width, reader),
    mixcom_error = function(error) parse_fields(text, most_fields(text, reader$sep), reader)
  )
  lapply(unname(as.list(cells)), as_cells, function(x) tidy_cells(x, reader))
}

# Given a first line as wide as any, fread() neither skips lines nor guesses where the table starts.
parse_fields <- function(text, width, reader) {
  path <- local_copy(c(paste(rep("x", width), collapse = reader$sep), text))
  strictly(
    data.table::fread(
      file = path, sep = reader$sep, quote = reader$quote, dec = ".", header = TRUE, skip = 0,
      fill = TRUE, colClasses = "character", na.strings = NULL, encoding = "UTF-8",
      showProgress = !reader$quiet && interactive(), data.table = FALSE
    ),
    reader,
    i = "If its quotation marks are part of the labels, use {.code quote = \"\"}."
  )
}

most_fields <- function(text, sep) {
  max(nchar(split_lines(replace_all(sprintf("[^%s\\n]+", sep), "", text)), "bytes")) + 1
}

# A column as a factor, with `tidy` applied to its levels.
as_cells <- function(x, tidy = trim) {
  if (is.factor(x) && !anyNA(x)) {
    return(x)
  }
  if (!is.character(x)) x <- as_labels(x, "A column", NULL)
  if (anyNA(x)) x[is.na(x)] <- ""
  first <- data.table::chmatch(x, x)
  is_first <- first == seq_along(x)
  new_cells(cumsum(is_first)[first], tidy(x[is_first]))
}

# The factor `values[codes]`. Tidying may have made some of the values alike.
new_cells <- function(codes, values) {
  if (anyDuplicated(values)) {
    codes <- match(values, unique(values))[codes]
    values <- unique(values)
  }
  attributes(codes) <- list(levels = values, class = "factor")
  codes
}

# Without stray spaces, and with accents in one form: a Mac may store them apart from their letters.
trim <- function(x) {
  odd <- grep("[^ -~]|^ | $", x, perl = TRUE, useBytes = TRUE)
  replace(x, odd, utf8::utf8_normalize(trimws(x[odd], whitespace = "[\\h\\v\ufeff\u200b]")))
}

# fread() leaves doubled quotes as they are.
tidy_cells <- function(x, reader) {
  trim(gsub(strrep(reader$quote, 2), reader$quote, x, fixed = TRUE))
}

# Fields for guessing. A quoted one is replaced by a word.
split_fields <- function(lines, reader, sep = reader$sep) {
  if (nzchar(reader$quote)) {
    lines <- gsub(sprintf("%1$s[^%1$s]*%1$s", reader$quote), "quoted", lines)
  }
  if (sep == " ") {
    strsplit(trimws(lines), "[ \t]+")
  } else {
    strsplit(paste0(lines, " "), sep, fixed = TRUE)
  }
}

most_common <- function(counts) {
  counts <- rev(counts)
  counts[which.max(tabulate(match(counts, counts)))]
}

# The separator that is on most lines, and then most often equally often. Labels can hold spaces,
# so those serve only if nothing else does.
guess_separator <- function(lines, reader) {
  widths <- lapply(separators, function(sep) lengths(split_fields(lines, reader, sep)))
  present <- vapply(widths, function(width) mean(width > 1), 0)
  regular <- vapply(widths, function(width) mean(width == most_common(width)), 0)
  if (all(grepl("^[^,]+ [0-9]+,[0-9]+$", lines[widths$commas > 1])) && regular[["spaces"]] == 1) {
    present[["commas"]] <- present[["commas"]] * (widths$spaces[1] < 3)
  }
  if (present[["tabs"]] >= 0.8) {
    return("\t")
  }
  best <- order(-present[1:4], -regular[1:4])[1]
  if (present[best] >= 0.5) separators[[best]] else " "
}

is_workbook <- function(bytes) {
  begins_with(bytes, c(0x50, 0x4b, 3, 4)) || begins_with(bytes, c(0xd0, 0xcf, 0x11, 0xe0))
}

workbook_cells <- function(bytes, reader) {
  check_installed("readxl", "read a workbook", reader$call)
  path <- local_copy(bytes)
  sheets <- strictly(readxl::excel_sheets(path), reader)
  sheet <- reader$sheet %||% 1
  rows <- readxl::cell_limits(c((reader$skip %||% 0) + 1, 1), c(NA, NA))
  values <- strictly(
    readxl::read_excel(
      path, sheet, rows, col_names = FALSE, col_types = "list", .name_repair = "minimal"
    ),
    reader
  )
  name <- if (is.numeric(sheet)) sheets[sheet] else sheet
  note(
    reader, "Read the sheet ", describe(name),
    if (length(sheets) > 1) paste(", one of", length(sheets)), "."
  )
  table <- list(
    cells = lapply(unname(as.list(values)), function(x) as_cells(cell_text(x))),
    line = (reader$skip %||% 0) + seq_len(nrow(values))
  )
  is_comment <- substr(first_filled(table), 1, 1) %in% strsplit(reader$comment, "")[[1]]
  reader$sep <- "\t"
  reader$comments <- trimws(do.call(paste, c(table_rows(table, is_comment)$cells, sep = "\t")))
  if (any(is_comment)) note(reader, "Skipped ", counted(sum(is_comment), "comment row"), ".")
  table_rows(table, !is_comment)
}

# The values of a column of a sheet, each of its own type, as text.
cell_text <- function(values) {
  text <- character(length(values))
  kinds <- vapply(values, function(value) class(value)[1], "")
  for (kind in unique(kinds)) {
    alike <- do.call(c, values[kinds == kind])
    text[kinds == kind] <- if (kind == "POSIXct") {
      format(alike, "%Y-%m-%d", tz = "UTC")
    } else {
      as_labels(alike, "A cell", NULL)
    }
  }
  replace(text, is.na(text), "")
}

table_rows <- function(table, rows) {
  rows <- seq_along(table$line)[rows]
  pick <- function(column) `attributes<-`(.subset(column, rows), attributes(column))
  list(cells = lapply(table$cells, pick), line = table$line[rows])
}

first_filled <- function(table) {
  Reduce(
    function(first, cell) ifelse(nzchar(first), first, as.character(cell)), table$cells,
    character(length(table$line))
  )
}

cell_head <- function(column, n = 200) {
  as.character(utils::head(column, n))
}

used_levels <- function(column) {
  levels(column)[tabulate(column, nlevels(column)) > 0]
}

# Which cells of a column hold one of the `values`.
holds <- function(column, values) {
  is_held <- levels(column) %in% values
  if (any(is_held)) is_held[column] else logical(length(column))
}

# The first rows as a character matrix.
table_head <- function(table, n = 200) {
  do.call(cbind, lapply(table$cells, cell_head, n))
}

# Without empty rows, and without empty columns at either side. `offset` counts those on the left.
drop_empty <- function(table, reader) {
  if (!any(vapply(table$cells, function(x) "" %in% levels(x), TRUE)) && length(table$line) > 0) {
    reader$offset <- reader$offset %||% 0
    return(table)
  }
  empty <- lapply(table$cells, holds, "")
  is_filled <- !Reduce(`&`, empty, TRUE)
  if (!any(is_filled)) {
    stop_reading(reader, "It is empty.")
  }
  used <- range(which(!vapply(empty, all, TRUE)))
  table$cells <- table$cells[used[1]:used[2]]
  reader$offset <- (reader$offset %||% 0) + used[1] - 1
  if (all(is_filled)) table else table_rows(table, is_filled)
}
