# Reading a tab-separated edge list with text labels and weights, at two sizes. Degree 20.

time_to_read <- function(links) {
  path <- withr::local_tempfile(fileext = ".tsv")
  withr::local_seed(1)
  ends <- function() paste0("gene", seq_len(links / 10))[sample.int(links / 10, links, TRUE)]
  data.table::fwrite(
    list(from = ends(), to = ends(), weight = sample(50, links, TRUE) / 4), path, sep = "\t"
  )
  measure <- function(read) {
    environment(read) <- globalenv()
    in_new_process(path = path, read = read, function(path, read) {
      lapply(c("mixcom", "igraph", "data.table"), loadNamespace)
      timed(function(seed) length(read(path)), 1:3)
    })
  }
  list(
    ours = measure(function(path) mixcom::mixcom_read(path, quiet = TRUE)),
    peer = measure(function(path) igraph::graph_from_data_frame(data.table::fread(path)))
  )
}

show_table(lapply(c(1e6, 1e7), function(links) {
  result <- time_to_read(links)
  list(
    links = number(links), `mixcom_read()` = seconds(result$ours$seconds),
    `fread() and igraph` = seconds(result$peer$seconds),
    ratio = number(result$ours$seconds / result$peer$seconds, 2),
    `our peak memory` = paste(number(result$ours$megabytes), "MB")
  )
}))
