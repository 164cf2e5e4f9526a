#' Draw a network from the model
#'
#' Generates a network with known modules, as in section 3.1 of Chang and Tang (2014). The time
#' taken follows the number of links drawn.
#'
#' What is drawn depends on `x`:
#' * `NULL`: `n` nodes in `k` planted modules. Each node expects `degree` links, split evenly among
#'   its modules.
#' * A fit: a network from the fitted model. Unmeasured pairs stay so. If its weights were all 1,
#'   pairs are linked in proportion to their rates, so that the two networks have about as many
#'   links.
#' * A network: it is fitted with `k` modules first, so the result is a look-alike.
#' * `list(row = , col = )`: two nodes x modules matrices of expected numbers of links. A row name
#'   found in both is a shared node; without names, the nodes are all shared if the matrices have as
#'   many rows as each other. A shared node has one propensity, so it is the *sum* of its two counts
#'   that is planted, and all shared nodes of a module divide theirs between the roles alike.
#'
#' The paper's model allows loops, so a shared node may link to itself.
#'
#' @param x What to draw from. See Details.
#' @param ... If `x` is a network, options of [mixcom_fit()].
#' @param n The number of nodes.
#' @param k The number of modules.
#' @param degree The expected number of links of each node, in and out together.
#' @param shared The fraction of the nodes that are both a row and a column: 0 gives a bipartite
#'   network and 1 a unipartite one. Half of the others are rows.
#' @param overlap The fraction of the nodes that are in more than one module.
#' @param seed A whole number that fixes the result. `NULL` draws one from R's generator.
#' @param sizes The relative sizes of the modules, among the nodes that are in just one. Equal by
#'   default.
#' @param overlap_modules How many modules an overlapping node is in: a number, or a range from
#'   which each draws its own.
#' @param directed Whether links between shared nodes have a direction. By default they do, unless
#'   `x` is an undirected network or its fit.
#' @param counts `TRUE` keeps the number of links drawn for each pair. `FALSE` cuts it to 1, as the
#'   paper does. By default `TRUE` only if `x` is a weighted network or its fit, and its
#'   weights are not confidences.
#' @returns A [network][mixcom_network] whose `truth` is the table of its planted
#'   [memberships][mixcom_memberships].
#' @export
#' @examples
#' net <- mixcom_generate(n = 300, k = 3, seed = 1)
#' net
#' head(net$truth)
#'
#' # A look-alike of the southern women.
#' mixcom_generate(southern_women, k = 2, seed = 1)
mixcom_generate <- function(x = NULL, ..., n = 2000, k = 2, degree = 10, shared = 0.5,
                            overlap = 0.1, seed = NULL, sizes = NULL, overlap_modules = 2,
                            directed = NULL, counts = NULL) {
  call <- current_env()
  if (!is.null(directed)) check_flag(directed)
  if (!is.null(counts)) check_flag(counts)
  seed <- check_seed(seed)
  is_table <- is.list(x) && !is.object(x)
  is_network <- !is.null(x) && !is_table && !inherits(x, "mixcom_fit")
  if (!is_network) check_dots(list(...))
  if (!is.null(x)) {
    unused <- c(
      "n", "degree", "shared", "overlap", "sizes", "overlap_modules", if (!is_network) "k"
    )
    check_unused(intersect(unused, names(match.call())), call)
  }
  model <- if (is.null(x)) {
    k <- if (missing(k) && !is.null(sizes)) length(sizes) else k
    design <- planted_design(n, k, degree, shared, overlap, sizes, overlap_modules, call)
    with_seed(seed, planted_model(design, directed %||% TRUE, call))
  } else if (is_table) {
    table_model(x, directed %||% TRUE, call)
  } else {
    options <- if (is_network) twin_options(k, missing(k), seed = seed, directed = directed, ...)
    fitted_model(as_fit(x, as.list(options), call), call, directed)
  }
  draw_network(model, counts %||% isTRUE(model$weighted), seed, call)
}

# The options of the fit behind a look-alike. Unless k was given, the robust model finds its own.
twin_options <- function(k, is_default, ...) {
  options <- list(...)
  c(if (!(is_default && finds_k(options$model))) list(k = k), options)
}

check_unused <- function(given, call) {
  if (length(given) > 0) {
    stop_mixcom("{.arg {given[1]}} cannot be set here, because {.arg x} decides it.", call)
  }
}

# A model is a `network` that gives the nodes, their `truth`, and either `theta` or `counts`.
fitted_model <- function(fit, call, directed = NULL) {
  rates <- model_rates(fit, "model to draw from", call)
  network <- fit$network
  network$directed <- directed %||% network$directed
  network[c(number_slots, cut_marks)] <- NULL
  list(
    network = network,
    theta = rates$theta,
    columns = rates$columns,
    presence = if (rates$is_presence) fit,
    truth = membership_table(usual_members(fit), network$nodes),
    weighted = is_weighted(network) && rates$is_counts,
    is_counts = rates$is_counts,
    loops = if (rates$loops < 1) rates$loops
  )
}

