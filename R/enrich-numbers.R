# Testing the modules for high or low numbers, such as fold changes.

# An annotation that is a column of the nodes' data or a table's path becomes that table. One of
# numbers becomes their `ids`, `values` and `name`, with the class `node_numbers`.
own_annotation <- function(x, network, call) {
  if (is.numeric(x) && !is.null(names(x))) {
    return(node_numbers(names(x), as.vector(x), "values", call))
  }
  if (rlang::is_string(x) && x %in% names(network[["node_data"]])) {
    values <- network$node_data[[x]]
    ids <- network$nodes$node
    return(if (is.numeric(values)) node_numbers(ids, values, x, call) else split(ids, values))
  }
  if (is_table_path(x, call)) x <- read_annotation_table(x, call)
  # Whole numbers in a table may be the names of terms.
  at <- if (is.data.frame(x) && ncol(x) == 2) which(vapply(x, has_fractions, TRUE))
  if (length(at) == 1) node_numbers(x[[3 - at]], x[[at]], names(x)[at], call) else x
}

node_numbers <- function(ids, values, name, call) {
  ids <- as_labels(ids, "The ids of the numbers", call)
  if (anyDuplicated(ids[!is.na(values)], NA) > 0) {
    inform_mixcom("Where an id has several numbers, the first is used.")
  }
  structure(list(ids = ids, values = values, name = name), class = "node_numbers")
}

# A GMT file has more than two fields on some line.
is_table_path <- function(x, call) {
  is_file <- rlang::is_string(x) && file.exists(x) && !grepl("[.]gmt([.]\\w+)?$", tolower(x))
  is_file && all(read_grid(x, "\t", call, comment = "#")$width <= 2)
}

# A header is harmless among sets, where it matches no node. Above numbers it is their name.
read_annotation_table <- function(path, call) {
  table <- read_plain_table(path, call, ids = 2, has_header = FALSE)
  for (at in seq_along(table)) {
    is_headed <- is.character(as_numbers_if_all(table[[at]][1]))
    numbers <- as_numbers_if_all(if (is_headed) table[[at]][-1] else table[[at]])
    if (has_fractions(numbers)) {
      names(table)[at] <- if (is_headed) table[[at]][1] else "values"
      return(replace(if (is_headed) table[-1, , drop = FALSE] else table, at, list(numbers)))
    }
  }
  table
}

has_fractions <- function(x) {
  is.double(x) && !is.object(x) && any(x != round(x), na.rm = TRUE)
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
  sides <- sign(values - stats::median(values))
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
