# Testing the modules for high or low numbers, such as fold changes.

node_numbers <- function(ids, values, name, call) {
  ids <- as_labels(ids, "The ids of the numbers", call)
  if (anyDuplicated(ids[!is.na(values)], NA) > 0) {
    inform_mixcom("Where an id has several numbers, the first is used.")
  }
  structure(list(ids = ids, values = values, name = name), class = "node_numbers")
}

# A row for each module that has a number, by the rank-sum test against all other `labels`.
test_numbers <- function(numbers, members, labels, k, call) {
  known <- !is.na(numbers$values)
  values <- numbers$values[known][match(seq_along(labels), match_ids(numbers$ids[known], labels))]
  if (length(unique(values[!is.na(values)])) < 2) {
    stop_mixcom(
      "The tested nodes must have at least two different numbers. They include: {preview(labels)}",
      call
    )
  }
  if (anyNA(values)) {
    inform_mixcom(
      "Left out {big_number(sum(is.na(values)))} of {counted(length(labels), 'node')} that have no
       number."
    )
  }
  labels <- labels[!is.na(values)]
  values <- values[!is.na(values)]
  at <- match(members$node, labels)
  genes <- lapply(split(at, factor(members$module, seq_len(k))), function(x) unique(x[!is.na(x)]))
  genes <- genes[lengths(genes) > 0 & lengths(genes) < length(values)]
  test <- rank_sums(genes, values)
  side <- ifelse(test$auc >= 0.5, 1, -1)
  # Unlike the median, the middle rank parts two values that many nodes have.
  sides <- sign(rank(values) - (length(values) + 1) / 2)
  hits <- Map(function(own, side) own[sides[own] == side], genes, side)
  term <- paste(ifelse(side > 0, "high", "low"), numbers$name, recycle0 = TRUE)
  term_size <- ifelse(side > 0, sum(sides > 0), sum(sides < 0))
  data.frame(
    module = as.integer(names(genes)), term, description = term, count = lengths(hits),
    module_size = lengths(genes), term_size, universe_size = rep(length(values), length(genes)),
    fold = lengths(hits) / lengths(genes) / pmax(term_size, 1) * length(values),
    p_value = test$p_value, p_adjust = test$p_value,
    genes = vapply(hits, function(own) paste(labels[own], collapse = ", "), ""),
    median = vapply(genes, function(own) stats::median(values[own]), 0), auc = test$auc,
    row.names = NULL
  )
}

# Wilcoxon's test in its normal form, for all sets from one ranking.
rank_sums <- function(sets, values) {
  n <- as.double(length(values))
  ranks <- rank(values)
  size <- lengths(sets, use.names = FALSE)
  excess <- vapply(sets, function(own) sum(ranks[own]), 0, USE.NAMES = FALSE) - size * (n + 1) / 2
  z <- pmax(abs(excess) - 0.5, 0) / sqrt(size * (n - size) / n * stats::var(ranks))
  list(auc = 0.5 + excess / (size * (n - size)), p_value = 2 * stats::pnorm(-z))
}
