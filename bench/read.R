# Reading a tab-separated edge list of a million links, beside fread() and igraph. Both read it
# as undirected, with its ids as text: igraph is slow to turn numbers into names.

withr::local_seed(1)
ends <- function() paste0("gene", seq_len(1e5))[sample.int(1e5, 1e6, TRUE)]
tables <- list(
  numbers = read_edges("com_dblp"),
  text = list(from = ends(), to = ends(), weight = sample(50, 1e6, TRUE) / 4)
)
files <- list(
  `com_dblp, numeric ids` = c("numbers", ".tsv"), `the same, gzip` = c("numbers", ".tsv.gz"),
  `text ids, with weights` = c("text", ".tsv"), `the same, gzip` = c("text", ".tsv.gz")
)

# The two take turns, in a process that holds nothing else for the garbage collector to go through.
time_both <- function(path, threads) {
  lapply(c("mixcom", "igraph"), loadNamespace)
  withr::local_options(mixcom.threads = threads)
  fread <- function(...) {
    data.table::fread(..., nThread = threads, colClasses = list(character = 1:2))
  }
  read <- function(path) mixcom::mixcom_read(path, directed = FALSE, quiet = TRUE)
  table <- function() {
    if (endsWith(path, "gz")) fread(cmd = paste("gzip -dc", path)) else fread(path)
  }
  times <- replicate(5, c(
    timed(function(seed) length(read(path)), 1)$seconds,
    timed(function(seed) length(igraph::graph_from_data_frame(table(), FALSE)), 1)$seconds
  ))
  list(seconds = apply(times, 1, stats::median))
}
environment(time_both) <- globalenv()

show_table(Map(names(files), files, f = function(name, file) {
  path <- withr::local_tempfile(fileext = file[2])
  data.table::fwrite(tables[[file[1]]], path, sep = "\t")
  one <- in_new_process(time_both, path, 1)$seconds
  two <- in_new_process(time_both, path, 2)$seconds
  c(
    file = name, `mixcom_read()` = seconds(one[1]), `fread() and igraph` = seconds(one[2]),
    ratio = number(one[1] / one[2], 2), `ratio, 2 threads` = number(two[1] / two[2], 2)
  )
}))
