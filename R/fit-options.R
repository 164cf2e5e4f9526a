# The checked options of a fit.

method_defaults <- list(
  search = list(restarts = 1, tol = 1e-9),
  fast = list(restarts = 1, tol = 1e-5),
  paper = list(restarts = 100, tol = 1e-7)
)

model_options <- function(model, evidence, method, restarts, tol, max_iter, count_once, call) {
  if (check_choice(model, c("paper", "robust"), call = call) == "robust") {
    return(robust_options(method, restarts, tol, max_iter, count_once, call))
  }
  if (!is.null(evidence)) {
    stop_other_model("evidence", "robust", call)
  }
  fit_options(method, restarts, tol, max_iter, call = call)
}

fit_options <- function(method, restarts = NULL, tol = NULL, max_iter = 10000, count_once = FALSE,
                        call) {
  defaults <- method_defaults[[check_choice(method, names(method_defaults), call = call)]]
  list(
    model = "paper",
    method = as.vector(method),
    restarts = check_count(restarts %||% defaults$restarts, arg = "restarts", call = call),
    first_restart = 0,
    tol = check_number(tol %||% defaults$tol, 0, 1, arg = "tol", call = call),
    max_iter = check_count(max_iter, call = call),
    count_once = count_once
  )
}

linked_network <- function(x, options, call) {
  network <- as_network(x, options, call)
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
