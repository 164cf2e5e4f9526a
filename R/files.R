# Writing a file whole or not at all. `write` fills a temporary file, which then takes its place.
write_whole <- function(path, write, call) {
  if (!dir.exists(dirname(path))) {
    stop_mixcom("The folder {describe(dirname(path))} does not exist.", call)
  }
  partial <- tempfile(".partial", dirname(path))
  on.exit(unlink(partial))
  if (!file.create(partial, showWarnings = FALSE)) {
    stop_mixcom("Cannot write in the folder {describe(dirname(path))}.", call)
  }
  write(partial)
  if (!suppressWarnings(file.rename(partial, path))) {
    stop_mixcom(
      "Cannot replace {describe(path)}. Is it a folder, or open in another program?", call
    )
  }
  invisible(path)
}

# UTF-8, whatever the locale.
write_lines <- function(lines, path) {
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(enc2utf8(lines), connection, useBytes = TRUE)
}
