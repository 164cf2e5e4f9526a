# The limits of ?`mixcom-package`. Within those of a network, every index fits R's integers and the
# engine's. Those of a file keep other packages' parsers from overflowing the stack, or from taking
# time that grows with the square of the size.

max_nodes <- 1e8
max_links <- 5e8
max_modules <- 1e6

file_limits <- c(
  bytes = 2e9, `fields on a line` = 1e6, `bytes in a field` = 1e6, `levels of nesting` = 200,
  `kinds of attribute` = 1000
)

# What reading takes for each of these, in bytes, as measured at their worst.
reading_bytes <- c(byte = 5, node = 600, link = 250, cell = 48, value = 8, token = 600)

check_size <- function(nodes, links, call) {
  found <- c(node = nodes, link = round(links))
  limit <- c(node = max_nodes, link = max_links)
  for (noun in names(which(found > limit))) {
    stop_mixcom(
      "The network has {counted(found[noun], noun)}, but the limit is {big_number(limit[noun])}.",
      call, "mixcom_error_limit"
    )
  }
}

check_limit <- function(found, what, reader) {
  if (any(found > file_limits[[what]])) {
    stop_reading(
      reader, "It has more than the limit of {big_number(file_limits[[what]])} {what}.",
      class = "mixcom_error_limit"
    )
  }
}

# `...` are numbers of things, by their names in `reading_bytes`.
check_reading_room <- function(reader, ...) {
  counts <- c(...)
  engine_room(sum(counts * reading_bytes[names(counts)]), reading_job(reader))
}

reading_job <- function(reader) {
  new_job("Reading", reader$call, threads = 1, verbose = if (!isFALSE(reader$quiet)) FALSE)
}

# R, Matrix and igraph each say in their own words that memory has run out.
with_memory_errors <- function(code, job) {
  engine_room(0, job)
  withCallingHandlers(code, simpleError = function(error) {
    pattern <- "(?i)cannot allocate|out of memory|memory exhausted|could not allocate|failed to map"
    if (grepl(pattern, conditionMessage(error))) {
      stop_mixcom("{job$task} ran out of memory.", job$call, "mixcom_error_memory", parent = error)
    }
  })
}
