# A temporary file with these lines, or bytes, that lasts as long as the test.
local_text <- function(lines, ext = ".txt", eol = "\n", encoding = "UTF-8", bom = FALSE,
                       frame = parent.frame()) {
  path <- withr::local_tempfile(fileext = ext, .local_envir = frame)
  if (!is.raw(lines)) {
    text <- paste0(if (bom) "\ufeff", paste0(lines, eol, collapse = ""))
    lines <- iconv(enc2utf8(text), "UTF-8", encoding, toRaw = TRUE)[[1]]
  }
  connection <- if (endsWith(ext, ".gz")) gzfile(path, "wb") else file(path, "wb")
  writeBin(lines, connection)
  close(connection)
  path
}

read_lines <- function(lines, ..., ext = ".txt") {
  mixcom_read(local_text(lines, ext), ..., quiet = TRUE)
}

# The file must give this network, and no warning.
expect_reads_as <- function(path, expected, ...) {
  network <- testthat::expect_silent(mixcom_read(path, ..., quiet = TRUE))
  testthat::expect_identical(sorted_dense(network), sorted_dense(expected))
  testthat::expect_identical(network[c("type", "directed")], expected[c("type", "directed")])
}
