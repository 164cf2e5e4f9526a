# Scores against known complexes and labels. Both arguments are tables of `node` and `module`.

# A found x true matrix of the nodes in common, with the sizes of the sets that have `least` nodes.
set_overlaps <- function(found, truth, least = 1) {
  nodes <- union(found$node, truth$node)
  sets <- lapply(list(found, truth), function(table) {
    table <- unique(table[c("node", "module")])
    sets <- Matrix::sparseMatrix(
      match(table$node, nodes), as.integer(factor(table$module)),
      x = 1, dims = c(length(nodes), length(unique(table$module)))
    )
    sets[, Matrix::colSums(sets) >= least, drop = FALSE]
  })
  list(
    common = as.matrix(Matrix::crossprod(sets[[1]], sets[[2]])),
    found = Matrix::colSums(sets[[1]]), true = Matrix::colSums(sets[[2]])
  )
}

# The composite of Nepusz, Yu and Paccanaro (2012): the fraction of complexes matched, the geometric
# accuracy, and the maximum matching ratio. `f` joins that fraction with the modules' precision.
complex_scores <- function(found, truth) {
  sets <- set_overlaps(found, truth, 3)
  common <- sets$common
  overlap <- common^2 / outer(sets$found, sets$true)
  recall <- mean(colSums(overlap > 0.25) > 0)
  precision <- mean(rowSums(overlap > 0.25) > 0)
  sensitivity <- sum(apply(common, 2, max)) / sum(sets$true)
  accuracy <- sqrt(sensitivity * sum(apply(common, 1, max)) / sum(common))
  close <- unname(round(1e4 * overlap) * (overlap > 0.2))
  graph <- igraph::graph_from_incidence_matrix(close, weighted = TRUE)
  ratio <- igraph::max_bipartite_match(graph, eps = 0.5)$matching_weight / 1e4 / ncol(common)
  c(composite = recall + accuracy + ratio, f = 2 / (1 / recall + 1 / precision))
}

# Each set's best F1 with one of the other side, weighted by size, over the labelled nodes.
label_f1 <- function(found, truth) {
  sets <- set_overlaps(found[found$node %in% truth$node, ], truth)
  f1 <- 2 * sets$common / outer(sets$found, sets$true, "+")
  mean(c(
    stats::weighted.mean(apply(f1, 1, max), sets$found),
    stats::weighted.mean(apply(f1, 2, max), sets$true)
  ))
}

# F over the pairs of labelled nodes that share a module.
pair_f <- function(found, truth) {
  nodes <- unique(truth$node)
  together <- lapply(list(found[found$node %in% nodes, ], truth), function(table) {
    module <- as.integer(factor(table$module))
    dims <- c(length(nodes), max(module, 1))
    sets <- Matrix::sparseMatrix(match(table$node, nodes), module, x = 1, dims = dims)
    Matrix::triu(Matrix::tcrossprod(sets), 1) > 0
  })
  2 * sum(together[[1]] & together[[2]]) / (sum(together[[1]]) + sum(together[[2]]))
}
