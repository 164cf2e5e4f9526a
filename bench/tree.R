# The tree of mixcom()'s modules, cut to the number of labels, as NMI. Means of 5 seeds.

cut_scores <- function(seed, network, truth) {
  withr::local_seed(seed)
  k <- true_k(truth)
  fit <- mixcom(network)
  coarse <- quietly(mixcom_coarsen(fit, min(k, fit$k)))
  placed <- mixcom_memberships(coarse)$node
  found <- list(
    Leiden = leiden_with(network, k),
    tree = mixcom_memberships(coarse, overlap = FALSE, format = "communities")
  )
  c(
    `modules found` = fit$k, sapply(found, score, truth),
    stats::setNames(
      sapply(found, score, truth[truth$node %in% placed, ]), paste0(names(found), ", placed nodes")
    )
  )
}

show_table(lapply(c("cora", "email_eu_core", "polbooks"), function(name) {
  truth <- read_truth(name)
  means <- rowMeans(sapply(1:5, cut_scores, read_network(name), truth))
  c(network = sprintf("%s, k = %d", name, true_k(truth)), number(means[1]), number(means[-1], 3))
}))
