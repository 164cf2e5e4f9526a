# Reading a tab-separated edge list with text labels and weights, at two sizes. Degree 20.

time_to_read <- function(links) {
  path <- withr::local_tempfile(fileext = ".tsv")
  withr::local_seed(1)
  ends <- function() paste0("gene", seq_len(links / 10))[sample.int(links / 10, links, TRUE)]
  data.table::fwrite(
    list(from = ends(), to = ends(), weight = sample(50, links, TRUE) / 4), path, sep = "\t"
  )
  in_new_process(path = path, function(path) {
    loadNamespace("mixcom")
    timed(function(seed) length(mixcom::mixcom_read(path, quiet = TRUE)), 1:3)
  })
}

sizes <- c(1e6, 1e7)
results <- lapply(sizes, time_to_read)
show_table(Map(sizes, results, f = function(links, result) {
  list(
    links = number(links), time = seconds(result$seconds),
    ratio = number(result$seconds / results[[1]]$seconds, 1),
    `peak memory` = paste(number(result$megabytes), "MB")
  )
}))
