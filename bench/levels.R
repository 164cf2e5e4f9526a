# The levels of real networks, each method at its best one, and of planted and flat networks.

source("bench/scores.R", local = TRUE)
source("bench/methods.R", local = TRUE)

# Each gives a list of tables, with mixcom()'s own modules first.
by_level <- list(
  Louvain = function(network, seed) {
    graph <- weighted_graph(network)
    found <- igraph::cluster_louvain(graph)$memberships
    apply(found, 1, function(x) as_table(stats::setNames(x, igraph::V(graph)$name)))
  },
  Infomap = function(network, seed) {
    lapply(run_partition(weighted_graph(network), "infomap-levels", seed)$levels, as_table)
  },
  `mixcom_levels()` = function(network, seed) {
    lapply(mixcom_levels(quietly(mixcom(network, seed = seed))), mixcom_memberships)
  }
)

best_levels <- function(names, ..., aside = NULL) {
  scores <- lapply(stats::setNames(nm = names), function(name) {
    network <- read_weighted(name, ...)
    truth <- read_truth(name)
    of_seed <- function(seed) {
      all <- lapply(by_level, function(method) {
        vapply(withr::with_seed(seed, method(network, seed)), label_f1, 0, truth)
      })
      c(vapply(all, max, 0), `mixcom()` = all[["mixcom_levels()"]][[1]])
    }
    t(rowMeans(sapply(1:3, of_seed)))
  })
  show_scores(scores, 3, aside)
}
labelled <- c("karate", "dolphins", "football", "polbooks", "email_eu_core", "cora")
best_levels(c(labelled, paste0("facebook_", c(0, 414, 1684))), directed = FALSE)
aside <- c("dti_e", "house84", "news5")
bipartite <- c(
  "dti_gpcr", "diseasome", "tree_fungus", "zoo", "senate108_bills", "wiki63", "dblp_venue",
  "classic3", aside
)
best_levels(bipartite, type = "bipartite", aside = aside)
