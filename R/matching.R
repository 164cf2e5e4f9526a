# Matching the modules of two answers one to one.

# The pairs of columns `i` of `x` and `j` of `y` that meet, with their product `x`.
cross_cells <- function(x, y) {
  cells_of(methods::as(Matrix::crossprod(x, y), "generalMatrix"))
}

# For each of `n_i` modules its partner among `n_j`, or NA, so that the pairs' `x` sum to most.
best_matching <- function(pairs, n_i, n_j, call) {
  weights <- Matrix::sparseMatrix(pairs$i, pairs$j, x = pairs$x, dims = c(n_i, n_j))
  job <- new_job("Matching modules", call, verbose = FALSE)
  partner <- engine_matching(list(weights = engine_slots(weights)), job)$partners
  replace(partner, partner > n_j, NA)
}
