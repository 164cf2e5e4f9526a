# KL NMF is this model for a bipartite network, so the likelihoods compare directly. One thread.

poisson_loglik <- function(a, row, col) {
  cells <- Matrix::summary(a)
  rates <- rowSums(row[cells$i, ] * col[cells$j, ])
  sum(cells$x * log(rates) - lgamma(cells$x + 1)) - sum(colSums(row) * colSums(col))
}

scikit_learn <- function(a, k) {
  runs <- run_scikit_learn(a, k, runs = 5)
  list(
    seconds = median(sapply(runs, `[[`, "seconds")), times = sapply(runs, `[[`, "seconds"),
    loglik = sapply(runs, function(x) poisson_loglik(a, x$row, x$col))
  )
}

fast_topics <- function(a, k) {
  fit <- getExportedValue("fastTopics", "fit_poisson_nmf")
  runs <- timed(seeds = 1:3, function(seed) {
    withr::with_seed(seed, fit(a, k, verbose = "none", control = list(nc = 1)))
  })
  list(
    seconds = runs$seconds, times = runs$times,
    loglik = sapply(runs$values, function(x) poisson_loglik(a, x$L, x$F))
  )
}

compare <- function(name, k) {
  network <- mixcom_network(read_edges(name), type = "bipartite")
  results <- list(
    `scikit-learn` = scikit_learn(network$adjacency, k),
    `mixcom "fast"` = timed_fit(network, k, method = "fast", threads = 1, seeds = 1:15),
    `mixcom "search"` = timed_fit(network, k, threads = 1)
  )
  if (nzchar(system.file(package = "fastTopics"))) {
    results$fastTopics <- fast_topics(network$adjacency, k)
  }
  Map(names(results), results, f = function(program, result) {
    list(
      network = sprintf("%s, k = %d", name, k),
      program = program,
      `log-likelihood` = number(median(result$loglik)),
      time = seconds(result$seconds),
      `times faster` = times_faster(result, results[[1]], 1)
    )
  })
}

show_table(c(compare("enets2", 30), compare("trrust_human", 20)))
