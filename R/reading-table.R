# An input's numbers as the engine surveys them: the `values`, their `layout` among the `nodes`, a
# `sorted` sample, and whether the table `is_complete`.

# Any input as a `network`. A `dist` or a matrix of similarities is a `table` beside a network
# without links, since as a sparse matrix it would take several times the memory and the time. So
# are the `profiles` of genes in samples.
as_input <- function(x, options, evidence, call) {
  if (missing(x) || !identical(options$signed, NA)) {
    return(list(network = as_network(x, options, call)))
  }
  if (has_assays(x) && !has_own_method(x)) {
    assay <- chosen_assay(x, options[["assay"]], identical(evidence, "profiles"), call)
    x <- assay$values
    options$assay <- NULL
    if (assay$is_logged) evidence <- evidence %||% "profiles"
  }
  is_plain <- all(names(options) %in% c("signed", "type", "directed"))
  if (inherits(x, "dist") && !is_plain) {
    stop_mixcom("A {.cls dist} takes no options for reading. Use {.code as.matrix(x)}.", call)
  }
  input <- if (is_plain) input_in_place(x, options, evidence, call)
  input %||% network_input(x, options, evidence, call)
}

input_in_place <- function(x, options, evidence, call) {
  if (is_number_matrix(x) && are_profiles(x, evidence)) {
    profile_input(x, call)
  } else if (inherits(x, "dist") || is_read_in_place(x, options, evidence)) {
    dense_input(x, options, call)
  }
}

network_input <- function(x, options, evidence, call) {
  is_read <- inherits(x, "mixcom_network") && isTRUE(x[["is_cut"]])
  is_asked <- identical(evidence, "profiles") && !is_read
  if (is_asked) options$type <- "bipartite"
  network <- as_network(x, options, call)
  is_filled <- length(network$adjacency@x) > prod(dim(network$adjacency)) / 2
  values <- if (is_asked || (is_filled && network$type == "bipartite")) value_matrix(network)
  if (is.null(values) || !are_profiles(values, evidence)) {
    return(list(network = network))
  }
  input <- profile_input(values, call)
  replace(input, "network", list(with_node_data(input$network, network)))
}

# Whether the reading of a matrix is sure to be by order.
is_read_in_place <- function(x, options, evidence) {
  if (!all(is.matrix(x), is.double(x), dim(x) >= 3, may_be_by_order(evidence))) {
    return(FALSE)
  }
  block <- x[spread(nrow(x), 300), spread(ncol(x), 300)]
  block <- block[rowSums(!is.na(block)) > 1, colSums(!is.na(block)) > 1, drop = FALSE]
  values <- sample_values(block)
  is_filled <- isTRUE(mean(is.finite(values) & values != 0) >= bars$complete)
  if (!is_filled || !is.null(evidence)) {
    return(is_filled)
  }
  values <- sort(values)
  is_symmetric(x) && !identical(options$type, "bipartite") && are_graded(values) &&
    (!are_signed(values) || negative_depth(block) <= bars$depth / 2)
}

is_symmetric <- function(x) {
  at <- spread(nrow(x), 300)
  nrow(x) == ncol(x) && all(rownames(x) == colnames(x), na.rm = TRUE) &&
    are_equal(x[at, at], t(x[at, at]))
}

are_equal <- function(x, y) {
  isTRUE(mean(abs(x - y) > 1e-8 * abs(x) | is.na(x) != is.na(y), na.rm = TRUE) <= bars$few)
}

dense_input <- function(x, options, call) {
  is_dist <- inherits(x, "dist")
  labels <- if (is_dist) rep(list(attr(x, "Labels")), 2) else dimnames(x)
  size <- if (is_dist) rep(attr(x, "Size"), 2) else dim(x)
  sorted <- sort(sample_values(x))
  if (length(sorted) == 0) {
    stop_mixcom("{.arg x} has a distance for no pair, so it has no modules.", call)
  }
  options[c("signed", "directed")] <- list(FALSE, !is_dist && !is_symmetric(x))
  empty <- Matrix::sparseMatrix(integer(), integer(), x = 0, dims = size, dimnames = labels)
  network <- as_network(empty, options, call)
  is_tied <- !network$directed && network$type == "unipartite"
  if (is_dist && !is_tied) {
    stop_mixcom("A {.cls dist} is of one kind of node, so it cannot be bipartite.", call)
  }
  # Nothing is more like a node than the node itself.
  sign <- if (is_dist) -1 else if (is_tied && isTRUE(stats::median(diag(x)) > bulk(sorted)[2])) 1
  list(network = network, table = list(
    layout = if (is_dist) "triangle" else if (is_tied) "symmetric" else "full",
    nodes = nrow(network$nodes), values = if (is.double(x)) x else as.double(x), sorted = sorted,
    rows = side_nodes(network, "row") - 1L, cols = side_nodes(network, "col") - 1L,
    size = if (is_tied) choose(size[1], 2) else prod(size), is_complete = TRUE, is_one_kind = FALSE,
    is_two_mode = network$type == "bipartite", sign = sign, source = "adjacency",
    drops_zeros = FALSE, is_beside = FALSE
  ))
}

