# Testing modules in tables of genes x samples, by permuting genes and samples.

# As test_links(), with each module's mean `correlation` in each table.
test_profiles <- function(profiles, members, fit, permutations) {
  profiles <- lapply(profiles, log_profiles)
  ids <- fit$network$nodes$node
  genes <- lapply(split(ids[members$node], factor(members$module, seq_len(fit$k))), unique)
  preserved <- lapply(profiles, test_preserved, genes, permutations)
  group <- rep(seq_along(profiles), vapply(profiles, ncol, 0L))
  groups <- cbind(group, replicate(permutations, sample(group)))
  p_change <- function(own) {
    own <- Reduce(intersect, lapply(profiles, function(x) rownames(varying_rows(x, own))))
    if (length(own) < 2 || length(profiles) < 2) {
      return(NA_real_)
    }
    # Scaling each group apart would shrink its extreme samples, and make the test too eager.
    centred <- function(x) as.matrix(x[own, ]) - Matrix::rowMeans(x[own, ], na.rm = TRUE)
    x <- standard_rows(do.call(cbind, lapply(profiles, centred)))
    z <- vapply(seq_along(profiles), FUN.VALUE = numeric(ncol(groups)), function(at) {
      atanh(pmin(permuted_correlations(x, 1 * (groups == at)), 1 - 1e-9))
    })
    shares <- proportions(tabulate(group))
    spreads <- (z - c(z %*% shares))^2 %*% shares
    mean(spreads >= spreads[1] - 1e-12, na.rm = TRUE)
  }
  c(do.call(rbind, unname(preserved)), list(p_change = unname(vapply(genes, p_change, 0))))
}

# standard_rows() of those of the `genes` that a table has, and that vary there.
varying_rows <- function(x, genes) {
  x <- standard_rows(x[intersect(genes, rownames(x)), , drop = FALSE])
  x[rowSums(x != 0) > 0, , drop = FALSE]
}

# The mean correlation of some standard rows, from the squared length of their sum.
mean_correlation <- function(square, size) {
  ifelse(size > 1 & !is.na(square), (square - size) / (size * (size - 1)), NA_real_)
}

# The mean correlation of the rows of `x` in each of some groups of its columns. `chosen` has a
# column for each group, with a 1 for each sample in it.
permuted_correlations <- function(x, chosen) {
  samples <- sum(chosen[, 1])
  sums <- x %*% chosen
  squares <- x^2 %*% chosen - sums^2 / samples
  scales <- ifelse(squares > 1e-9, 1 / sqrt(abs(squares)), 0)
  totals <- crossprod(x, scales) * chosen
  square <- colSums(totals^2) - colSums(totals)^2 / samples
  size <- colSums(scales > 0)
  pmax((square - size) / (size * (size - 1)), 1e-9 - 1)
}

# Each set's mean correlation, and the share of random sets of its size that reach it.
test_preserved <- function(x, genes, permutations) {
  rows <- lapply(genes, varying_rows, x = x)
  sizes <- vapply(rows, nrow, 0L)
  correlation <- mean_correlation(vapply(rows, function(own) sum(colSums(own)^2), 0), sizes)
  # The first so many genes of one random order are a set of each size.
  drawn <- sample(rownames(x), min(nrow(x), max(2 * sizes, 2e7 %/% ncol(x))))
  pool <- varying_rows(x, union(drawn, rownames(rows[[which.max(sizes)]])))
  steps <- sort(unique(sizes[sizes > 0]))
  step <- findInterval(seq_len(max(sizes)) - 1, steps)
  chance <- replicate(permutations, {
    sums <- rowsum(pool[sample(nrow(pool), max(sizes)), , drop = FALSE], step)
    squares <- rowSums((lower.tri(diag(length(steps)), diag = TRUE) %*% sums)^2)
    mean_correlation(squares[match(sizes, steps)], sizes)
  })
  reached <- rowSums(matrix(chance, length(sizes)) >= correlation - 1e-12)
  data.frame(p_value = (1 + reached) / (1 + permutations), correlation, row.names = NULL)
}
