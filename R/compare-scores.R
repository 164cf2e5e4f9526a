# Scores of agreement. They visit only the pairs of modules that meet, so thousands are no burden.

# The pairs `i`, `j` with `common` nodes, the modules' sizes `x` and `y`, and the `n` nodes.
module_pairs <- function(x, y) {
  cells <- cross_cells(x, y)
  list(i = cells$i, j = cells$j, common = cells$x, x = diff(x@p), y = diff(y@p), n = nrow(x))
}

# -p log p.
surprise <- function(count, n) {
  ifelse(count > 0, -count / n * log(count / n), 0)
}

# The largest of `values` in each group, or 0.
group_max <- function(values, group, groups) {
  best <- numeric(groups)
  increasing <- order(values)
  best[group[increasing]] <- values[increasing]
  best
}

partition_nmi <- function(pairs) {
  apart <- sum(surprise(c(pairs$x, pairs$y), pairs$n))
  if (apart == 0) 1 else 2 * (apart - sum(surprise(pairs$common, pairs$n))) / apart
}

# Each module is a yes-or-no variable, explained by the one module of the other side that tells most
# about it, provided that it resembles the module and not its complement.
cover_nmi <- function(pairs) {
  pairs <- with_large_pairs(pairs)
  h <- function(count) surprise(count, pairs$n)
  entropy <- lapply(pairs[c("x", "y")], function(size) h(size) + h(pairs$n - size))
  x <- pairs$x[pairs$i]
  y <- pairs$y[pairs$j]
  agree <- h(pairs$common) + h(pairs$n - x - y + pairs$common)
  differ <- h(x - pairs$common) + h(y - pairs$common)
  mutual <- (entropy$x[pairs$i] + entropy$y[pairs$j] - agree - differ) * (agree >= differ)
  explained <- list(
    x = group_max(mutual, pairs$i, length(pairs$x)), y = group_max(mutual, pairs$j, length(pairs$y))
  )
  # A module of all the nodes has no entropy. It is explained only by another such.
  both_full <- any(pairs$common == pairs$n)
  share <- function(part, whole) ifelse(whole > 0, part / whole, both_full)
  data.frame(
    nmi_lfk = mean(mapply(function(part, whole) mean(share(part, whole)), explained, entropy)),
    nmi_max = as.double(share(sum(unlist(explained)) / 2, max(sum(entropy$x), sum(entropy$y))))
  )
}

# Two modules that do not meet can pass that proviso only if they hold over half of the nodes.
with_large_pairs <- function(pairs) {
  large <- lapply(pairs[c("x", "y")], function(size) which(size > pairs$n / 4))
  extra <- rbind(
    expand.grid(i = large$x, j = seq_along(pairs$y)),
    expand.grid(i = seq_along(pairs$x), j = large$y)
  )
  key <- function(table) pair_key(table$i, table$j, length(pairs$x))
  extra <- extra[!key(extra) %in% key(pairs), ]
  pairs[c("i", "j", "common")] <- list(
    c(pairs$i, extra$i), c(pairs$j, extra$j), c(pairs$common, numeric(nrow(extra)))
  )
  pairs
}

best_match_f1 <- function(pairs) {
  f1 <- 2 * pairs$common / (pairs$x[pairs$i] + pairs$y[pairs$j])
  mean(
    c(mean(group_max(f1, pairs$i, length(pairs$x))), mean(group_max(f1, pairs$j, length(pairs$y))))
  )
}

fraction_correct <- function(x, y, pairs, call) {
  partner <- best_matching(list(i = pairs$i, j = pairs$j, x = pairs$common), ncol(x), ncol(y), call)
  matched <- which(partner > 0)
  right <- Matrix::rowSums(x[, matched, drop = FALSE] * y[, partner[matched], drop = FALSE])
  mean(right == Matrix::rowSums(x) & right == Matrix::rowSums(y))
}
