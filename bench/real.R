# Real networks with no settings: known complexes, labels, and agreement between seeds.

source("bench/scores.R", local = TRUE)

as_table <- function(groups) data.frame(node = groups$names, module = groups$membership)
methods <- list(
  Leiden = function(network, graph) {
    as_table(igraph::cluster_leiden(graph, "modularity", n_iterations = 10))
  },
  Infomap = function(network, graph) as_table(igraph::cluster_infomap(graph)),
  `mixcom()` = function(network, graph) mixcom_memberships(quietly(mixcom(network)))
)

# A row for each network and one for their mean, with each method's mean scores over 3 seeds.
score_table <- function(names, score, digits) {
  scores <- lapply(stats::setNames(nm = names), function(name) {
    edges <- read_edges(name)
    edges$weight <- if (!is.null(edges$weight)) as.numeric(edges$weight)
    network <- quietly(mixcom_network(edges, directed = startsWith(name, "apms")))
    graph <- igraph::simplify(igraph::graph_from_data_frame(edges, directed = FALSE))
    do.call(cbind, lapply(methods, function(method) {
      run <- function(seed) score(withr::with_seed(seed, method(network, graph)), read_truth(name))
      colMeans(do.call(rbind, lapply(1:3, run)))
    }))
  })
  scores$mean <- Reduce(`+`, scores) / length(scores)
  cells <- function(x) apply(number(x, digits), 2, paste, collapse = " / ")
  show_table(Map(function(name, x) c(network = name, cells(x)), names(scores), scores))
}

proteins <- c("ppi_collins2007", "ppi_krogan2006_core", "ppi_gavin2006", "ppi_biogrid")
score_table(c(proteins, "apms_gavin2006"), complex_scores, 2)
labelled <- c("karate", "dolphins", "football", "polbooks", "email_eu_core", "cora")
score_table(c(labelled, paste0("facebook_", c(0, 414, 1684))), label_f1, 3)

show_table(lapply(c("trrust_human", "ppi_krogan2006_core"), function(name) {
  path <- data_file(paste0(name, ".edges.tsv"))
  fits <- lapply(1:5, function(seed) {
    quietly(mixcom(path, directed = name %in% directed_networks, seed = seed))
  })
  agreement <- function(index) {
    number(mean(utils::combn(5, 2, function(at) score(fits[[at[1]]], fits[[at[2]]], index))), 2)
  }
  k <- toString(sapply(fits, `[[`, "k"))
  c(network = name, k = k, NMI = agreement("nmi_max"), `best-match F1` = agreement("f1"))
}))
