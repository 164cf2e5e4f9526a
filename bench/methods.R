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

# A matrix of genes x samples.
read_expression <- function(name) {
  table <- read_text_table(paste0(name, ".values.tsv"))
  array(as.numeric(unlist(table[-1])), dim(table[-1]), list(table[[1]], NULL))
}

# A set of board.tsv: an edge list, or a matrix of genes x samples.
read_set <- function(set) {
  if (set$kind == "expression") {
    return(read_expression(set$name))
  }
  edges <- read_edges(set$name)
  if (set$kind == "regulatory") {
    return(unique(data.frame(lapply(edges[c("from", "to")], toupper))))
  }
  is_weighted <- !is.null(edges$weight) && !startsWith(set$name, "apms")
  edges$weight <- if (is_weighted) as.numeric(edges$weight)
  edges
}

# The peers get each gene's 15 most correlated others.
nearest_genes <- function(r) {
  diag(r) <- -Inf
  nearest <- apply(r, 1, order, decreasing = TRUE)[1:15, ]
  data.frame(from = rep(rownames(r), each = 15), to = rownames(r)[nearest])
}

# Each gene's module, or 0, in a signed network at the power that WGCNA advises for one.
wgcna_modules <- function(x, threads = 1) {
  # It finds its own cor() only if it is attached.
  suppressMessages(withr::local_package("WGCNA"))
  WGCNA::blockwiseModules(
    t(x), power = 12, networkType = "signed", numericLabels = TRUE, nThreads = threads
  )$colors
}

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
