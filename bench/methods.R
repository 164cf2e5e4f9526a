# The peers of mixcom(), each with no settings, on lists of real networks.

read_weighted <- function(name, ...) {
  edges <- read_edges(name)
  edges$weight <- if (!is.null(edges$weight)) as.numeric(edges$weight)
  quietly(mixcom_network(edges, ...))
}

weighted_graph <- function(network) {
  a <- network$adjacency
  cells <- Matrix::summary(a)
  edges <- data.frame(from = rownames(a)[cells$i], to = colnames(a)[cells$j], weight = cells$x)
  igraph::simplify(igraph::graph_from_data_frame(edges, directed = FALSE))
}

as_table <- function(modules) data.frame(node = names(modules), module = as.integer(modules))

# Each gives a table of `node` and `module`.
methods <- list(
  Leiden = function(network, seed) {
    found <- igraph::cluster_leiden(weighted_graph(network), "modularity", n_iterations = 10)
    as_table(igraph::membership(found))
  },
  Barber = function(network, seed) as_table(directed_modularity(network, seed)),
  Infomap = function(network, seed) {
    as_table(run_partition(weighted_graph(network), "infomap", seed)$levels[[1]])
  },
  MCL = function(network, seed) as_table(run_mcl(weighted_graph(network))$levels[[1]])
)

# A row for each network, and for their mean. Those that were set `aside` also get a mean apart.
show_scores <- function(scores, digits, aside = NULL) {
  mean_of <- function(x) Reduce(`+`, x) / length(x)
  is_aside <- names(scores) %in% aside
  names(scores)[is_aside] <- paste(names(scores)[is_aside], "(set aside)")
  apart <- if (length(aside) > 1) list(`mean of those set aside` = mean_of(scores[is_aside]))
  scores <- c(scores, apart, list(mean = mean_of(scores)))
  cells <- function(x) apply(number(x, digits), 2, paste, collapse = " / ")
  show_table(Map(function(name, x) c(network = name, cells(x)), names(scores), scores))
}
