# The numbers that a network was given. It holds at most one table of them beside `adjacency`, by
# its nodes' names, in the field that says what the input called them.

number_slots <- c("scores", "confidence", "values")

# The field with a network's numbers.
number_slot <- function(network) {
  c(intersect(number_slots, names(network)), "adjacency")[1]
}

# The pairs of a field, with their numbers `x`.
slot_pairs <- function(network, slot) {
  if (slot == "adjacency") {
    return(linked_pairs(network))
  }
  cells <- cells_of(network[[slot]])
  list2DF(list(
    from = nodes_named(network, rownames(network[[slot]]), "row")[cells$i],
    to = nodes_named(network, colnames(network[[slot]]), "col")[cells$j], x = cells$x
  ))
}

# A field's number for each stored cell of `adjacency`. A link without one has the median.
cell_numbers <- function(network, slot) {
  if (slot == "adjacency" || is.null(network[[slot]])) {
    return(network$adjacency@x)
  }
  values <- table_at(network, network[[slot]], cell_nodes(network, network$adjacency))
  replace(values, is.na(values), stats::median(network[[slot]]@x))
}

# A sources x targets matrix of the values that are not NA. `join` makes one of a pair's several.
link_table <- function(from, to, values, join) {
  cells <- list(i = from$index, j = to$index, x = as.double(values))
  cells <- keep_rows(cells, !is.na(values))
  key <- pair_key(cells$i, cells$j, length(from$labels))
  first <- match(key, key)
  repeats <- which(tabulate(first)[first] > 1)
  cells$x[repeats] <- stats::ave(cells$x[repeats], first[repeats], FUN = join)
  labelled_table(keep_rows(cells, first == seq_along(first)), list(from$labels, to$labels))
}

labelled_table <- function(cells, labels) {
  Matrix::sparseMatrix(cells$i, cells$j, x = cells$x, dims = lengths(labels), dimnames = labels)
}

# The values of a table by names for `pairs` of nodes, which may be listed either way round.
table_at <- function(network, table, pairs) {
  cells <- cells_of(table)
  find <- function(from, to) {
    place <- function(nodes, side) match(network$nodes$node, dimnames(table)[[side]])[nodes]
    key <- pair_key(place(from, 1), place(to, 2), nrow(table))
    cells$x[match(key, pair_key(cells$i, cells$j, nrow(table)))]
  }
  forth <- find(pairs$from, pairs$to)
  back <- find(pairs$to, pairs$from)
  if (network$directed) ifelse(is.na(forth), back, forth) else pmax(forth, back, na.rm = TRUE)
}
