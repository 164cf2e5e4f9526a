# Predicting the scores of a screen.

predict_scores <- function(fit, newdata, n, call) {
  network <- fit$network
  pairs <- if (!is.null(newdata)) gene_pairs(newdata, fit, call)
  job <- new_job("Predicting", call)
  scores <- score_matrix(network, job)
  pairs <- pairs %||% unmeasured_pairs(scores, network)
  options <- list(scores = scores, genes = nrow(scores), pairs = lapply(pairs, `-`, 1L))
  expected <- engine_expected_scores(options, job)$scores
  if (!is.null(newdata)) {
    return(expected)
  }
  top <- utils::head(order(-abs(expected)), n)
  labels <- network$nodes$node
  data.frame(from = labels[pairs$from[top]], to = labels[pairs$to[top]], score = expected[top])
}

# Where no gene is both a query and an array, nothing says how two queries would interact.
unmeasured_pairs <- function(scores, network) {
  at <- which(is.na(scores) & upper.tri(scores), arr.ind = TRUE)
  pairs <- list(from = at[, 1], to = at[, 2])
  role <- network$nodes$role
  is_known <- network$type != "bipartite" | role[pairs$from] != role[pairs$to]
  lapply(pairs, `[`, is_known)
}

# A pair of genes may be given either way round, and need not be a cell of a tied design.
gene_pairs <- function(table, fit, call) {
  network <- fit$network
  network$directed <- FALSE
  if (network$type != "bipartite") {
    network$nodes$row <- network$nodes$col <- seq_len(nrow(network$nodes))
  }
  pairs <- find_pairs(table, network, "newdata", call)
  outside <- which(is.na(pairs$from + pairs$to))
  if (length(outside) > 0) {
    stop_mixcom("Pair {outside[1]} of {.arg newdata} is not of a query and an array.", call)
  }
  pairs
}
