# Generated mixture networks of degree 20 at k = 100. The sizes and numbers of threads take turns,
# so that a slow minute of the machine falls on all of them. Medians of 3 rounds, or 5 for "fast".

networks <- lapply(c(1e5, 1e6), function(n) mixcom_generate(n = n, k = 100, degree = 20, seed = 1))
paths <- vapply(networks, function(network) {
  path <- tempfile()
  saveRDS(network, path, compress = FALSE)
  path
}, "")

# NMI is for partitions, so it is taken over the nodes that were planted in one module.
fit_once <- function(path, method) {
  network <- readRDS(path)
  fit <- mixcom::mixcom_fit(network, 100, method = method, threads = 2, seed = 1)
  list(nmi = score(fit, network$truth[network$truth$share == 1, ], overlap = FALSE))
}

measure <- function(method, rounds) {
  turns <- expand.grid(threads = 2:1, size = 1:2, seed = seq_len(rounds))
  seconds_taken <- function(threads, size, seed) {
    timed_fit(networks[[size]], 100, method = method, threads = threads, seeds = seed)$seconds
  }
  turns$seconds <- mapply(seconds_taken, turns$threads, turns$size, turns$seed)
  time <- tapply(turns$seconds, turns[c("size", "threads")], median)
  apart <- lapply(paths, function(path) in_new_process(fit_once, path, method))
  lapply(1:2, function(size) {
    list(
      method = method,
      links = c("1 million", "10 million")[size],
      `time, 2 threads` = seconds(time[size, 2]),
      `time ratio` = number(time[size, 2] / time[1, 2], 1),
      `peak memory` = paste(number(apart[[size]]$megabytes), "MB"),
      `memory ratio` = number(apart[[size]]$megabytes / apart[[1]]$megabytes, 1),
      `1 thread / 2` = number(time[size, 1] / time[size, 2], 2),
      NMI = number(apart[[size]]$nmi, 3)
    )
  })
}

show_table(c(measure("fast", 5), measure("search", 3)))
unlink(paths)
