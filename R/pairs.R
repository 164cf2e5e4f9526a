# Pairs of nodes, as lists of `from` and `to`: their numbers in `network$nodes`.

# One number for each pair of whole numbers, of which the first is from 0 to `most`.
pair_key <- function(first, second, most) {
  first + (as.double(most) + 1) * second
}

# One number for each pair of nodes, whichever way round.
unordered_key <- function(pairs, network) {
  pair_key(pmin(pairs$from, pairs$to), pmax(pairs$from, pairs$to), nrow(network$nodes))
}

# A uniform number for each cell, the same for both cells of a pair.
pair_draws <- function(pairs, network) {
  key <- unordered_key(pairs, network)
  stats::runif(length(key))[match(key, key)]
}

# The nodes of each stored cell of a rows x columns matrix.
cell_nodes <- function(network, matrix) {
  cells <- cells_of(matrix)
  list(from = side_nodes(network, "row")[cells$i], to = side_nodes(network, "col")[cells$j])
}

# Whether each pair is in the symmetric block of an undirected network.
is_symmetric_pair <- function(network, pairs) {
  is_shared <- network$nodes$role == "both"
  !network$directed & is_shared[pairs$from] & is_shared[pairs$to]
}

# Whether each pair is the second cell of an undirected one.
is_mirror <- function(network, pairs) {
  pairs$from > pairs$to & is_symmetric_pair(network, pairs)
}

# A table of the links, with their weights `x`. An undirected one is listed once.
linked_pairs <- function(network) {
  pairs <- list2DF(c(cell_nodes(network, network$adjacency), list(x = network$adjacency@x)))
  if (network$directed) pairs else keep_rows(pairs, !is_mirror(network, pairs))
}

# Several times as fast as `[`, which also names the rows.
keep_rows <- function(table, is_kept) {
  if (isTRUE(all(is_kept))) table else list2DF(lapply(table, `[`, which(is_kept)))
}

# The pairs in the first two columns of a table, or in a file. An end is `NA` if its node is not on
# that side. An undirected pair may be given either way round.
find_pairs <- function(table, network, arg, call) {
  if (is_path(table) && file.exists(table)) table <- read_pairs(table, call)
  if (!(is.data.frame(table) || is.matrix(table)) || ncol(table) < 2) {
    stop_mixcom(
      c(
        "{.arg {arg}} must be a table with a pair of nodes in each row, not {describe(table)}.",
        i = if (is_path(table)) "There is no file of that name."
      ),
      call
    )
  }
  table <- as.data.frame(table)
  columns <- if (all(c("from", "to") %in% names(table))) c("from", "to") else 1:2
  ends <- lapply(table[columns], as_link_ends, sprintf("`%s`", arg), call)
  labels <- network$nodes$node
  unknown <- setdiff(c(ends[[1]]$labels, ends[[2]]$labels), labels)
  if (length(unknown) > 0) {
    stop_mixcom(
      c(
        "{.arg {arg}} names nodes that are not in the network: {preview(unknown)}",
        i = "An edge list leaves out nodes without links. Name them in `rows` and `cols`."
      ),
      call
    )
  }
  find <- function(end, side) {
    nodes <- side_nodes(network, side)
    nodes[match(end$labels, labels[nodes])][end$index]
  }
  pairs <- list(from = find(ends[[1]], "row"), to = find(ends[[2]], "col"))
  if (!network$directed) {
    turned <- which(is.na(pairs$from + pairs$to))
    pairs$from[turned] <- find(ends[[2]], "row")[turned]
    pairs$to[turned] <- find(ends[[1]], "col")[turned]
  }
  pairs
}
