# Making and reading sparse matrices.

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
  methods::new(
    "dgCMatrix",
    i = as.integer((at - 1L) %% nrow(x)), p = findInterval(as.double(nrow(x)) * 0:ncol(x), at),
    x = as.double(x[at]), Dim = dim(x)
  )
}

# The stored cells of a dgCMatrix.
cells_of <- function(matrix) {
  list(i = matrix@i + 1L, j = rep.int(seq_len(ncol(matrix)), diff(matrix@p)), x = matrix@x)
}

# The stored cells of some columns, each with the place of its column among them (`of`).
column_cells <- function(matrix, columns) {
  lengths <- matrix@p[columns + 1L] - matrix@p[columns]
  at <- sequence(lengths, matrix@p[columns] + 1L)
  list(i = matrix@i[at] + 1L, of = rep.int(seq_along(columns), lengths), x = matrix@x[at])
}

# The stored cells of some rows, as cells_of() gives them.
row_cells <- function(matrix, rows) {
  at <- which(replace(logical(nrow(matrix)), rows, TRUE)[matrix@i + 1L])
  list(i = matrix@i[at] + 1L, j = findInterval(at - 1L, matrix@p), x = matrix@x[at])
}

# As `matrix[cbind(i, j)]`, and many times as fast for `cells` in the order of cells_of().
values_in <- function(matrix, cells) {
  key <- function(cells) pair_key(cells$i, cells$j, nrow(matrix))
  wanted <- key(cells)
  stored <- c(0, key(cells_of(matrix)))
  at <- findInterval(wanted, stored)
  c(0, matrix@x)[at] * (stored[at] == wanted)
}

# For each column, the rows of its stored cells.
column_rows <- function(matrix) {
  columns <- seq_len(ncol(matrix))
  column <- structure(cells_of(matrix)$j, levels = as.character(columns), class = "factor")
  unname(split(matrix@i + 1L, column))
}

# A sparse matrix with a 1 in each given cell, however often it is given.
incidence <- function(i, j, dims, dimnames = list(NULL, NULL)) {
  methods::as(Matrix::sparseMatrix(i, j, dims = dims, dimnames = dimnames), "dMatrix")
}

# The row and column of a cell that differs from its mirror image by more than rounding, or NULL.
first_asymmetry <- function(matrix) {
  matrix@x[is.na(matrix@x)] <- -1
  mirror <- Matrix::t(matrix)
  if (identical(matrix@p, mirror@p) && identical(matrix@i, mirror@i)) {
    odd <- which(abs(matrix@x - mirror@x) > 1e-12 * abs(matrix@x))
  } else {
    key <- function(cells) pair_key(cells$i, cells$j, nrow(matrix))
    own <- key(cells_of(matrix))
    mirrored <- key(cells_of(mirror))
    # The first cell at which the patterns part is missing from one of the two.
    odd <- which(own != mirrored)[1]
    matrix <- if (own[odd] < mirrored[odd]) matrix else mirror
  }
  if (length(odd) > 0) c(matrix@i[odd[1]] + 1, findInterval(odd[1] - 1, matrix@p))
}

# For each row, the column of its largest cell, or NA if it has none.
largest_columns <- function(matrix) {
  cells <- cells_of(matrix)
  ranking <- order(cells$i, -cells$x)
  cells$j[ranking][match(seq_len(nrow(matrix)), cells$i[ranking])]
}

# As rowsum() for groups numbered up to `k`, without its cost of finding and naming them.
group_sums <- function(x, group, k) {
  n <- length(group)
  into <- from_slots(list(i = as.integer(group) - 1L, p = 0:n, x = rep(1, n), rows = as.integer(k)))
  as.matrix(into %*% x)
}