# The table of a network's numbers, or NULL if they are all equal. In a list of all pairs, many
# zeros are the pairs without a link, unless the user says that they are distances.
number_table <- function(network, keeps_zeros, is_complete) {
  source <- number_slot(network)
  # Listing the pairs of a huge network takes much memory.
  if (source != "scores" && min(network[[source]]@x, Inf) >= max(network[[source]]@x, -Inf)) {
    return(NULL)
  }
  pairs <- slot_pairs(network, source)
  pairs <- keep_rows(pairs, pairs$from != pairs$to & !is.na(pairs$x))
  table <- listed_table(network, pairs, is_complete)
  drops_zeros <- table$is_complete && !keeps_zeros && mean(pairs$x != 0) < bars$complete
  if (drops_zeros) {
    is_one_kind <- table$is_one_kind
    table <- listed_table(network, pairs[pairs$x != 0, ], is_complete)
    table$is_one_kind <- table$is_one_kind || is_one_kind
  }
  table$is_beside <- source == "values" && !is_weighted(network)
  if (table$size > 0) c(table, source = source, drops_zeros = drops_zeros)
}

# It `is_one_kind` if nearly every two nodes have one number, whichever way they are listed.
listed_table <- function(network, pairs, is_complete) {
  n <- nrow(network$nodes)
  is_listed <- tabulate(pairs$from, n) > 0 | tabulate(pairs$to, n) > 0
  possible <- max(count_measured_pairs(network, is_listed), 1)
  # Finding the pairs that are listed both ways takes long, and matters only if they are many.
  is_dense <- nrow(pairs) > bars$few * possible && network$type != "bipartite"
  key <- if (is_dense) unordered_key(pairs, network)
  density <- (nrow(pairs) - sum(duplicated(key))) / possible
  is_complete <- is_complete || density >= bars$complete
  is_one_kind <- is_complete && is_dense && are_equal(pairs$x, pairs$x[match(key, key)]) &&
    possible >= bars$complete * choose(sum(is_listed), 2)
  table <- list(
    layout = "listed", nodes = n, size = nrow(pairs), network = network,
    pairs = list(from = pairs$from - 1L, to = pairs$to - 1L), density = density,
    is_two_mode = network$type == "bipartite", is_complete = is_complete, is_one_kind = is_one_kind
  )
  with_values(table, pairs$x)
}

with_values <- function(table, values) {
  replace(table, c("values", "sorted"), list(values, sort(sample_values(values))))
}

# Evenly spread positions among `n`, which do not keep step with the rows of a matrix.
spread <- function(n, most = 1e6) {
  if (n <= most) seq_len(n) else floor((seq_len(most) * (sqrt(5) - 1) / 2) %% 1 * n) + 1
}

# A spread of the values, without those of loops.
sample_values <- function(x) {
  at <- spread(length(x))
  .subset(x, if (is.matrix(x) && nrow(x) == ncol(x)) at[(at - 1) %% (nrow(x) + 1) != 0] else at)
}

# The numbers among a spread of the nodes, as a symmetric matrix with NA for a pair without one.
# Programs fill an unused triangle with zeros.
sample_block <- function(table) {
  labels <- union(rownames(table), colnames(table))
  labels <- labels[unique(spread(length(labels), 300))]
  at <- lapply(dimnames(table), match, labels)
  cells <- cells_of(table[!is.na(at[[1]]), !is.na(at[[2]]), drop = FALSE])
  block <- matrix(NA_real_, length(labels), length(labels))
  block[cbind(stats::na.omit(at[[1]])[cells$i], stats::na.omit(at[[2]])[cells$j])] <- cells$x
  block <- ifelse((is.na(block) | block == 0) & !is.na(t(block)), t(block), block)
  is_used <- rowSums(!is.na(block)) > 1
  (block / 2 + t(block) / 2)[is_used, is_used, drop = FALSE]
}
