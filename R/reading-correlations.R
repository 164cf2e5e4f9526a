# A table of correlations, whose samples are not at hand. A block of it tells what noise would give.

# The correlations among a spread of the nodes, with the table's `unit` as an attribute. NULL unless
# the table is of correlations: with some below 0, no negative eigenvalue, and an even diagonal.
correlation_block <- function(table) {
  is_listed <- table$layout == "listed" && table$is_one_kind
  has_both_signs <- table$sorted[1] < 0 && bulk(table$sorted)[2] > 0
  if (!(is_listed || table$layout == "symmetric") || !has_both_signs) {
    return(NULL)
  }
  at <- unique(spread(table$nodes, 300))
  block <- if (is_listed) sample_block(table$network[[table$source]]) else table$values[at, at]
  is_used <- rowSums(!is.na(block)) > 1
  block <- unname(block[is_used, is_used, drop = FALSE])
  own <- sort(diag(block)[which(diag(block) > 0)])
  is_even <- length(own) == 0 || diff(bulk(own)) <= bars$few * own[1]
  if (!is_even || !may_be_scores(table$sorted) || negative_depth(block) > bars$depth) {
    return(NULL)
  }
  block[is.na(block) | diag(nrow(block)) == 1] <- 0
  # Without its diagonal, the least eigenvalue of a correlation matrix is at or above -1.
  lowest <- function() min(eigen(block, symmetric = TRUE, only.values = TRUE)$values)
  unit <- if (length(own) > 0) stats::median(own) else max(-lowest(), abs(block))
  structure(block / unit + diag(nrow(block)), unit = unit)
}

correlation_reading <- function(table, wish, job) {
  if (table$layout == "listed") {
    is_first <- !duplicated(unordered_key(table$pairs, table$network))
    table$pairs <- lapply(table$pairs, `[`, is_first)
    table$values <- table$values[is_first]
  }
  options <- list(count = neighbours$candidates, unit = attr(table$block, "unit"))
  found <- list2DF(engine_nearest_in_table(table, options, job))
  noise <- noise_of(table$block)
  df <- max(noise$samples - 2, 1)
  t <- found$r * sqrt(df / pmax(1 - found$r^2, 1e-12))
  found$chance <- (table$nodes - 1) * stats::pt(t, df, lower.tail = FALSE)
  reading <- neighbour_reading(found, table$nodes, wish, job)
  reading$reason <- sprintf(
    "the weights are correlations, as of about %s, and %s",
    counted(round(noise$samples), "sample"), reading$reason
  )
  c(reading, list(evidence = "strength", doubts = correlation_doubts(table$block, noise)))
}

# The number of `samples` whose noise would give what is `left` of the correlations, once a `share`
# is taken off: the components that lie beyond the Marchenko-Pastur edge of all later ones.
noise_of <- function(block) {
  spectrum <- eigen(block, symmetric = TRUE)
  values <- spectrum$values
  later <- function(x) rev(cumsum(rev(x))) / rev(seq_along(x))
  ratio <- pmax(later(values^2) / later(values)^2 - 1, 1e-9)
  edge <- later(values) * (1 + sqrt(ratio))^2
  tried <- seq_len(sum(values > bars$few * mean(values)) %/% 2)
  signals <- seq_len(max(0, which(values[tried] > edge[tried + 1])))
  vectors <- spectrum$vectors[, signals, drop = FALSE]
  first <- length(signals) + 1
  list(
    samples = (nrow(block) - length(signals)) / ratio[first] + first,
    share = sum(values[signals]) / nrow(block),
    left = (block - vectors %*% (t(vectors) * values[signals]))[upper.tri(block)]
  )
}

# The `loadings` of a block's first component, and whether it `is_dominant`: twice the second.
leading_factor <- function(block) {
  spectrum <- eigen(block, symmetric = TRUE)
  list(
    loadings = spectrum$vectors[, 1] * sqrt(abs(spectrum$values[1])),
    is_dominant = isTRUE(spectrum$values[1] > 2 * spectrum$values[2])
  )
}

# Only the samples could tell these from modules.
correlation_doubts <- function(block, noise) {
  leading <- leading_factor(block)
  # In normal noise the steps between these quantiles are as 0.88 to 1 to 1.
  steps <- diff(stats::quantile(noise$left, c(0.001, 0.05, 0.5, 0.95), names = FALSE))
  is_noise <- noise$share < 0.2 && length(noise$left) >= 1000
  cause <- if (is_noise && max(steps / steps[2] / c(1.5, 1, 1.2)) > 1) {
    "are skewed or have long tails, as those of unlogged values and sparse counts do"
  } else if (leading$is_dominant && stats::median(leading$loadings^2) * noise$samples > 4) {
    "mostly follow one pattern, as they do with an outlying sample or a batch effect"
  }
  if (!is.null(cause)) {
    paste0(
      "The correlations ", cause, ", so some modules may be noise. Give the table of genes x ",
      "samples itself, with `evidence = \"profiles\"`."
    )
  }
}
