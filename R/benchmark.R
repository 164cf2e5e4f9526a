#' Standard benchmark networks
#'
#' Draws a network with known modules from one of the three models in sections 4 to 6 of Chang and
#' Tang (2014). Unlike those of [mixcom_generate()], these networks have stray links between their
#' modules, and no loops.
#'
#' * `"lfr"`: degrees and module sizes follow power laws, and each node has the fraction `mu` of its
#'   links outside its modules. The defaults are the paper's. In a directed network `degree` is the
#'   in-degree, and the out-degrees are nearly equal.
#' * `"gn"`: Girvan and Newman's 128 nodes in 4 modules, each with 16 links, of which the fraction
#'   `mu` leave its module. As in the paper, it is drawn as an LFR network without variation.
#' * `"barber"`: a bipartite network of 5 modules with 12 rows and 8 columns each. A row and a
#'   column are linked with probability `p_in` within a module, and `mu * p_in` between modules.
#'
#' A few LFR nodes end one link short, where a module's degrees sum to an odd number or allow no
#' network without repeated links.
#'
#' @param model `"lfr"`, `"gn"` or `"barber"`.
#' @param ... The model's settings, by name.
#' * `"lfr"`: `n = 1000` nodes, mean `degree = 20`, `max_degree = 50`, modules of `min_size = 20` to
#'   `max_size = 100` nodes, `degree_exponent = 2`, `size_exponent = 1`, and the fraction
#'   `overlap = 0` of nodes that are in `overlap_modules = 2` modules.
#' * `"gn"`: `k = 4` modules of `size = 32` nodes with `degree = 16`.
#' * `"barber"`: `k = 5` modules of `rows = 12` and `cols = 8` nodes, and `p_in = 0.9`. The paper
#'   does not give its `p_in`.
#' @param mu The mixing, from 0 for separate modules to 1.
#' @param directed Whether links have a direction.
#' @inheritParams mixcom_generate
#' @returns A [network][mixcom_network] whose `truth` is the table of its planted
#'   [memberships][mixcom_memberships], with each node's links divided evenly among its modules.
#' @references Lancichinetti A, Fortunato S (2009). Benchmarks for testing community detection
#'   algorithms on directed and weighted graphs with overlapping communities. *Physical Review E*
#'   80, 016118.
#' @seealso [mixcom_sample()] to make a mixture network of it, [mixcom_compare()] to score a fit.
#' @export
#' @examples
#' net <- mixcom_benchmark("gn", mu = 0.3, seed = 1)
#' net
#' mixcom_compare(mixcom_fit(net, k = 4, seed = 1), net$truth, overlap = FALSE)
mixcom_benchmark <- function(model = "lfr", ..., mu = 0.3, directed = FALSE, seed = NULL) {
  call <- current_env()
  defaults <- benchmark_defaults[[check_choice(model, names(benchmark_defaults))]]
  settings <- utils::modifyList(
    defaults, Filter(Negate(is.null), check_dots(list(...), names(defaults)))
  )
  for (name in names(settings)) {
    range <- benchmark_ranges[[name]] %||% c(1, max_nodes)
    is_count <- !name %in% names(benchmark_ranges)
    settings[[name]] <- check_number(settings[[name]], range[1], range[2], is_count, name, call)
  }
  settings$mu <- check_number(mu, 0, 1)
  settings$directed <- check_flag(directed)
  settings$seed <- check_seed(seed)
  switch(model,
    lfr = lfr_network(settings, call),
    gn = lfr_network(gn_as_lfr(settings), call),
    barber = with_seed(settings$seed, barber_network(settings, call))
  )
}

benchmark_defaults <- list(
  lfr = list(
    n = 1000, degree = 20, max_degree = 50, min_size = 20, max_size = 100,
    degree_exponent = 2, size_exponent = 1, overlap = 0, overlap_modules = 2
  ),
  gn = list(k = 4, size = 32, degree = 16),
  barber = list(k = 5, rows = 12, cols = 8, p_in = 0.9)
)

# The settings that are not counts.
benchmark_ranges <- list(
  degree = c(1, Inf), degree_exponent = c(0, 10), size_exponent = c(0, 10),
  overlap = c(0, 1), p_in = c(0, 1)
)

gn_as_lfr <- function(settings) {
  utils::modifyList(benchmark_defaults$lfr, c(settings, list(
    n = settings$k * settings$size, max_degree = settings$degree,
    min_size = settings$size, max_size = settings$size
  )))
}

lfr_network <- function(settings, call) {
  n <- settings$n
  for (pair in list(c("degree", "max_degree"), c("min_size", "max_size"), c("max_degree", "n"))) {
    values <- unlist(settings[pair])
    if (values[1] > values[2]) {
      stop_mixcom("`{pair[1]}` is {values[1]}, but `{pair[2]}` is only {values[2]}.", call)
    }
  }
  check_size(n, n * settings$degree, call)
  settings$overlapping <- round(n * settings$overlap)
  planted <- engine_lfr(settings, new_job("Drawing this benchmark", call))
  if (max(planted$modules) == 1 && settings$mu > 0) {
    stop_mixcom("With one module, no link can go outside it. {.arg mu} must be 0.", call)
  }
  ends <- planted$links
  if (!settings$directed) {
    ends <- list(from = c(ends$from, ends$to), to = c(ends$to, ends$from))
  }
  labels <- paste0("n", seq_len(n))
  adjacency <- incidence(ends$from, ends$to, c(n, n), list(labels, labels))
  network <- new_network(adjacency, tie = TRUE, settings$directed)
  with_truth(network, rep(seq_len(n), planted$memberships), planted$modules)
}

barber_network <- function(settings, call) {
  k <- settings$k
  dims <- k * c(settings$rows, settings$cols)
  p_out <- settings$mu * settings$p_in
  check_size(sum(dims), prod(dims) * (settings$p_in + (k - 1) * p_out) / k, call)
  module <- lapply(dims, function(n) rep_len(seq_len(k), n)[sample.int(n)])
  # Every cell gets a link with `p_out`, and those within a module another chance.
  extra <- if (p_out < 1) (settings$p_in - p_out) / (1 - p_out) else 0
  members <- lapply(module, function(side) split(seq_along(side), side))
  cells <- do.call(rbind, c(
    list(random_cells(seq_len(dims[1]), seq_len(dims[2]), p_out)),
    Map(random_cells, members[[1]], members[[2]], extra)
  ))
  labels <- list(paste0("r", seq_len(dims[1])), paste0("c", seq_len(dims[2])))
  adjacency <- incidence(cells[, 1], cells[, 2], dims, labels)
  network <- new_network(adjacency, tie = FALSE, settings$directed)
  with_truth(network, seq_len(sum(dims)), unlist(module))
}

# Each pair of `rows` and `cols` with probability `p`.
random_cells <- function(rows, cols, p) {
  cells <- as.double(length(rows)) * length(cols)
  at <- sample.int(cells, stats::rbinom(1, cells, p)) - 1
  cbind(rows[at %% length(rows) + 1], cols[at %/% length(rows) + 1])
}

with_truth <- function(network, node, module) {
  share <- 1 / tabulate(node)[node]
  is_doubled <- !network$directed && network$type == "unipartite"
  links <- node_degrees(network)[node] * share / (1 + is_doubled)
  members <- data.frame(node, module, links, share)
  network$truth <- membership_table(members[order(node, module), ], network$nodes)
  network
}
