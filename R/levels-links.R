# What the links between modules say of their levels.

link_level_model <- function(fit) {
  graph <- between_modules(fit)
  if (sum(graph$x) > 0) list(sums = function(group) cut_sums(group, graph), step = step_score)
}

# The links `x` from the nodes of main module `i` to those of another, `j`, as effective counts, and
# each module's sums of them, `out` and `into`.
between_modules <- function(fit) {
  pairs <- related_pairs(fit)
  module <- strongest_members(all_members(fit$links), fit)$module
  pairs <- keep_rows(pairs, module[pairs$from] != module[pairs$to])
  placed <- which(!is.na(module))
  is_in <- incidence(placed, module[placed], c(length(module), fit$k))
  by_node <- function(own, other) {
    Matrix::sparseMatrix(own, module[other], x = pairs$x, dims = dim(is_in))
  }
  tables <- list(by_node(pairs$from, pairs$to), by_node(pairs$to, pairs$from))
  sides <- 1
  if (!describe_fit(fit)$directed && fit$network$type != "bipartite") {
    tables <- list(tables[[1]] + tables[[2]])
    sides <- 2
  }
  # A node's links to one module come together, so each end adds its own excess of variance.
  own <- sum(pairs$x^2)
  variance <- max(sum(vapply(tables, node_scatter, 0, is_in)) - own, own, 1e-300)
  links <- Matrix::crossprod(is_in, tables[[1]]) / sides * sum(pairs$x) / variance
  # Where two modules' activities correlate by chance, all their genes do, so links come in clumps.
  if (is_nearest(fit$network)) links@x <- pmin(links@x, sqrt(links@x))
  c(cells_of(links), list(out = Matrix::rowSums(links), into = Matrix::colSums(links)))
}

# The sum of squares of a nodes x modules `table`, about what each node's total and the sums of its
# own module would give.
node_scatter <- function(table, is_in) {
  sums <- Matrix::crossprod(is_in, table)
  shares <- (is_in * Matrix::rowSums(table)) %*%
    Matrix::Diagonal(x = 1 / pmax(Matrix::rowSums(sums), 1e-300))
  sum(table^2) - 2 * sum(Matrix::crossprod(shares, table) * sums) +
    sum(Matrix::colSums(shares^2) * sums^2)
}

# For each group of a cut: the `links` between its modules, and their `exposure`.
cut_sums <- function(group, graph) {
  total <- function(x, by = group) group_sums(x, by, max(group))[, 1]
  is_inside <- group[graph$i] == group[graph$j]
  list(
    group = group, links = total(graph$x[is_inside], group[graph$i[is_inside]]),
    exposure = total(graph$out) * total(graph$into) - total(graph$out * graph$into),
    is_linked = total(graph$out + graph$into) > 0
  )
}

# The log-likelihood of the links that a `coarse` cut holds and a `fine` one does not, with a rate
# for each group, less the description length of those rates and of the grouping.
step_score <- function(coarse, fine) {
  sums <- cbind(fine$links, fine$exposure, fine$is_linked)
  within <- group_sums(sums, enclosing(coarse, fine), length(coarse$links))
  links <- coarse$links - within[, 1]
  exposure <- coarse$exposure - within[, 2]
  is_used <- links > 1e-9 & exposure > 0
  rates <- links[is_used] / exposure[is_used]
  sum(links[is_used] * log(rates) - log1p(links[is_used]) / 2) -
    grouping_length(within[within[, 3] > 0, 3])
}
