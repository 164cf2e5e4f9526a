# Bipartite networks with labels for one side.

source("bench/scores.R", local = TRUE)
source("bench/methods.R", local = TRUE)

aside <- c("dti_e", "house84", "news5")
networks <- c(
  "dti_gpcr", "diseasome", "tree_fungus", "zoo", "senate108_bills", "wiki63", "dblp_venue",
  "classic3", aside
)
read <- function(name) {
  structure(read_weighted(name, type = "bipartite"), k = true_k(read_truth(name)))
}
scorer <- function(name, network) function(found) label_f1(found, read_truth(name))
told <- function(network, seed) {
  mixcom_memberships(quietly(mixcom(network, attr(network, "k"), seed = seed)))
}
compared <- c(methods[names(methods) != "MCL"], `with the true k` = told)
show_scores(score_methods(networks, read, scorer, compared), 3, aside)

cells <- readRDS(data_file("pbmc_facs.rds"))
types <- data.frame(node = rownames(cells$counts), module = as.character(cells$labels))
show_scores(digits = 3, score_methods(
  "pbmc_facs", function(name) mixcom_network(cells$counts),
  function(name, network) function(found) label_f1(found, types), methods[c("Leiden", "mixcom()")]
))
