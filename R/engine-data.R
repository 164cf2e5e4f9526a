# Networks, tables and pairs in the engine's numbering, and back.

# The engine numbers the rows first, then the other columns. This is each node's number there.
engine_ids <- function(network) {
  id <- network$nodes$row
  others <- which(is.na(id))
  id[others[order(network$nodes$col[others])]] <- nrow(network$adjacency) + seq_along(others)
  id
}

engine_pairs <- function(pairs, network) {
  id <- engine_ids(network) - 1L
  list(from = id[pairs$from], to = id[pairs$to])
}

from_engine_pairs <- function(pairs, network) {
  node <- order(engine_ids(network))
  list(from = node[pairs$from], to = node[pairs$to])
}

engine_network <- function(network) {
  c(
    engine_slots(network$adjacency),
    list(
      column_nodes = engine_ids(network)[side_nodes(network, "col")] - 1L,
      directed = network$directed,
      unmeasured = engine_pairs(unmeasured_cells(network), network)
    )
  )
}

engine_slots <- function(matrix) {
  list(rows = nrow(matrix), p = matrix@p, i = matrix@i, x = matrix@x)
}

# A nodes x modules matrix on its way to the engine, and back.
engine_table <- function(matrix, network) {
  id <- engine_ids(network)
  engine_slots(Matrix::drop0(if (is.unsorted(id)) matrix[order(id), , drop = FALSE] else matrix))
}

# Those of the `named` tables that a list has.
engine_tables <- function(tables, named, network) {
  lapply(Filter(Negate(is.null), tables[intersect(named, names(tables))]), engine_table, network)
}

from_engine_table <- function(slots, network) {
  in_node_order(from_slots(slots), network)
}

from_slots <- function(slots) {
  # Given the slots, new() would check them again, which takes longer than a small product.
  matrix <- methods::new("dgCMatrix")
  matrix@p <- slots$p
  matrix@i <- slots$i
  matrix@x <- slots$x
  matrix@Dim <- c(slots$rows, length(slots$p) - 1L)
  matrix
}

in_node_order <- function(matrix, network) {
  id <- engine_ids(network)
  if (is.unsorted(id)) matrix[id, , drop = FALSE] else matrix
}

# The slots of several tables as one matrix.
side_by_side <- function(tables) {
  all <- function(get) unlist(lapply(tables, get), use.names = FALSE)
  from_slots(list(
    rows = tables[[1]]$rows, p = cumsum(c(0L, all(function(slots) diff(slots$p)))),
    i = all(function(slots) slots$i), x = all(function(slots) slots$x)
  ))
}
