# Which cuts of the tree of modules are levels: those that give the links between the modules their
# shortest description. vignette("models") has the method.

most_levels <- 4

# For each coarser level, the finest first: the `group` of each module, and the `gain` in nats.
coarser_levels <- function(fit, call) {
  if (fit$k < 3) {
    return(list())
  }
  graph <- between_modules(fit)
  if (sum(graph$x) == 0) {
    return(list())
  }
  tree <- module_tree(fit, call)
  cuts <- c(lapply(candidate_sizes(tree), module_groups, tree = tree), list(rep(1L, fit$k)))
  cuts <- lapply(cuts, cut_sums, graph)
  steps <- matrix(-Inf, length(cuts), length(cuts))
  for (fine in seq_len(length(cuts) - 1)) {
    coarser <- seq(fine + 1, length(cuts))
    steps[fine, coarser] <- vapply(cuts[coarser], step_score, 0, cuts[[fine]])
  }
  # A step must also say which of the cuts it ends at.
  steps <- steps - log(length(cuts))
  path <- best_path(steps, most_levels)
  lapply(seq_along(path)[-c(1, length(path))], function(at) {
    around <- path[at + -1:1]
    with <- steps[around[1], around[2]] + steps[around[2], around[3]]
    list(group = cuts[[path[at]]]$group, gain = with - steps[around[1], around[3]])
  })
}

# The numbers of groups to try, from all modules down: those where the tree has its widest gaps, and
# a geometric series. Modules with no link between them are never joined.
candidate_sizes <- function(tree) {
  k <- length(tree$order)
  least <- max(2, 1 + sum(tree$links == 0))
  if (k <= least) {
    return(k)
  }
  odds <- if (is.null(tree$links)) tree$height else tree$height / (1 - tree$height)
  gaps <- diff(log(odds[seq_len(k - least + 1)]))
  series <- least - 1 + round(exp(seq(0, log(k - least + 1), length.out = 30)))
  sort(unique(c(k, series, k - utils::head(order(-gaps), 20))), decreasing = TRUE)
}

# The links `x` from the nodes of main module `i` to those of another, `j`, as effective counts, and
# each module's sums of them, `out` and `into`.
between_modules <- function(fit) {
  pairs <- related_pairs(fit)
  module <- strongest_members(all_members(fit$links), fit)$module
  pairs <- pairs[which(module[pairs$from] != module[pairs$to]), ]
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
  total <- function(x, by = group) rowsum(c(x, numeric(max(group))), c(by, seq_len(max(group))))[, 1]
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
  parent <- coarse$group[match(seq_along(fine$links), fine$group)]
  within <- rowsum(cbind(fine$links, fine$exposure, fine$is_linked), parent)
  links <- coarse$links - within[, 1]
  exposure <- coarse$exposure - within[, 2]
  is_used <- links > 1e-9 & exposure > 0
  sizes <- within[within[, 3] > 0, 3]
  naming <- lfactorial(sum(sizes)) - sum(lfactorial(sizes)) - lfactorial(length(sizes)) +
    lchoose(sum(sizes) - 1, length(sizes) - 1) + if (length(sizes) > 1) log(sum(sizes)) else 0
  rates <- links[is_used] / exposure[is_used]
  sum(links[is_used] * log(rates) - log1p(links[is_used]) / 2) - naming
}

# The path of highest sum from the first row to the last, in at most this many steps.
best_path <- function(steps, most) {
  last <- nrow(steps)
  paths <- c(list(1L), vector("list", last - 1))
  scores <- c(0, rep(-Inf, last - 1))
  for (step in seq_len(most)) {
    longer <- scores + steps
    from <- max.col(t(longer), "first")
    better <- which(longer[cbind(from, seq_len(last))] > scores)
    paths[better] <- Map(c, paths[from[better]], better)
    scores[better] <- longer[cbind(from[better], better)]
  }
  paths[[last]]
}
