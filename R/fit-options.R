# The checked options of a fit.

# Those that every run of the engine has. Without `tol`, the engine suits it to the network.
run_options <- function(restarts, tol, max_iter, call) {
  options <- list(
    restarts = check_count(restarts, call = call), first_restart = 0,
    max_iter = check_count(max_iter, call = call)
  )
  options$tol <- if (!is.null(tol)) check_number(tol, 0, 1, call = call)
  options
}

# The options with the `init`, `k` and `seed` of a user's request.
with_request <- function(options, network, request, call) {
  if (!is.null(request$init)) {
    options$init <- engine_table(init_table(request$init, network, call), network)
    if (!is.null(request$restarts)) options <- restarts_from_init(options, call)
  }
  options$k <- if (!is.null(request$k)) check_k(request$k, network, call)
  options$seed <- check_seed(request$seed, call)
  options
}

check_linked <- function(network, call) {
  if (length(network$adjacency@x) == 0) {
    stop_mixcom("The network has no links, so it has no modules.", call)
  }
  network
}

check_k <- function(k, network, call) {
  k <- check_count(k, call = call)
  if (k > nrow(network$nodes)) {
    stop_mixcom(
      "`k` is {big_number(k)}, but the network has only {counted(nrow(network$nodes), 'node')}.",
      call
    )
  }
  if (k > max_modules) {
    stop_mixcom(
      "`k` is {big_number(k)}, but the limit is {big_number(max_modules)}.", call,
      "mixcom_error_limit"
    )
  }
  k
}

# A bipartite network has no pair of shared nodes, so there the option changes nothing.
check_once <- function(count_once, network, call) {
  count_once <- check_flag(count_once, call = call) && network$type != "bipartite"
  if (count_once && network$directed) {
    stop_mixcom("{.arg count_once} is for undirected networks, but this one is directed.", call)
  }
  count_once
}
