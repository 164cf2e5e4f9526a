# NMI on samples of noisy LFR networks, with the true k given. Means of 5 networks.

cells <- expand.grid(shared = types, mu = c(0.5, 0.6), directed = c(FALSE, TRUE))

scores <- t(mapply(cells$shared, cells$mu, cells$directed, FUN = function(shared, mu, directed) {
  rowMeans(sapply(1:5, function(seed) {
    whole <- mixcom_benchmark("lfr", mu = mu, directed = directed, seed = seed)
    network <- mixcom_sample(whole, shared, seed = seed)
    fit <- function(...) quietly(mixcom_fit(network, true_k(whole$truth), ..., seed = seed))
    default <- fit()
    c(
      `paper's procedure` = score(fit(method = "paper", restarts = 10), network, overlap = FALSE),
      sapply(withr::with_seed(seed, peer_partitions(network)), score, network),
      default = score(default, network, overlap = FALSE),
      refined = score(default, network, overlap = FALSE, refine = TRUE)
    )
  }))
}))
lead <- scores[, "refined"] - pmax(scores[, "Leiden"], scores[, "Infomap"])
scores <- cbind(scores, `refined less the better peer` = lead)
scores <- rbind(scores, colMeans(scores))
direction <- ifelse(cells$directed, "directed", "undirected")
labels <- c(sprintf("%s, mu %s, shared %s", direction, cells$mu, cells$shared), "mean")

show_table(
  lapply(seq_along(labels), function(row) c(network = labels[row], number(scores[row, ], 3)))
)
