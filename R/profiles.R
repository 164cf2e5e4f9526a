# Tables of genes x samples: reading one, and scaling it so that products of rows are correlations.

# Fewer samples than this say nothing by their correlations.
least_samples <- 4

# A sample's values may vary this many times as much as the typical sample's, and are scaled down
# beyond that.
most_say <- 1.5

is_number_matrix <- function(x) {
  (is.matrix(x) && is.numeric(x)) || is_s4(x, "Matrix")
}

are_profiles <- function(x, evidence) {
  if (is.null(evidence)) are_log_values(x) else evidence[1] == "profiles"
}

# The rows x columns table of a network's numbers, with NA for what was not measured.
value_matrix <- function(network) {
  slot <- number_slot(network)
  if (slot == "adjacency") {
    return(adjacency_with_na(network))
  }
  cells <- cells_of(network[[slot]])
  values <- array(NA_real_, dim(network[[slot]]), dimnames(network[[slot]]))
  replace(values, cbind(cells$i, cells$j), cells$x)
}

# As as_input(): the `profiles`, and a `network` of their genes that has no links yet.
profile_input <- function(x, call) {
  x <- checked_profiles(x, call)
  if (nrow(x) < 2 || ncol(x) < least_samples) {
    stop_mixcom(
      "Profiles need 2 rows and {least_samples} samples, but the table is {nrow(x)} x {ncol(x)}.",
      call
    )
  }
  genes <- rep(list(rownames(x)), 2)
  empty <- Matrix::sparseMatrix(
    integer(), integer(), x = 0, dims = lengths(genes), dimnames = genes
  )
  list(network = new_network(empty, TRUE, FALSE), profiles = x)
}

# A matrix with the genes' names. It is sparse only if most cells are 0 and none is missing.
checked_profiles <- function(x, call) {
  names <- list(as_node_set(rownames(x) %||% seq_len(nrow(x)), "Row names", call), colnames(x))
  if (!is.matrix(x)) x <- as_sparse(x, "x", call)
  is_sparse <- sum(x != 0, na.rm = TRUE) < prod(dim(x)) / 2 && !anyNA(x)
  if (!is_sparse) engine_room(64 * prod(dim(x)), new_job("Reading the profiles", call))
  x <- if (is_sparse) as_sparse(x, "x", call) else matrix(as.double(x), nrow(x), ncol(x))
  dimnames(x) <- names
  odd <- which(is.infinite(Matrix::rowSums(abs(x), na.rm = TRUE)))
  if (length(odd) > 0) {
    stop_mixcom(
      c(
        "Values must be finite, but those of {describe(rownames(x)[odd[1]])} are not.",
        i = "The log of 0 is `-Inf`. Give the values before their logs, or make such cells `NA`."
      ),
      call
    )
  }
  x
}

# The `data` of a function that takes genes x samples, on a log scale.
as_log_profiles <- function(data, options, call) {
  if (missing(data)) {
    stop_mixcom("{.arg data} is missing. Give a table of nodes x samples.", call)
  }
  check_dots(options, setdiff(input_options(data), network_options), call)
  x <- as_input(data, c(options, signed = NA), "profiles", call)$profiles %||%
    stop_mixcom("{.arg data} must be a table of nodes x samples, not {describe(data)}.", call)
  if (has_unlogged(x)) inform_mixcom("The values were scaled to each sample's size, and logged.")
  log_profiles(x)
}

has_unlogged <- function(x) {
  are_unlogged(sort(sample_values(if (is.matrix(x)) c(x) else x@x)))
}

# Counts are divided by their sample's size, and 1 is added before the log. Other values take their
# own least usual one for that 1.
log_profiles <- function(x) {
  if (!has_unlogged(x)) {
    return(x)
  }
  values <- sample_values(if (is.matrix(x)) c(x) else x@x)
  sizes <- sample_sizes(x)
  sizes <- sizes / stats::median(sizes[which(sizes > 0)])
  log1p(scale_lines(x, 1 / bulk(sort(values[values > 0]))[1], ifelse(sizes > 0, 1 / sizes, 1)))
}

# The median ratio to each gene's geometric mean (Anders and Huber 2010), or else the mean value if
# few genes are seen in all samples.
sample_sizes <- function(x) {
  is_seen <- Matrix::rowSums(x > 0, na.rm = TRUE) == ncol(x)
  if (mean(is_seen) < 0.2) {
    return(Matrix::colMeans(x, na.rm = TRUE))
  }
  logs <- log(as.matrix(x[is_seen, , drop = FALSE]))
  exp(apply(logs - rowMeans(logs), 2, stats::median))
}

# A matrix of either kind, with its rows and its columns multiplied.
scale_lines <- function(x, rows, cols = 1) {
  rows <- rep_len(rows, nrow(x))
  cols <- rep_len(cols, ncol(x))
  if (is.matrix(x)) {
    return(x * rows * rep(cols, each = nrow(x)))
  }
  x@x <- x@x * rows[x@i + 1L] * rep.int(cols, diff(x@p))
  x
}

# A dense table whose rows have a mean of 0 and a length of 1, or are all 0. So is a missing value.
standard_rows <- function(x) {
  x <- as.matrix(x)
  size <- rowMeans(abs(x), na.rm = TRUE)
  x <- (x - rowMeans(x, na.rm = TRUE)) / size
  x[is.na(x)] <- 0
  length <- sqrt(rowSums(x^2))
  x * ifelse(length > 1e-12, 1 / length, 0)
}

# The `values` times the samples' `weights`, and their `offsets` along the `basis` of a constant and
# any `trend`. Values less offsets have a length of 1, and a sparse table stays sparse.
unit_profiles <- function(x, weights, trend = NULL) {
  basis <- qr.Q(qr(cbind(weights, trend)))
  x <- scale_lines(x, 1, weights)
  offsets <- as.matrix(x %*% basis)
  squares <- Matrix::rowSums(x^2)
  left <- squares - rowSums(offsets^2)
  scale <- ifelse(left > 1e-10 * squares, 1 / sqrt(abs(left)), 0)
  list(values = scale_lines(x, scale), offsets = offsets * scale, basis = basis, weights = weights)
}

dense_rows <- function(unit, rows = TRUE) {
  as.matrix(unit$values[rows, , drop = FALSE]) -
    tcrossprod(unit$offsets[rows, , drop = FALSE], unit$basis)
}

# As unit_profiles(), with no sample that has much more say than the typical one. An outlying
# sample would otherwise correlate all genes, as would a trend that they all follow, such as depth.
balanced_profiles <- function(x) {
  if (is.matrix(x)) x <- standard_rows(x)
  some <- x[spread(nrow(x), max(300, 2e6 %/% ncol(x))), , drop = FALSE]
  weights <- rep(1, ncol(x))
  for (round in 1:5) {
    say <- sqrt(colMeans(dense_rows(unit_profiles(some, weights))^2))
    weights <- weights / pmax(say / stats::median(say) / most_say, 1, na.rm = TRUE)
  }
  rows <- dense_rows(unit_profiles(some, weights))
  leading <- leading_factor(tcrossprod(rows[spread(nrow(rows), 300), , drop = FALSE]))
  is_common <- leading$is_dominant && abs(mean(sign(leading$loadings))) >= bars$complete
  unit_profiles(x, weights, if (is_common) colMeans(rows))
}
