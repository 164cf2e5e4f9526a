# The methods against the paper's procedure, in the same engine and on two threads.

network <- mixcom_network(read_edges("enets2"))
results <- list(
  `"paper", 100 restarts` = timed_fit(network, 30, method = "paper", threads = 2, seeds = 1:3),
  `"fast"` = timed_fit(network, 30, method = "fast", threads = 2, seeds = 1:9),
  `"search"` = timed_fit(network, 30, threads = 2, seeds = 1:9),
  `"search", 8 restarts` = timed_fit(network, 30, restarts = 8, threads = 2, seeds = 1:3)
)

show_table(Map(names(results), results, f = function(name, result) {
  list(
    method = name,
    `log-likelihood` = number(median(result$loglik)),
    time = seconds(result$seconds),
    `times faster` = times_faster(result, results[[1]])
  )
}))
