# Valid files of every format, and ways to damage them.

valid_files <- function() {
  folders <- testthat::test_path("fixtures", c("files", "layouts", "weights"))
  paths <- c(
    list.files(folders, full.names = TRUE, recursive = TRUE),
    testthat::test_path("fixtures", "network.xlsx")
  )
  paths[file.size(paths) < 12000]
}

damaged <- function(bytes) {
  lines <- split(bytes, cumsum(c(0, utils::head(bytes %in% charToRaw("\n>}"), -1))))
  at <- sample.int(length(bytes), 3, replace = TRUE)
  two <- sample.int(length(lines), 2, replace = TRUE)
  digits <- c(which(bytes %in% charToRaw("0123456789")), 1)
  huge <- c("999999999", "2147483648", "1e308", "1e999", "-5", strrep("9", 40), "0", ".5")
  switch(sample.int(7, 1),
    bytes[seq_len(at[1])],
    replace(bytes, at, as.raw(sample(0:255, 3))),
    replace(bytes, at, sample(charToRaw("\"',;\t\n #*<>[]{}-.0"), 3)),
    unlist(append(lines, rep(lines[two[1]], sample.int(3, 1)), two[1]), use.names = FALSE),
    unlist(replace(lines, two, lines[rev(two)]), use.names = FALSE),
    c(unlist(lines[-two[1]], use.names = FALSE), as.raw(10)),
    append(bytes, charToRaw(sample(huge, 1)), digits[sample.int(length(digits), 1)] - 1)
  )
}

# A damaged file for this seed. It keeps its extension, and a tenth are compressed first.
local_damaged <- function(seed, paths = valid_files(), frame = parent.frame()) {
  withr::local_seed(seed)
  path <- paths[seed %% length(paths) + 1]
  bytes <- readBin(path, "raw", file.size(path))
  if (stats::runif(1) < 0.1) bytes <- memCompress(bytes, sample(c("bzip2", "xz"), 1))
  for (time in seq_len(sample.int(3, 1))) bytes <- damaged(bytes)
  local_text(bytes, paste0(".", tools::file_ext(path)), frame = frame)
}

# "network", "refusal", or else what went wrong.
outcome_of_reading <- function(path, ...) {
  tryCatch(
    withCallingHandlers(
      {
        network <- mixcom_read(path, ..., quiet = TRUE)
        methods::validObject(network$adjacency)
        if (all(is.finite(network$adjacency@x)) && !anyNA(network$nodes$node)) "network" else "NA"
      },
      mixcom_warning = function(warning) invokeRestart("muffleWarning"),
      mixcom_message = function(message) invokeRestart("muffleMessage")
    ),
    mixcom_error_unforeseen = conditionMessage, mixcom_error = function(error) "refusal",
    error = conditionMessage, warning = conditionMessage
  )
}
