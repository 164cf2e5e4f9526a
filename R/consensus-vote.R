# What a set of runs agrees on: the modules, their support and the memberships' probabilities.
# vignette("models") has the method.

# For each model:
# * `likeness`: the cosine from which two modules are the same one. Soft runs differ in k, so a
#   module of one may be two of another.
# * `share`: of the runs, those that must have a module.
# * `links`: what a module's leading node must have there. A chain with modules to spare leaves them
#   nearly empty, and those are alike too.
# * `say`: the runs' weight in a probability, beside that of the fit on all links. A robust run
#   drops a member that has lost a link or two, so more weight would understate the evidence.
vote_rules <- list(
  soft = c(likeness = 0.3, share = 0.5, links = 2, say = 0.2),
  robust = c(likeness = 0.6, share = 0.4, links = 0, say = 0.1)
)

# The engine's nodes x modules table of the modules that enough runs have, and at `least` so many,
# or else of the `k` that most have. A cell is the mean, over a module's runs, of what `value` makes
# of its links.
agreed_modules <- function(runs, options, least = 0, value = identity, job) {
  rule <- vote_rules[[options$model]]
  tables <- lapply(runs, `[[`, "links")
  vote <- engine_vote(list(runs = tables, likeness = rule[["likeness"]]), job)
  links <- side_by_side(tables)
  links@x <- value(links@x)
  means <- mean_by(links, vote$clusters, length(runs) * vote$support)
  is_used <- seq_len(ncol(means)) %in% cells_of(means)$j[means@x >= rule[["links"]]]
  support <- vote$support * is_used
  k <- options[["k"]] %||% max(least, sum(support >= rule[["share"]] - 1e-9))
  means[, utils::head(order(-support), k), drop = FALSE]
}

# For each group of a table's columns, their sum over its count. A column of group NA is dropped.
mean_by <- function(table, group, counts) {
  at <- which(!is.na(group))
  table %*% Matrix::sparseMatrix(
    at, group[at], x = 1 / counts[group[at]], dims = c(ncol(table), length(counts))
  )
}

# The fields `members`, `doubtful`, `support` and `runs` of a fit. `final` is the engine's table of
# the probabilities that all the links give, and each is averaged with that of the runs. Each node
# is listed in the module that it has in `listed`, if any.
judge_members <- function(final, runs, model, network, job, listed = NULL) {
  chances <- from_slots(final)
  k <- ncol(chances)
  support <- rep(NA_real_, k)
  if (length(runs) > 1 && k > 0) {
    members <- lapply(runs, `[[`, "members")
    match <- match_slots(final, members, job)
    is_back <- match$agreement >= same_module
    support <- rowMeans(is_back)
    firsts <- cumsum(c(0, vapply(runs, run_size, 0L)))
    module <- rep(NA_integer_, firsts[length(firsts)])
    module[(match$partner + firsts[col(is_back)])[is_back]] <- row(is_back)[is_back]
    votes <- mean_by(side_by_side(members), module, rowSums(is_back))
    own <- cells_of(chances)
    weight <- vote_rules[[model]][["say"]] * (support[own$j] > 0)
    chances@x <- (1 - weight) * own$x + weight * values_in(votes, own)
  }
  chances <- in_node_order(chances, network)
  cells <- cells_of(chances)
  kept <- if (is.null(listed)) FALSE else (listed[cells$i] == cells$j) %in% TRUE
  c(split_listed(chances, kept), list(support = support, runs = max(length(runs), 1L)))
}
