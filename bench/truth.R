# NMI with the labels of real networks. Means of 3 seeds.

show_table(lapply(c("football", "polbooks", "email_eu_core", "cora"), function(name) {
  truth <- read_truth(name)
  scores <- rowMeans(sapply(1:3, partition_scores, network = read_network(name), truth = truth))
  c(network = sprintf("%s, k = %d", name, true_k(truth)), number(scores, 3))
}))
