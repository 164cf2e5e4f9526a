# NMI on samples of noisy LFR networks. Means of 3 networks.

cells <- expand.grid(shared = types, mu = c(0.5, 0.6), directed = c(FALSE, TRUE))

scores <- t(mapply(cells$shared, cells$mu, cells$directed, FUN = function(shared, mu, directed) {
  rowMeans(sapply(1:3, function(seed) {
    whole <- mixcom_benchmark("lfr", mu = mu, directed = directed, seed = seed)
    network <- mixcom_sample(whole, shared, seed = seed)
    k <- true_k(whole$truth)
    paper <- quietly(mixcom_fit(network, k, method = "paper", restarts = 10, seed = seed))
    c(
      partition_scores(network, network$truth, seed),
      `paper's procedure, k` = score(paper, network, overlap = FALSE)
    )
  }))
}))
scores <- rbind(scores, colMeans(scores))
direction <- ifelse(cells$directed, "directed", "undirected")
labels <- c(sprintf("%s, mu %s, shared %s", direction, cells$mu, cells$shared), "mean")

show_table(
  lapply(seq_along(labels), function(row) c(network = labels[row], number(scores[row, ], 3)))
)
