# From a file's bytes to UTF-8 text. The text stays one string: making millions of lines would take
# longer than all the rest.

begins_with <- function(bytes, start) {
  identical(utils::head(bytes, length(start)), as.raw(start))
}

decode_text <- function(bytes, reader) {
  encoding <- reader$encoding %||% wide_encoding(bytes)
  if (!is.null(encoding)) {
    bytes <- strictly(
      iconv(list(bytes), encoding, "UTF-8", sub = "\001", toRaw = TRUE)[[1]], reader
    )
    note(reader, "The text is in ", encoding, ".")
  }
  if (begins_with(bytes, c(0xef, 0xbb, 0xbf))) {
    bytes[1:3] <- charToRaw("   ")
  }
  for (control in 0:1) {
    if (length(grepRaw(as.raw(control), bytes, fixed = TRUE)) > 0) {
      stop_reading(
        reader, "It is not text, or not in the encoding that was expected.",
        i = "See {.arg encoding}."
      )
    }
  }
  text <- rawToChar(bytes)
  if (!validUTF8(text)) {
    if (is.null(reader$encoding) && !has_pattern("[\\xc3-\\xdf][\\x80-\\xbf]", text)) {
      reader$encoding <- "Windows-1252"
      return(decode_text(bytes, reader))
    }
    stop_reading(
      reader, "It is only partly in UTF-8.", i = "Save it again, or name its {.arg encoding}."
    )
  }
  text <- as_utf8(text)
  if (has_bytes(text, "\r\032")) replace_all("\\r\\n?|\\x1a\\z", "\n", text) else text
}

# UTF-16 or UTF-32, by its byte-order mark or by its zero bytes.
wide_encoding <- function(bytes) {
  marks <- list(
    `UTF-32LE` = c(0xff, 0xfe, 0, 0), `UTF-32BE` = c(0, 0, 0xfe, 0xff),
    `UTF-16LE` = c(0xff, 0xfe), `UTF-16BE` = c(0xfe, 0xff)
  )
  zeros <- rowMeans(matrix(bytes[seq_len(min(length(bytes), 400) %/% 2 * 2)] == 0, 2))
  found <- c(
    names(Filter(function(mark) begins_with(bytes, mark), marks)),
    c("UTF-16BE", "UTF-16LE")[which(zeros > 0.5 & rev(zeros) < 0.1)]
  )
  if (length(found) > 0) found[1]
}

# Whether the text has any of these letters. It is much quicker to ask than a pattern is to match.
has_bytes <- function(text, letters) {
  any(vapply(strsplit(letters, "")[[1]], grepl, TRUE, text, fixed = TRUE, useBytes = TRUE))
}

# These patterns are ASCII, so they can be matched byte by byte, in linear time.
has_pattern <- function(pattern, text) {
  grepl(pattern, text, perl = TRUE, useBytes = TRUE)
}

all_matches <- function(pattern, text) {
  regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1]]
}

replace_all <- function(pattern, replacement, text) {
  if (!has_pattern(pattern, text)) {
    return(text)
  }
  as_utf8(gsub(pattern, replacement, text, perl = TRUE, useBytes = TRUE))
}

as_utf8 <- function(text) {
  Encoding(text) <- "UTF-8"
  text
}

# A temporary file for another package's reader. It lasts as long as the calling function.
local_copy <- function(content, frame = parent.frame()) {
  path <- withr::local_tempfile(.local_envir = frame)
  if (is.raw(content)) writeBin(content, path) else write_lines(content, path)
  path
}
