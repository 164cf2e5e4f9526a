# NMI with the labels of real networks. mixcom is given their number. Means of 3 seeds.

show_table(lapply(c("football", "polbooks", "email_eu_core", "cora"), function(name) {
  network <- read_network(name)
  truth <- read_truth(name)
  scores <- rowMeans(sapply(1:3, function(seed) {
    fit <- mixcom_fit(network, true_k(truth), seed = seed)
    c(
      sapply(withr::with_seed(seed, peer_partitions(network)), score, truth),
      default = score(fit, truth, overlap = FALSE),
      refined = score(fit, truth, overlap = FALSE, refine = TRUE)
    )
  }))
  c(network = sprintf("%s, k = %d", name, true_k(truth)), number(scores, 3))
}))
