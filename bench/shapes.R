# Two awkward shapes for "fast": a dense table of counts, and a node that is linked to all others.

counts <- mixcom_network(readRDS(data_file("pbmc_facs.rds"))$counts)
dense <- timed_fit(counts, 6, method = "fast", seeds = 1:3)
show_table(list(list(
  network = "pbmc_facs, k = 6", time = seconds(dense$seconds),
  `log-likelihood` = number(stats::median(dense$loglik))
)))

sizes <- c(2e4, 16e4)
times <- sapply(sizes, function(n) {
  planted <- mixcom_generate(n = n, k = n / 50, shared = 1, directed = FALSE, seed = 1)
  links <- Matrix::summary(Matrix::triu(planted$adjacency, 1))
  edges <- data.frame(from = c(links$i, rep(0, n)), to = c(links$j, seq_len(n)))
  timed_fit(mixcom_network(edges, directed = FALSE), n / 50, method = "fast")$seconds
})
show_table(Map(sizes, times, f = function(n, time) {
  list(
    `nodes beside the hub` = number(n), k = number(n / 50), time = seconds(time),
    ratio = number(time / times[1], 1)
  )
}))
