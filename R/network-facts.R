# What other code asks of a network.

# The node of each row or of each column.
side_nodes <- function(network, side) {
  order(network$nodes[[side]], na.last = NA)
}

# A label is of the node on its own `side` if there is one: the ends of an undirected pair may be
# listed either way round.
nodes_named <- function(network, labels, side) {
  nodes <- c(side_nodes(network, side), seq_len(nrow(network$nodes)))
  nodes[match(labels, network$nodes$node[nodes])]
}

# Whether a row and a column have the same name, and yet are two nodes.
is_untied <- function(network) {
  network$type == "bipartite" && anyDuplicated(network$nodes$node) > 0
}

# What tells these `nodes` apart, as the `known` network does.
node_keys <- function(nodes, known) {
  if (is_untied(known)) paste(nodes$role, nodes$node) else nodes$node
}

# The number of each of a network's nodes in `other`.
nodes_in <- function(network, other, known = other) {
  match(node_keys(network$nodes, known), node_keys(other$nodes, known))
}

# The block of shared nodes, in the same order on both sides. Indexing it by name would be simpler,
# but takes the wrong columns in Matrix 1.5.
shared_block <- function(network, matrix = network$adjacency) {
  shared <- network$nodes[network$nodes$role == "both", ]
  matrix[shared$row, shared$col, drop = FALSE]
}

# The weight of each node's row and column together.
node_degrees <- function(network) {
  side <- function(sums, index) ifelse(is.na(index), 0, sums[index])
  side(Matrix::rowSums(network$adjacency), network$nodes$row) +
    side(Matrix::colSums(network$adjacency), network$nodes$col)
}

# Whether the links join each gene to its most correlated others.
is_nearest <- function(network) {
  isTRUE(network[["is_nearest"]])
}

is_weighted <- function(network) {
  any(network$adjacency@x != 1)
}

# The linked pairs, or those of a like matrix. An undirected one that fills two cells counts once.
count_links <- function(network, matrix = network$adjacency) {
  links <- length(matrix@x)
  if (network$directed) {
    return(links)
  }
  shared <- function(side) {
    nodes <- side_nodes(network, side)
    replace(nodes, network$nodes$role[nodes] != "both", NA)
  }
  links - sum(shared("row")[matrix@i + 1L] > rep.int(shared("col"), diff(matrix@p)), na.rm = TRUE)
}

# The pairs of two nodes with links that have a measured cell.
count_measured_pairs <- function(network, is_linked) {
  n <- table(factor(network$nodes$role[is_linked], c("row", "col", "both")))
  pairs <- choose(sum(n), 2) - choose(n[["row"]], 2) - choose(n[["col"]], 2)
  cells <- list2DF(unmeasured_cells(network))
  cells <- cells[cells$from != cells$to & is_linked[cells$from] & is_linked[cells$to], ]
  is_shared <- network$nodes$role == "both"
  key <- unordered_key(cells, network)
  pairs - sum(duplicated(key) | !(is_shared[cells$from] & is_shared[cells$to]))
}

# The nodes that have a link to another.
count_linked <- function(network) {
  a <- network$adjacency
  nodes <- network$nodes
  sent <- tabulate(a@i + 1L, nrow(a))[nodes$row]
  received <- diff(a@p)[nodes$col]
  has_only_loop <- sent == 1 & received == 1 & a@i[a@p[nodes$col] + 1L] + 1L == nodes$row
  sum(sent > 0 | received > 0, na.rm = TRUE) - sum(has_only_loop, na.rm = TRUE)
}

# The number of each node's links, whatever their weights.
link_counts <- function(network) {
  network$adjacency@x[] <- 1
  node_degrees(network)
}