table_model <- function(x, directed, call) {
  if (!setequal(names(x), c("row", "col")) || length(x) != 2) {
    stop_mixcom("A list in {.arg x} must be {.code list(row = , col = )}, two matrices.", call)
  }
  row <- planted_side(x$row, "x$row", call)
  col <- planted_side(x$col, "x$col", call)
  if (ncol(row) != ncol(col)) {
    stop_mixcom("`x$row` has {counted(ncol(row), 'module')}, but `x$col` has {ncol(col)}.", call)
  }
  check_balance(Matrix::colSums(row), Matrix::colSums(col), call)
  labels <- matrix_labels(
    c(nrow(row), nrow(col)), list(rownames(x$row), rownames(x$col)),
    list(type = "auto", call = call)
  )
  network <- empty_network(labels[[1]], labels[[2]], attr(labels, "tie"), directed)
  row <- cells_of(row)
  col <- cells_of(col)
  counts <- Matrix::sparseMatrix(
    c(side_nodes(network, "row")[row$i], side_nodes(network, "col")[col$i]), c(row$j, col$j),
    x = c(row$x, col$x), dims = c(nrow(network$nodes), ncol(x$row))
  )
  truth <- membership_table(all_members(counts), network$nodes)
  list(network = network, counts = counts, truth = truth)
}

planted_side <- function(x, arg, call) {
  counts <- as_sparse(x, arg, call)
  if (min(dim(counts)) == 0 || !all(is.finite(counts@x) & counts@x > 0)) {
    stop_mixcom("{.arg {arg}} must hold expected links: finite numbers, none negative.", call)
  }
  counts
}

# Each link has a row end and a column end, so the two sides must expect the same number.
check_balance <- function(rows, cols, call) {
  uneven <- which(abs(rows - cols) > 0.05 * pmax(rows, cols))
  if (length(uneven) == 0) {
    return(invisible())
  }
  empty <- uneven[pmin(rows, cols)[uneven] == 0]
  z <- c(empty, uneven)[1]
  problem <- sprintf(
    "The rows of module %d expect %g links, but its columns expect %g.", z, rows[z], cols[z]
  )
  if (length(empty) > 0) {
    stop_mixcom(problem, call)
  }
  warn_mixcom(c(problem, i = "It gets the mean of the two."), call)
}

empty_network <- function(rows, cols, tie, directed, order = NULL) {
  adjacency <- Matrix::sparseMatrix(
    integer(), integer(),
    x = double(), dims = c(length(rows), length(cols)), dimnames = list(rows, cols)
  )
  new_network(adjacency, tie, directed, order)
}

draw_network <- function(model, counts, seed, call) {
  network <- model$network
  is_presence <- !counts && !is.null(model$presence)
  if (is_presence) {
    model$columns <- sqrt(candidate_rate) * (model$columns %||% model$theta)
    model$theta <- sqrt(candidate_rate) * model$theta
  }
  tables <- engine_tables(model, c("theta", "columns", "counts"), network)
  cells <- engine_generate(network, c(tables, seed = seed), new_job("Generating", call))
  if (!is.null(model$loops)) {
    loops <- which(side_nodes(network, "row")[cells$row] == side_nodes(network, "col")[cells$col])
    drawn <- cells$links[loops]
    cells$links[loops] <- with_seed(seed, stats::rbinom(length(loops), drawn, model$loops))
  }
  network$adjacency <- Matrix::drop0(Matrix::sparseMatrix(
    cells$row, cells$col,
    x = cells$links, dims = dim(network$adjacency), dimnames = dimnames(network$adjacency)
  ))
  if (!counts) {
    network$adjacency@x[] <- 1
  }
  if (!is.null(network$unmeasured)) {
    network <- set_unmeasured(network, unmeasured_cells(network))
  }
  network$truth <- model$truth
  if (is_presence) with_seed(seed, keep_by_rate(network, model$presence, call)) else network
}

# Drawn at this many times their rates, nearly all pairs that should be linked are.
candidate_rate <- 6

# Of such candidates, keeps each pair with the probability min(1, scale * rate), where the scale
# makes up for the rates above 1.
keep_by_rate <- function(network, fit, call) {
  pairs <- cell_nodes(network, network$adjacency)
  rate <- expected_links_of(fit, model_rates(fit, "rates", call), pairs, call)$links
  chance <- function(scale) pmin(1, scale * rate / -expm1(-candidate_rate * rate))
  lack <- function(scale) length(fit$network$adjacency@x) - sum(chance(scale))
  most <- candidate_rate / 2
  scale <- if (lack(most) >= 0) most else stats::uniroot(lack, c(0, most))$root
  draw <- if (network$directed) stats::runif(length(rate)) else pair_draws(pairs, network)
  network$adjacency@x[draw > chance(scale)] <- 0
  network$adjacency <- Matrix::drop0(network$adjacency)
  network
}

#' Simulate networks from a fit
#'
#' Draws networks from the fitted Poisson model, for a parametric bootstrap or to see what the model
#' expects. [mixcom_generate()] does the same for one network.
#'
#' @inheritParams summary.mixcom_fit
#' @inheritParams mixcom_generate
#' @param nsim The number of networks.
#' @param ... Must be empty.
#' @param counts `TRUE` keeps the number of links drawn for each pair. `FALSE` cuts it to 1, which
#'   is the default for a robust or soft fit whose evidence is not `"counts"`.
#' @returns A list of `nsim` [networks][mixcom_network].
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' networks <- simulate(fit, nsim = 5, seed = 1)
#' vapply(networks, function(net) sum(net$adjacency), numeric(1))
simulate.mixcom_fit <- function(object, nsim = 1, seed = NULL, ..., counts = TRUE) {
  call <- current_env()
  model <- fitted_model(check_fit(object), current_env())
  check_dots(list(...))
  check_count(nsim)
  counts <- if (missing(counts)) model$is_counts else check_flag(counts)
  seed <- check_seed(seed)
  seeds <- with_seed(seed, sample.int(.Machine$integer.max, nsim))
  networks <- lapply(seeds, function(seed) draw_network(model, counts, seed, call))
  stats::setNames(networks, paste0("sim_", seq_len(nsim)))
}
