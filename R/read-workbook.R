# Excel's workbooks.

is_workbook <- function(bytes) {
  begins_with(bytes, c(0x50, 0x4b, 3, 4)) || begins_with(bytes, c(0xd0, 0xcf, 0x11, 0xe0))
}

# A sheet as text with tabs between its cells.
workbook_text <- function(bytes, reader) {
  check_installed("readxl", "read a workbook", reader$call)
  path <- local_copy(bytes)
  if (begins_with(bytes, c(0x50, 0x4b))) check_workbook(path, reader)
  sheets <- strictly(readxl::excel_sheets(path), reader)
  sheet <- reader$sheet %||% 1
  values <- strictly(
    readxl::read_excel(
      path, sheet, readxl::cell_limits(c(1, 1), c(NA, NA)),
      col_names = FALSE, col_types = "list", .name_repair = "minimal"
    ),
    reader
  )
  name <- if (is.numeric(sheet)) sheets[sheet] else sheet
  note(
    reader, "Read the sheet ", describe(name),
    if (length(sheets) > 1) paste(", one of", length(sheets)), "."
  )
  reader$sep <- "\t"
  reader$quote <- ""
  lines <- do.call(paste, c(lapply(unname(as.list(values)), cell_text), sep = "\t"))
  paste(sub("^\t+([#%])", "\\1", lines), collapse = "\n")
}

# readxl holds every cell of a sheet up to its last row and column, however few are filled.
check_workbook <- function(path, reader) {
  members <- utils::unzip(path, list = TRUE)$Name
  for (member in grep("[.](xml|rels)$", members, value = TRUE, useBytes = TRUE)) {
    text <- checked_xml(read_all(unz(path, member, "rb"), reader), reader, token = "cell")
    places <- all_matches("\\sr=.\\K[A-Z]{1,9}[0-9]{1,12}", text)
    letters <- unique(sub("[0-9]+", "", places))
    column <- function(name) Reduce(function(a, b) 26 * a + b, utf8ToInt(name) - 64)
    rows <- max(0, as.numeric(sub("[A-Z]+", "", places)))
    check_reading_room(reader, token = rows * max(0, vapply(letters, column, 0)) / 3)
  }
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
  chartr("\t\r\n", "   ", replace(text, is.na(text), ""))
}
