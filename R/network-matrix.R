# Matrices of every class, and two-way tables.

network_from_matrix <- function(x, how) {
  if (min(dim(x)) == 0) {
    stop_mixcom("The network has no links: {.arg x} is {nrow(x)} x {ncol(x)}.", how$call)
  }
  check_size(max(dim(x)), 0, how$call)
  if (has_scores(x, how)) {
    return(screen_from_matrix(x, how))
  }
  labels <- matrix_labels(dim(x), dimnames(x), how)
  adjacency <- as_sparse(x, "x", how$call)
  adjacency@Dimnames <- labels[1:2]
  check_size(0, length(adjacency@x), how$call)
  weights <- replace(adjacency@x, is_unmeasured(adjacency@x), 0)
  if (ignores_weights(how$weights)) weights <- abs(weights)
  check_weights(weights, function(at) describe_cell(adjacency, at), how$call)
  if (ignores_weights(how$weights)) {
    adjacency@x[weights > 0] <- 1
  } else if (!is.null(how$weights)) {
    stop_mixcom(
      "A matrix holds its own weights, so {.arg weights} must be `NULL` or `NA`.", how$call
    )
  }
  note_edge_matrix(x)
  tie <- attr(labels, "tie")
  network <- with_direction(new_network(adjacency, tie, directed = TRUE), how)
  if (how$type == "auto" && tie) {
    note_tied_integers(labels[[1]], labels[[2]])
  }
  split_unmeasured(with_sides(network, tie, how))
}

# The row and column labels. The attribute `tie` says whether equal ones are one node.
matrix_labels <- function(dim, names, how) {
  rows <- if (!is.null(names[[1]])) as_node_set(names[[1]], "Row names", how$call)
  cols <- if (!is.null(names[[2]])) as_node_set(names[[2]], "Column names", how$call)
  if (!is.null(rows) && !is.null(cols)) {
    # R makes up such names for the columns of a table whose rows are only numbered.
    is_made_up <- identical(sub("^[VX]", "", cols), rows) && all(grepl("^[0-9]+$", rows))
    if (is_made_up && how$type != "bipartite") cols <- rows
    return(structure(list(rows, cols), tie = how$type != "bipartite"))
  }
  if (dim[1] == dim[2] && how$type != "bipartite") {
    if (!is.null(c(rows, cols)) && how$type == "auto") {
      inform_mixcom(c(
        "The matrix is square and only one side has names, so they were used for both.",
        i = "If its rows and columns are different things, use {.code type = \"bipartite\"}."
      ))
    }
    labels <- rows %||% cols %||% as.character(seq_len(dim[1]))
    return(structure(list(labels, labels), tie = TRUE))
  }
  if (how$type == "unipartite") {
    stop_mixcom("A unipartite matrix must be square, or have row and column names.", how$call)
  }
  numbered <- function(prefix, n) paste0(prefix, seq_len(n))
  structure(list(rows %||% numbered("r", dim[1]), cols %||% numbered("c", dim[2])), tie = FALSE)
}

describe_cell <- function(adjacency, at) {
  sprintf(
    "from %s to %s",
    describe(rownames(adjacency)[adjacency@i[at] + 1]),
    describe(colnames(adjacency)[findInterval(at - 1, adjacency@p)])
  )
}

# igraph::as_edgelist() gives such a matrix for a graph without names.
note_edge_matrix <- function(x) {
  is_narrow <- is.matrix(x) && ncol(x) == 2 && nrow(x) > 2 && is.null(rownames(x))
  if (is_narrow && isTRUE(all(x %% 1 == 0, x > 0, max(x) > 2))) {
    inform_mixcom(c(
      "The matrix was read as the weights between {nrow(x)} row nodes and 2 column nodes.",
      i = "If it is an edge list, use {.code as.data.frame(x)}."
    ))
  }
}

# The network on the rows and columns that the options ask for.
with_sides <- function(network, tie, how) {
  if (how$type != "unipartite" && is.null(c(how$rows, how$cols))) {
    return(network)
  }
  adjacency <- network$adjacency
  if (how$type != "unipartite") {
    how$type <- if (tie) "auto" else "bipartite"
    how$rows <- how$rows %||% rownames(adjacency)
    how$cols <- how$cols %||% colnames(adjacency)
  }
  how$directed <- network$directed
  pairs <- cell_nodes(network, adjacency)
  cells <- cells_of(adjacency)
  is_wanted <- function(labels, side) labels %in% (side %||% labels)
  is_inside <- is_wanted(rownames(adjacency), how$rows)[cells$i] &
    is_wanted(colnames(adjacency), how$cols)[cells$j]
  cells <- lapply(cells, `[`, !is_mirror(network, pairs) & (is_inside | !is.na(cells$x)))
  from <- list(labels = rownames(adjacency), index = cells$i)
  to <- list(labels = colnames(adjacency), index = cells$j)
  network_from_links(from, to, cells$x, how, vertices = character())
}

with_direction <- function(network, how) {
  if (isTRUE(how$directed) || network$type == "bipartite") {
    network$directed <- how$directed %||% TRUE
    return(network)
  }
  block <- shared_block(network)
  cells <- cells_of(block)
  odd <- first_asymmetry(block)
  if (is.null(how$directed)) {
    network$directed <- !is.null(odd) || all(cells$i == cells$j | is.na(cells$x))
    return(network)
  }
  network$directed <- FALSE
  if (is.null(odd)) {
    return(network)
  }
  if (all(cells$i <= cells$j) || all(cells$i >= cells$j)) {
    inform_mixcom("Only one triangle of the matrix is filled, so it was mirrored.")
    return(mirror_shared(network, cells))
  }
  network <- if (anyNA(cells$x)) fill_from_mirror(network) else network
  odd <- first_asymmetry(shared_block(network))
  if (is.null(odd)) {
    return(network)
  }
  stop_mixcom(
    c(
      "An undirected matrix must be symmetric, but its two cells differ for these nodes:",
      x = "{describe(rownames(block)[odd[1]])} and {describe(rownames(block)[odd[2]])}.",
      i = "Use {.code directed = TRUE}, or make the matrix symmetric first."
    ),
    how$call
  )
}

# Adds the mirror image of these cells of the shared block.
mirror_shared <- function(network, cells) {
  shared <- network$nodes[network$nodes$role == "both", ]
  off <- cells$i != cells$j
  network$adjacency <- network$adjacency + Matrix::sparseMatrix(
    shared$row[cells$j[off]], shared$col[cells$i[off]],
    x = cells$x[off], dims = dim(network$adjacency), dimnames = dimnames(network$adjacency)
  )
  network
}
