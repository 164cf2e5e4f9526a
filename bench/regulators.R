# Mixture networks of regulators and targets: the memberships, and held-out links.

source("bench/scores.R", local = TRUE)

networks <- c("trrust_human", "enets2", "yeast_tf_balaji", "signor_kinase")
read <- function(name) quietly(mixcom_network(read_edges(name)))

show_table(lapply(networks, function(name) {
  network <- read(name)
  fits <- lapply(1:3, function(seed) quietly(mixcom(network, seed = seed)))
  members <- lapply(fits, mixcom_memberships)
  placed <- sapply(members, function(x) length(unique(x$node)))
  auc <- function(model) {
    number(digits = 3, mean(sapply(1:3, function(seed) {
      expect <- function(links, pairs) predict(mixcom(links, model = model, seed = seed), pairs)
      link_auc(read_edges(name), expect, seed)
    })))
  }
  c(
    network = name, model = toString(unique(sapply(fits, `[[`, "model"))),
    k = toString(sapply(fits, `[[`, "k")),
    `least placed` = number(min(placed) / nrow(network$nodes), 2),
    `modules a node` = number(mean(sapply(members, nrow) / placed), 1),
    probable = number(mean(unlist(lapply(members, `[[`, "probability")) >= 0.5), 2),
    `link AUC, robust` = auc("robust"), `link AUC` = auc("auto")
  )
}))
