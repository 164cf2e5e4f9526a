# The weights of a network as the engine takes them: the `values`, their `layout` among the `nodes`,
# and whether the table `is_complete`.

# A table with this share of all its pairs says nothing by which pairs it has.
complete_share <- 0.9

# The table of a network's `pairs` and their weights `x`.
weight_table <- function(network, pairs) {
  pairs <- keep_rows(pairs, pairs$from != pairs$to & !is.na(pairs$x))
  is_listed <- tabulate(pairs$from, nrow(network$nodes)) > 0 |
    tabulate(pairs$to, nrow(network$nodes)) > 0
  possible <- max(count_measured_pairs(network, is_listed), 1)
  # Counting them exactly would take long, and matters only if they are many.
  listed <- nrow(pairs)
  if (listed > possible / 20 && network$type != "bipartite") {
    listed <- sum(!duplicated(unordered_key(pairs, network)))
  }
  list(
    layout = "listed", nodes = nrow(network$nodes), values = pairs$x, size = nrow(pairs),
    sorted = sort(sample_values(pairs$x)), pairs = list(from = pairs$from - 1L, to = pairs$to - 1L),
    is_two_mode = network$type == "bipartite",
    density = listed / possible, is_complete = listed >= complete_share * possible,
    # A list of all pairs, each once, leaves its first node only a row and its last only a column.
    is_one_kind = listed == nrow(pairs) && listed >= complete_share * choose(sum(is_listed), 2)
  )
}

# The pairs with the weights that were given: those of a table beside the links, or else the links'
# own.
weighted_pairs <- function(network) {
  table <- network[["confidence"]] %||% network[["values"]]
  if (is.null(table)) linked_pairs(network) else listed_pairs(network, table)
}

# `table` goes by the nodes' names.
listed_pairs <- function(network, table) {
  cells <- cells_of(table)
  list2DF(list(
    from = nodes_named(network, rownames(table), "row")[cells$i],
    to = nodes_named(network, colnames(table), "col")[cells$j], x = cells$x
  ))
}

# Link ends (see as_link_ends()) for nodes by their numbers.
node_ends <- function(network, nodes) {
  used <- unique(nodes)
  list(labels = network$nodes$node[used], index = match(nodes, used))
}

# The same nodes, with these `pairs` as their links. A pair that is listed both ways without
# direction has the mean of its weights.
relink <- function(network, pairs, weights, call, as_one_kind = FALSE) {
  how <- list(
    type = if (network$type == "bipartite") "bipartite" else "auto", directed = network$directed,
    rows = rownames(network$adjacency), cols = colnames(network$adjacency),
    signed = FALSE, call = call
  )
  if (as_one_kind) {
    how[c("directed", "rows", "cols")] <- list(FALSE, network$nodes$node, network$nodes$node)
  }
  ends <- lapply(pairs[c("from", "to")], function(at) node_ends(network, at))
  weights <- rep_len(as.double(weights), length(pairs$from))
  if (!how$directed) {
    key <- unordered_key(pairs, network)
    first <- match(key, key)
    weights <- weights / tabulate(first)[first]
  }
  result <- network_from_links(ends$from, ends$to, weights, how, network$nodes$node)
  if (!as_one_kind) {
    result$nodes <- network$nodes
    result$unmeasured <- network[["unmeasured"]]
  }
  result$truth <- network[["truth"]]
  result
}

# A `dist`, or a matrix of similarities or distances, as a network that has no links yet. Its table
# is used where it lies: as a sparse matrix it would take several times the memory and the time.
# NULL for any other input.
dense_network <- function(x, options, evidence, call) {
  is_dist <- inherits(x, "dist")
  is_plain <- all(names(options) %in% c("signed", "type", "directed"))
  if (!is_dist && !(is_plain && is_similarity_matrix(x, evidence))) {
    return(NULL)
  }
  if (!is_plain) {
    stop_mixcom("A {.cls dist} takes no options for reading. Use {.code as.matrix(x)}.", call)
  }
  network_with_table(x, options, call)
}

network_with_table <- function(x, options, call) {
  is_dist <- inherits(x, "dist")
  labels <- if (is_dist) rep(list(attr(x, "Labels")), 2) else dimnames(x)
  size <- if (is_dist) rep(attr(x, "Size"), 2) else dim(x)
  sorted <- sort(sample_values(x))
  if (length(sorted) == 0) {
    stop_mixcom("{.arg x} has a distance for no pair, so it has no modules.", call)
  }
  is_symmetric <- is_dist || seems_symmetric(x)
  options[c("signed", "directed")] <- list(FALSE, !is_symmetric)
  empty <- Matrix::sparseMatrix(integer(), integer(), x = 0, dims = size, dimnames = labels)
  network <- as_network(empty, options, call)
  is_tied <- is_symmetric && network$type == "unipartite"
  if (is_dist && !is_tied) {
    stop_mixcom("A {.cls dist} is of one kind of node, so it cannot be bipartite.", call)
  }
  network$dense <- list(
    layout = if (is_dist) "triangle" else if (is_tied) "symmetric" else "full",
    nodes = nrow(network$nodes), values = if (is.double(x)) x else as.double(x), sorted = sorted,
    rows = side_nodes(network, "row") - 1L, cols = side_nodes(network, "col") - 1L,
    size = if (is_tied) choose(size[1], 2) else prod(size), is_complete = TRUE, is_one_kind = FALSE,
    is_two_mode = network$type == "bipartite", signs = if (is_dist) -1
  )
  network
}

are_whole <- function(x) {
  all(x == round(x))
}

# Evenly spread positions among `n`, which do not keep step with the rows of a matrix.
spread <- function(n, most = 1e6) {
  if (n <= most) seq_len(n) else floor((seq_len(most) * (sqrt(5) - 1) / 2) %% 1 * n) + 1
}

# A spread of the values, without those of loops.
sample_values <- function(x) {
  at <- spread(length(x))
  .subset(x, if (is.matrix(x) && nrow(x) == ncol(x)) at[(at - 1) %% (nrow(x) + 1) != 0] else at)
}

is_similarity_matrix <- function(x, evidence) {
  if (!is.matrix(x) || !is.double(x) || min(dim(x)) < 3 || !may_be_by_order(evidence)) {
    return(FALSE)
  }
  values <- sample_values(x)
  is_filled <- mean(is.finite(values) & values != 0) >= complete_share
  values <- values[is.finite(values)]
  if (!is_filled || all(values == values[1])) {
    return(FALSE)
  }
  is_fit <- if (min(values) < 0) is_correlation_matrix else seems_symmetric
  !is.null(evidence) || (!are_whole(values) && is_fit(x))
}

seems_symmetric <- function(x) {
  at <- spread(nrow(x), 300)
  nrow(x) == ncol(x) && all(rownames(x) == colnames(x), na.rm = TRUE) &&
    isTRUE(all.equal(x[at, ], t(x[, at]), check.attributes = FALSE))
}

# Or one of covariances: no cell is beyond what the diagonal allows. Without one, that is 1.
is_correlation_matrix <- function(x) {
  if (!seems_symmetric(x)) {
    return(FALSE)
  }
  block <- x[spread(nrow(x), 300), spread(nrow(x), 300)]
  has_diagonal <- isTRUE(all(diag(block) > 0))
  scale <- if (has_diagonal) sqrt(diag(block)) else rep(1, nrow(block))
  diag(block) <- 0
  isTRUE(all(abs(block) <= 1.0001 * scale %o% scale, na.rm = has_diagonal))
}
