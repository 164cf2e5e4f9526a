# Generated mixture networks of degree 20 at k = 100. Each row is a process of its own, whose peak
# memory includes the network.

measure <- function(path, method, threads, seeds) {
  network <- readRDS(path)
  fit <- NULL
  runs <- timed(seeds = seeds, function(seed) {
    fit <<- mixcom::mixcom_fit(network, 100, method = method, threads = threads, seed = seed)
    NULL
  })
  # NMI is for partitions, so it is taken over the nodes that were planted in one module.
  truth <- network$truth[network$truth$share == 1, ]
  found <- mixcom::mixcom_memberships(fit, overlap = FALSE)
  found <- found$module[match(truth$node, found$node)]
  list(seconds = runs$seconds, nmi = igraph::compare(truth$module, found, "nmi"))
}

paths <- vapply(c(small = 1e5, large = 1e6), FUN.VALUE = "", function(n) {
  path <- tempfile(fileext = ".rds")
  saveRDS(mixcom_generate(n = n, k = 100, degree = 20, seed = 1), path, compress = FALSE)
  path
})

rows <- lapply(c("fast", "search"), function(method) {
  sizes <- lapply(names(paths), function(size) {
    seeds <- if (size == "small") 1:5 else if (method == "fast") 1:3 else 1
    lapply(1:2, function(threads) in_new_process(measure, paths[[size]], method, threads, seeds))
  })
  Map(c("1 million", "10 million"), sizes, f = function(links, runs) {
    ratio <- function(field) number(runs[[2]][[field]] / sizes[[1]][[2]][[field]], 1)
    list(
      method = method,
      links = links,
      `time, 2 threads` = seconds(runs[[2]]$seconds),
      `time ratio` = ratio("seconds"),
      `peak memory` = paste(number(runs[[2]]$megabytes), "MB"),
      `memory ratio` = ratio("megabytes"),
      `1 thread / 2` = number(runs[[1]]$seconds / runs[[2]]$seconds, 2),
      NMI = number(runs[[2]]$nmi, 3)
    )
  })
})
show_table(unlist(rows, recursive = FALSE))
