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

# The agreement from which a module counts as having come back.
same_module <- 0.5

# The match of each module of one table in each of the `others`, all given as slots: its `partner`
# there or 0, and their `agreement`, the correlation of their columns. Both are modules x others.
match_slots <- function(own, others, job) {
  matches <- engine_agreements(list(own = own, others = others), replace(job, "verbose", FALSE))
  lapply(matches, matrix, ncol = length(others))
}
