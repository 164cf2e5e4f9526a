# A screen's scores as one dense table: the matrix `x`, with NA for an unmeasured pair, and the
# nodes of its `rows` and `cols`. A pair of two genes that are on both sides has two equal cells.

# Where genes are both a query and an array, each gets one profile over all genes. That is not done
# if one side is so much the longer that the table would more than quadruple, unless `is_whole`.
# `note` is told of what was left out or averaged.
screen_table <- function(network, job, note = function(...) NULL, is_whole = FALSE) {
  scores <- network$scores
  own <- score_sides(network)
  n <- nrow(network$nodes)
  is_whole <- any(own$rows %in% own$cols) && (is_whole || n^2 <= 4 * prod(dim(scores)))
  sides <- if (is_whole) list(rows = seq_len(n), cols = seq_len(n)) else own
  check_screen_room(lengths(sides), job)
  x <- matrix(NA_real_, length(sides$rows), length(sides$cols))
  rows <- match(own$rows, sides$rows)
  starts <- nrow(x) * (match(own$cols, sides$cols) - 1)
  x[rows[scores@i + 1L] + rep.int(starts, diff(scores@p))] <- scores@x
  unmeasured <- unmeasured_cells(network)
  x[cbind(match(unmeasured$from, sides$rows), match(unmeasured$to, sides$cols))] <- NA
  twice <- shared_lines(sides)
  x[do.call(cbind, twice)] <- NA
  x[twice$rows, twice$cols] <- without_empty_triangle(x[twice$rows, twice$cols, drop = FALSE], note)
  constant <- constant_lines(x, lapply(sides, function(side) network$nodes$node[side]), note)
  x[constant$rows, ] <- NA
  x[, constant$cols] <- NA
  x[twice$rows, twice$cols] <- both_ways(x[twice$rows, twice$cols, drop = FALSE], note)
  if (ncol(x) <= nrow(x)) {
    return(c(list(x = x), sides))
  }
  list(x = t(x), rows = sides$cols, cols = sides$rows)
}

score_sides <- function(network) {
  list(
    rows = nodes_named(network, rownames(network$scores), "row"),
    cols = nodes_named(network, colnames(network$scores), "col")
  )
}

# The rows and the columns of the genes that have both.
shared_lines <- function(table) {
  shared <- intersect(table$rows, table$cols)
  list(rows = match(shared, table$rows), cols = match(shared, table$cols))
}

# From reading to the fit, in R and the engine together, as measured at their worst.
check_screen_room <- function(dim, job) {
  engine_room(115 * prod(dim) + 3.5e4 * sum(dim), job)
}

# Programs fill the unused half of a symmetric table with zeros.
without_empty_triangle <- function(scores, note) {
  is_lower <- lower.tri(scores)
  is_empty <- function(half) !all(is.na(half)) && !any(half != 0, na.rm = TRUE)
  empty <- c(is_empty(scores[is_lower]), is_empty(scores[!is_lower]))
  if (sum(empty) == 1) {
    note("One triangle of the scores is all 0, and was not used.")
    scores[is_lower == empty[1]] <- NA
  }
  scores
}

# A failed query or array has one value throughout, which would be a partner that all genes share.
constant_lines <- function(scores, labels, note) {
  is_constant <- function(line) {
    line <- line[!is.na(line)]
    length(line) >= 5 && all(line == line[1])
  }
  rows <- Filter(function(at) is_constant(scores[at, ]), seq_len(nrow(scores)))
  cols <- Filter(function(at) is_constant(scores[, at]), seq_len(ncol(scores)))
  if (length(c(rows, cols)) > 0) {
    note(
      "Not used, for having one score throughout: the row or column of ",
      preview(union(labels$rows[rows], labels$cols[cols]), 5)
    )
  }
  list(rows = rows, cols = cols)
}

both_ways <- function(scores, note) {
  mirror <- t(scores)
  differing <- which(scores != mirror)
  scores[differing] <- scores[differing] / 2 + mirror[differing] / 2
  if (length(differing) > 0) {
    note(
      "Where a pair has two scores, one each way, it has their mean: ",
      counted(length(differing) / 2, "pair"), "."
    )
  }
  lacking <- which(is.na(scores))
  replace(scores, lacking, mirror[lacking])
}

# The sets of genes that have modules of their own, each with its `nodes`, its `partners`, and its
# `scores` with those: the rows, and any columns that are no row.
gene_sets <- function(table) {
  others <- which(!table$cols %in% table$rows)
  sets <- list(rows = list(nodes = table$rows, partners = table$cols, scores = table$x))
  if (length(others) > 0) {
    scores <- t(table$x[, others, drop = FALSE])
    sets$cols <- list(nodes = table$cols[others], partners = table$rows, scores = scores)
  }
  lapply(sets, function(set) c(set, list(genes = length(set$nodes))))
}

# The part of a table between the nodes that are in a `module`.
placed_table <- function(table, module) {
  kept <- lapply(table[c("rows", "cols")], function(nodes) which(!is.na(module[nodes])))
  list(
    x = table$x[kept$rows, kept$cols, drop = FALSE], rows = table$rows[kept$rows],
    cols = table$cols[kept$cols]
  )
}

# Modules x nodes: each node's sum over its pairs with each module's genes. `x` is laid out as the
# table, and its NA are left out. `module` numbers the nodes' modules from 1 to `k`.
gene_sums <- function(x, table, module, k) {
  x[is.na(x)] <- 0
  members <- function(nodes) {
    at <- which(!is.na(module[nodes]))
    Matrix::sparseMatrix(module[nodes[at]], at, x = 1, dims = c(k, length(nodes)))
  }
  sums <- matrix(0, k, length(module))
  sums[, table$rows] <- as.matrix(Matrix::tcrossprod(members(table$cols), x))
  twice <- shared_lines(table)
  x[twice$rows, twice$cols] <- 0
  sums[, table$cols] <- sums[, table$cols] + as.matrix(members(table$rows) %*% x)
  sums
}

# Modules x modules, from gene_sums(). A block on the diagonal holds each of its pairs twice.
module_sums <- function(sums, module) {
  at <- which(!is.na(module))
  members <- Matrix::sparseMatrix(at, module[at], x = 1, dims = rev(dim(sums)))
  as.matrix(sums %*% members)
}

# The number of pairs that have a score.
count_scores <- function(table) {
  twice <- shared_lines(table)
  sum(!is.na(table$x)) - sum(!is.na(table$x[twice$rows, twice$cols])) / 2
}
