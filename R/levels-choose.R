# Which cuts of the tree of modules are levels: those that give what lies between the modules its
# shortest description. vignette("models") has the method.

most_levels <- 4

# For each coarser level, the finest first: the `group` of each module, and the `gain` in nats.
coarser_levels <- function(fit, call, tree = module_tree(fit, call)) {
  model <- if (fit$k >= 3) level_model(fit, call)
  if (is.null(model)) {
    return(list())
  }
  cuts <- c(lapply(candidate_sizes(tree), module_groups, tree = tree), list(rep(1L, fit$k)))
  cuts <- lapply(cuts, function(group) {
    c(model$sums(group), list(firsts = match(seq_len(max(group)), group)))
  })
  steps <- matrix(-Inf, length(cuts), length(cuts))
  for (fine in seq_len(length(cuts) - 1)) {
    coarser <- seq(fine + 1, length(cuts))
    steps[fine, coarser] <- vapply(cuts[coarser], model$step, 0, cuts[[fine]])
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

# The description length of putting `sizes` things in each of so many groups.
grouping_length <- function(sizes) {
  things <- sum(sizes)
  lfactorial(things) - sum(lfactorial(sizes)) - lfactorial(length(sizes)) +
    lchoose(things - 1, length(sizes) - 1) + if (length(sizes) > 1) log(things) else 0
}

# The group in a `coarse` cut of each group of a `fine` one.
enclosing <- function(coarse, fine) {
  coarse$group[fine$firsts]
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
