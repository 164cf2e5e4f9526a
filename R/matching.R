# Matching the modules of two answers one to one.

# The pairs of columns `i` of `x` and `j` of `y` that meet, with their product `x`.
cross_cells <- function(x, y) {
  cells_of(methods::as(Matrix::crossprod(x, y), "generalMatrix"))
}

# For each of `n_i` modules its partner among `n_j`, or NA, so that the pairs' `x` sum to most.
best_matching <- function(pairs, n_i, n_j) {
  partner <- rep(NA_integer_, n_i)
  if (length(pairs$x) == 0) {
    return(partner)
  }
  is_j <- rep(c(FALSE, TRUE), c(n_i, n_j))
  graph <- igraph::make_graph(rbind(pairs$i, n_i + pairs$j), n = length(is_j), directed = FALSE)
  # With whole weights, rounding cannot keep the Hungarian method from ending.
  weights <- if (all(pairs$x %% 1 == 0)) pairs$x else ceiling(pairs$x * 1e4)
  found <- igraph::max_bipartite_match(graph, is_j, weights)$matching[!is_j] - n_i
  partner[which(found > 0)] <- as.integer(found[which(found > 0)])
  partner
}
