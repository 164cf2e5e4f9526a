# XML, JSON and GML are measured before another package parses them.

# Patterns for what to pass `over`, and for what `opens` and `closes` a level. None may backtrack.
nesting <- list(
  xml = c(
    over = "<!--.*?(?:-->|\\z)|<!\\[CDATA\\[.*?(?:\\]\\]>|\\z)|<[?].*?(?:[?]>|\\z)",
    opens = "<[^!/<>](?:[^<>\"'/]++|\"[^<\"]*+\"|'[^<']*+')*+>", closes = "</"
  ),
  json = c(over = "\"(?:[^\"\\\\]++|\\\\.)*+\"?", opens = "[[{]", closes = "[]}]"),
  gml = c(over = "\"[^\"]*+\"?|(?<![^\\n])#[^\\n]*+", opens = "\\[", closes = "\\]")
)

check_nesting <- function(text, language, reader) {
  parts <- as.list(nesting[[language]])
  pattern <- sprintf("(?s)(?:%s)(*SKIP)(*FAIL)|(%s)|%s", parts$over, parts$opens, parts$closes)
  found <- strictly(gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)[[1]], reader)
  depth <- cumsum(2L * (attr(found, "capture.length") > 0) - 1L)
  check_limit(depth - pmin(cummin(depth), 0), "levels of nesting", reader)
}

# How often any of these letters occurs, without holding their places.
count_letters <- function(text, letters) {
  others <- sprintf("[^\\Q%s\\E]++", letters)
  nchar(gsub(others, "", text, perl = TRUE, useBytes = TRUE), "bytes")
}

# XML's bytes as text in which its markup can be found, once it is within the limits. `token` is
# what its parser takes for each tag and attribute.
checked_xml <- function(bytes, reader, token = "token") {
  has_zeros <- length(grepRaw(as.raw(0), bytes, fixed = TRUE)) > 0
  text <- rawToChar(if (has_zeros) bytes[bytes != as.raw(0)] else bytes)
  check_reading_room(reader, stats::setNames(count_letters(text, "<="), token))
  if (has_pattern("<!(ENTITY|ATTLIST)|\\A<[?]xml[^>]*encoding=.(?i)utf-?7", text)) {
    stop_reading(
      reader, "It declares XML entities or defaults, which can grow without end. The limit is 0.",
      class = "mixcom_error_limit"
    )
  }
  check_nesting(text, "xml", reader)
  attribute <- "([^<=]*+=\\s*+(?:\"[^<\"]*+\"|'[^<']*+'))"
  crowded <- sprintf("<%s(?1){%d}", attribute, file_limits[["kinds of attribute"]])
  if (has_pattern(crowded, text)) check_limit(Inf, "kinds of attribute", reader)
  text
}
