test_that("a damaged file of any format gives a network or a refusal", {
  for (package in c("xml2", "jsonlite", "readxl")) skip_if_not_installed(package)
  withr::local_options(mixcom.max_memory = 2e8)
  seeds <- seq_len(as.integer(Sys.getenv("MIXCOM_DAMAGED_FILES", "140")))
  outcomes <- vapply(seeds, FUN.VALUE = "", function(seed) {
    outcome_of_reading(local_damaged(seed), signed = if (seed %% 3 == 0) NA else FALSE)
  })
  expect_setequal(outcomes, c("network", "refusal"))
})

# Files past each limit, by the words that their refusals must have.
past_limits <- function() {
  nest <- function(open, close) paste0(strrep(open, 30000), strrep(close, 30000))
  entities <- sprintf("<!ENTITY e%d \"%s\">", 1:12, strrep(sprintf("&e%d;", 0:11), 10))
  attributes <- paste0("a", 1:2000)
  list(
    "levels of nesting" = paste0("<gexf><graph>", nest("<a b='/>'>", "</a>"), "</graph></gexf>"),
    "levels of nesting" = paste0("<graph xmlns='xgmml'>", nest("<att>", "</att>"), "</graph>"),
    "levels of nesting" = paste0("<graphml><graph>", nest("<a>", "</a>"), "</graph></graphml>"),
    "levels of nesting" = paste0("{\"nodes\": ", nest("[", "]"), "}"),
    "levels of nesting" = paste0("graph [", nest(" a [", "]"), "]"),
    entities = c("<!DOCTYPE gexf [<!ENTITY e0 \"x\">", entities, "]><gexf>&e12;</gexf>"),
    "kinds of attribute" = c("<gexf><graph><node", paste0(attributes, "='1'"), "/></graph></gexf>"),
    "kinds of attribute" = c("graph [", sprintf("node [ id %d %s 1 ]", 1:2000, attributes), "]"),
    "limit is 100,000,000" = c("*Vertices 200000000", "*Edges"),
    "limit is 100,000,000" = c("%%MatrixMarket matrix coordinate real general", "200000000 9 0"),
    "mixcom.max_memory" = c("*Vertices 50000000", "*Edges", "1 2"),
    "mixcom.max_memory" = c("%%MatrixMarket matrix coordinate real general", "9 9 400000000"),
    "mixcom.max_memory" = c(strrep(",\"c\"", 20000), paste0("r", 1:30000, ",1,0")),
    "fields on a line" = c("a,b", "b,c", strrep("x,", 1.1e6)),
    "bytes in a field" = c("a,b", paste0("b,", strrep("x", 1.1e6)))
  )
}

test_that("input past each limit is refused by name, within the memory that is allowed", {
  for (package in c("callr", "xml2", "jsonlite")) skip_if_not_installed(package)
  skip_on_os("windows")
  frame <- environment()
  paths <- vapply(past_limits(), local_text, "", frame = frame)
  # Streams may follow one another, so a megabyte stands for a gigabyte.
  packed <- local_text(rep(strrep("a", 999), 1e4), ".gz")
  paths <- c(paths, mixcom.max_memory = local_text(rep(readBin(packed, "raw", 1e6), 100)))
  paths <- c(paths, `2,000,000,000 bytes` = withr::local_tempfile())
  connection <- file(paths[length(paths)], "wb")
  seek(connection, 2.1e9, rw = "write")
  writeBin(raw(1), connection)
  close(connection)

  child <- callr::r(args = list(paths), function(paths) {
    peak <- function() {
      status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status") else "VmHWM 0"
      1024 * as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE)))
    }
    for (package in c("mixcom", "xml2", "jsonlite", "igraph")) loadNamespace(package)
    options(mixcom.max_memory = 1e8)
    before <- peak()
    read <- function(path) tryCatch(mixcom::mixcom_read(path), mixcom_error = conditionMessage)
    list(said = lapply(paths, read), used = peak() - before)
  })
  for (at in seq_along(paths)) {
    expect_match(gsub("\\s+", " ", child$said[[at]]), names(paths)[at], fixed = TRUE)
  }
  expect_lt(child$used, 1.5e8)
})

test_that("a long line among short ones costs only its own fields", {
  withr::local_options(mixcom.max_memory = 5e7)
  lines <- c("from\tto", paste0("\"a", 1:20000, "\"\tb"))
  lines[c(50, 15000)] <- paste0("x\ty", strrep("\t\"z\"", 20000))
  expect_identical(sum(read_lines(lines)$adjacency), 20000)
})

test_that("under a limit of the address space, a fit ends or is refused, and R goes on", {
  skip_on_cran()
  skip_if_not_installed("callr")
  skip_if(Sys.which("prlimit") == "", "There is no prlimit")
  outcomes <- callr::r(function() {
    network <- mixcom::mixcom_generate(n = 8000, k = 40, seed = 1)
    vapply(c(30, 70, 110, 150, 2000), FUN.VALUE = "", function(megabytes) {
      used <- grep("VmSize", readLines("/proc/self/status"), value = TRUE)
      bytes <- 1024 * as.double(gsub("\\D", "", used)) + 1e6 * megabytes
      system2("prlimit", sprintf("--pid=%d --as=%.0f:", Sys.getpid(), bytes))
      fit <- function() mixcom::mixcom(network, model = "robust", runs = 1, seed = 1)
      tryCatch(class(mixcom::mixcom_levels(fit())), mixcom_error_memory = function(error) "refused")
    })
  })
  expect_identical(outcomes[c(1, 5)], c("refused", "mixcom_levels"))
})
