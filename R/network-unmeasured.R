# Unmeasured pairs. While a matrix is read they are `NA` cells; a network keeps them apart.

is_unmeasured <- function(x) {
  is.na(x) & !is.nan(x)
}

# Moves the `NA` cells of the adjacency matrix to the field `unmeasured`.
split_unmeasured <- function(network) {
  unmeasured <- network$adjacency
  network$unmeasured <- NULL
  if (anyNA(unmeasured@x)) {
    network$adjacency@x[is.na(unmeasured@x)] <- 0
    network$adjacency <- Matrix::drop0(network$adjacency)
    unmeasured@x <- as.double(is.na(unmeasured@x))
    network$unmeasured <- Matrix::drop0(unmeasured)
  }
  network
}

# The adjacency matrix with `NA` in its unmeasured cells.
adjacency_with_na <- function(network) {
  unmeasured <- network$unmeasured
  if (is.null(unmeasured)) {
    return(network$adjacency)
  }
  unmeasured@x[] <- NA
  network$adjacency + unmeasured
}

# The row node and column node of each unmeasured cell.
unmeasured_cells <- function(network) {
  if (is.null(network$unmeasured)) {
    return(list(from = integer(), to = integer()))
  }
  cell_nodes(network, network$unmeasured)
}

# The same as a table, by the nodes' numbers in `other`, for the pairs of nodes that it has.
unmeasured_in <- function(network, other) {
  nodes <- nodes_in(network, other)
  stats::na.omit(list2DF(lapply(unmeasured_cells(network), function(at) nodes[at])))
}

# Makes these pairs of nodes unmeasured, whether or not they have a link.
set_unmeasured <- function(network, pairs) {
  nodes <- network$nodes
  both_ways <- is_symmetric_pair(network, pairs)
  from <- c(pairs$from, pairs$to[both_ways])
  to <- c(pairs$to, pairs$from[both_ways])
  network$adjacency <- adjacency_with_na(network) + Matrix::sparseMatrix(
    nodes$row[from], nodes$col[to],
    x = rep(NA_real_, length(from)), dims = dim(network$adjacency),
    dimnames = dimnames(network$adjacency)
  )
  split_unmeasured(network)
}

# The same, for those of the pairs that have no link.
with_unlinked <- function(network, pairs) {
  cells <- cbind(network$nodes$row[pairs$from], network$nodes$col[pairs$to])
  set_unmeasured(network, lapply(pairs, `[`, network$adjacency[cells] == 0))
}

# The option `unmeasured`. A pair that is no cell of the matrix is not in the likelihood as it is.
with_unmeasured <- function(network, table, call) {
  pairs <- find_pairs(table, network, "unmeasured", call)
  is_cell <- !is.na(pairs$from) & !is.na(pairs$to)
  if (!all(is_cell)) {
    inform_mixcom(c(
      "Skipped {counted(sum(!is_cell), 'pair')} of `unmeasured` not from a row to a column.",
      i = "Such pairs are outside the matrix, and never count."
    ))
  }
  result <- set_unmeasured(network, lapply(pairs, `[`, is_cell))
  lost <- count_links(network) - count_links(result)
  if (lost > 0) {
    warn_mixcom("{.arg unmeasured} lists {counted(lost, 'link')}, now left out.", call)
  }
  result
}

# In an undirected matrix, a cell that is `NA` on one side only takes the value of the other.
fill_from_mirror <- function(network) {
  block <- shared_block(network)
  cells <- cells_of(block)
  mirror <- block[cbind(cells$j, cells$i)]
  filled <- which(is.na(cells$x) & !is.na(mirror))
  shared <- network$nodes[network$nodes$role == "both", ]
  at <- cbind(shared$row[cells$i[filled]], shared$col[cells$j[filled]])
  network$adjacency[at] <- mirror[filled]
  network$adjacency <- Matrix::drop0(network$adjacency)
  network
}
