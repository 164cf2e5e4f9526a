# From a file's bytes to UTF-8 text without comments. The text stays one string: making millions of
# lines would take longer than all the rest.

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
    bytes <- bytes[-(1:3)]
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
    if (grepl("[\\xc3-\\xdf][\\x80-\\xbf]", text, perl = TRUE, useBytes = TRUE)) {
      stop_reading(
        reader, "It is only partly in UTF-8.", i = "Save it again, or name its {.arg encoding}."
      )
    }
    reader$encoding <- "Windows-1252"
    return(decode_text(bytes, reader))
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
replace_all <- function(pattern, replacement, text) {
  if (!grepl(pattern, text, perl = TRUE, useBytes = TRUE)) {
    return(text)
  }
  as_utf8(gsub(pattern, replacement, text, perl = TRUE, useBytes = TRUE))
}

as_utf8 <- function(text) {
  Encoding(text) <- "UTF-8"
  text
}

split_lines <- function(text) {
  as_utf8(strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]])
}

# Enough whole lines to guess from.
first_lines <- function(text) {
  start <- substr(text, 1, 2e5)
  lines <- split_lines(start)
  utils::head(
    lines, if (length(lines) > 1 && nchar(start) == 2e5) min(500, length(lines) - 1) else 500
  )
}

# Empties the skipped lines and the comments, so that the other lines keep their numbers. The
# comments are kept in the reader, since one may be a header or a link.
without_comments <- function(text, reader) {
  if (!is.null(reader$skip)) {
    ends <- c(0, gregexpr("\n|\\z", text, perl = TRUE, useBytes = TRUE)[[1]])
    skip <- min(reader$skip, length(ends) - 1)
    bytes <- charToRaw(text)
    text <- as_utf8(paste0(strrep("\n", skip), rawToChar(bytes[seq_along(bytes) > ends[skip + 1]])))
  }
  reader$comments <- character()
  if (has_bytes(text, reader$comment)) {
    pattern <- sprintf("(?m)^ *[\\Q%s\\E].*", reader$comment)
    if (grepl(pattern, text, perl = TRUE, useBytes = TRUE)) {
      found <- gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)
      reader$comments <- trimws(as_utf8(regmatches(text, found)[[1]]))
      text <- replace_all(pattern, "", text)
      note(reader, "Skipped ", counted(length(reader$comments), "comment line"), ".")
    }
  }
  if (!grepl("\\S", text, perl = TRUE, useBytes = TRUE)) {
    stop_reading(reader, "It is empty, or has only comments.")
  }
  if (grepl("\\A\\s*(<[!?]|<html|[[{]\\s*[[{\"])", text, perl = TRUE, useBytes = TRUE)) {
    stop_reading(
      reader, "It is HTML, XML or JSON, but no kind of network that mixcom knows.",
      i = "{.fn mixcom_read} lists them. Most programs can export GraphML or an edge list."
    )
  }
  text
}

# Labels such as hashtags begin like a comment.
warn_commented_links <- function(reader, fields, is_link) {
  suspect <- reader$comments[is_link(fields) & grepl("^.[^[:space:]#%]", reader$comments)]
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

# A temporary file for another package's reader. It lasts as long as the calling function.
local_copy <- function(content, frame = parent.frame()) {
  path <- withr::local_tempfile(.local_envir = frame)
  if (is.raw(content)) writeBin(content, path) else write_lines(content, path)
  path
}
