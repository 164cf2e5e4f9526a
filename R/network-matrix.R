# Matrices of every class, and two-way tables.

network_from_matrix <- function(x, how) {
  if (min(dim(x)) == 0) {
    stop_mixcom("The network has no links: {.arg x} is {nrow(x)} x {ncol(x)}.", how$call)
  }
  labels <- matrix_labels(dim(x), dimnames(x), how)
  adjacency <- as_sparse(x, "x", how$call)
  adjacency@Dimnames <- labels[1:2]
  check_weights(adjacency@x, function(at) describe_cell(adjacency, at), how$call)
  if (ignores_weights(how$weights)) {
    adjacency@x[] <- 1
  } else if (!is.null(how$weights)) {
    stop_mixcom(
      "A matrix holds its own weights, so {.arg weights} must be `NULL` or `NA`.", how$call
    )
  }
  note_edge_matrix(x, adjacency)
  tie <- attr(labels, "tie")
  network <- new_network(with_sides(adjacency, how), tie, directed = TRUE)
  if (how$type == "auto" && tie) {
    note_tied_integers(labels[[1]], labels[[2]])
  }
  with_direction(network, how)
}

# Any matrix as a general dgCMatrix without zeros or names. Coercing a base matrix would make a
# nearly symmetric one symmetric, so its cells are picked out by hand.
as_sparse <- function(x, arg, call) {
  if (methods::is(x, "Matrix")) {
    x <- methods::as(methods::as(methods::as(x, "dMatrix"), "generalMatrix"), "CsparseMatrix")
    x@Dimnames <- list(NULL, NULL)
    x@factors <- list()
    return(Matrix::drop0(x))
  }
  if (!is.matrix(x) || !(is.numeric(x) || is.logical(x))) {
    stop_mixcom("{.arg {arg}} must be a matrix of numbers, not {describe(x)}.", call)
  }
  x <- unclass(x)
  at <- which(x != 0 | is.na(x))
  Matrix::sparseMatrix(
    (at - 1) %% nrow(x) + 1, (at - 1) %/% nrow(x) + 1,
    x = as.double(x[at]), dims = dim(x)
  )
}

# The row and column labels. The attribute `tie` says whether equal ones are one node.
matrix_labels <- function(dim, names, how) {
  rows <- if (!is.null(names[[1]])) as_node_set(names[[1]], "Row names", how$call)
  cols <- if (!is.null(names[[2]])) as_node_set(names[[2]], "Column names", how$call)
  if (!is.null(rows) && !is.null(cols)) {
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
note_edge_matrix <- function(x, adjacency) {
  is_narrow <- is.matrix(x) && ncol(x) == 2 && nrow(x) > 2 && is.null(rownames(x))
  if (is_narrow && all(adjacency@x %% 1 == 0) && all(x > 0) && max(x) > 2) {
    inform_mixcom(c(
      "The matrix was read as the weights between {nrow(x)} row nodes and 2 column nodes.",
      i = "If it is an edge list, use {.code as.data.frame(x)}."
    ))
  }
}

# The matrix on the rows and columns that the options ask for.
with_sides <- function(adjacency, how) {
  if (how$type != "unipartite" && is.null(c(how$rows, how$cols))) {
    return(adjacency)
  }
  cells <- cells_of(adjacency)
  from <- list(labels = rownames(adjacency), index = cells$i)
  to <- list(labels = colnames(adjacency), index = cells$j)
  how$directed <- TRUE
  network_from_links(from, to, cells$x, how, vertices = character())$adjacency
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
    network$directed <- !is.null(odd) || all(cells$i == cells$j)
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
  stop_mixcom(
    c(
      "An undirected matrix must be symmetric, but its two cells differ for these nodes:",
      x = "{describe(rownames(block)[odd[1]])} and {describe(rownames(block)[odd[2]])}.",
      i = "Use {.code directed = TRUE}, or make the matrix symmetric first."
    ),
    how$call
  )
}

# The row and column of a cell that differs from its mirror image by more than rounding, or NULL.
first_asymmetry <- function(matrix) {
  mirror <- Matrix::t(matrix)
  if (identical(matrix@p, mirror@p) && identical(matrix@i, mirror@i)) {
    odd <- which(abs(matrix@x - mirror@x) > 1e-12 * matrix@x)
  } else {
    key <- function(cells) cells$i + as.double(nrow(matrix)) * cells$j
    own <- key(cells_of(matrix))
    mirrored <- key(cells_of(mirror))
    # The first cell at which the patterns part is missing from one of the two.
    odd <- which(own != mirrored)[1]
    matrix <- if (own[odd] < mirrored[odd]) matrix else mirror
  }
  if (length(odd) > 0) c(matrix@i[odd[1]] + 1, findInterval(odd[1] - 1, matrix@p))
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
