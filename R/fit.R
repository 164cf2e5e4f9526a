#' Find overlapping modules
#'
#' Fits the link-community model of Chang and Tang (2014) with `k` modules. Each node has a
#' propensity for each module, and the number of links from a row to a column is Poisson with the
#' sum, over the modules, of the product of their propensities. A shared node has the same
#' propensities in both its roles.
#'
#' @section Methods:
#' The likelihood has many local maxima, and the methods differ in how hard they look for a high
#' one.
#' * `"search"` compares several informed starts, then keeps trying moves that leave a local
#'   maximum: it splits, seeds and merges modules, moves the links of hubs, and adds noise.
#' * `"fast"` converges from one informed start. Use it for a first look and for very large
#'   networks.
#' * `"paper"` is the paper's procedure: plain EM from random starts. It is slower, usually ends
#'   lower, and needs memory for nodes x `k` numbers on each thread.
#'
#' A long fit can be stopped with Ctrl-C. One that would not fit in memory is refused before it
#' starts.
#'
#' @param x A network: anything that [mixcom_network()] reads.
#' @param k The number of modules, from 1 to the number of nodes. By default it is that of `init`
#'   or, without one, chosen by [mixcom_select_k()].
#' @param ... Options of [mixcom_network()], such as `directed` or `weights`.
#' @param method `"search"`, `"fast"` or `"paper"`. See Methods.
#' @param restarts The number of independent runs, of which the likeliest is kept. By default 100
#'   for `"paper"` and otherwise 1.
#' @param init Where to start: an earlier fit, a memberships table, an 'igraph' communities object,
#'   or a vector of modules. Nodes are matched by name; a vector without names must follow
#'   `mixcom_network(x)$nodes`. Modules are merged or added to make `k`.
#' @param seed A whole number that fixes the result and leaves R's generator alone. `NULL` draws one
#'   from R's generator, so [set.seed()] works too.
#' @param threads The number of threads, by default `getOption("mixcom.threads", 2)`. The result
#'   does not depend on it.
#' @param BPPARAM A 'BiocParallel' back-end, such as `SnowParam()` or `BatchtoolsParam()`, to share
#'   the work among processes or machines that have mixcom installed. Each worker uses `threads`
#'   threads. The result does not depend on it, and a task that fails is an error.
#' @param count_once For an undirected network, `TRUE` counts each pair of shared nodes once in the
#'   likelihood. By default it counts twice, once for each cell, as in the paper; in a mixture
#'   network that gives those links double the say of the others. A loop then has half the rate.
#' @param tol EM has converged when a pass over the links raises the log-likelihood by less than
#'   this fraction. By default 1e-9 for `"search"`, 1e-5 for `"fast"` and 1e-7 for `"paper"`.
#' @param max_iter The most passes in one run of EM. Reaching it gives a warning, and the fit is
#'   kept.
#' @param verbose Whether a long fit shows a progress bar. By default it does at a console.
#' @returns A `mixcom_fit`: plain R data that [saveRDS()] can keep, with these fields.
#' * `k`: the number of modules. They are numbered by decreasing number of links.
#' * `network`: the [network][mixcom_network] that was fitted.
#' * `converged`: whether EM met the tolerance.
#' * `trace`: a data frame with the `iteration` and `loglik` of the winning run.
#' * `method`, `seed`, `count_once`: how to repeat the fit.
#' * `selection`: if `k` was chosen, the result of [mixcom_select_k()].
#' @seealso [mixcom_memberships()] and [mixcom_links()] for the modules, [summary.mixcom_fit()] and
#'   [coef.mixcom_fit()] for the fit.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' fit
#'
#' # Go on from it with one more module.
#' mixcom_fit(southern_women, k = 3, init = fit, seed = 1)
mixcom_fit <- function(x, k = NULL, ..., method = "search", restarts = NULL, init = NULL,
                       seed = NULL, threads = NULL,
                       BPPARAM = NULL, # nolint: object_name_linter.
                       count_once = FALSE, tol = NULL, max_iter = 10000, verbose = NULL) {
  call <- current_env()
  options <- fit_options(method, restarts, tol, max_iter, call = call)
  job <- new_job("Fitting", call, threads, verbose, BPPARAM)
  network <- linked_network(x, list(...), call)
  options$count_once <- check_once(count_once, network, call)
  if (!is.null(init)) {
    start <- init_table(init, network, call)
    options$init <- engine_table(start, network)
    k <- k %||% ncol(start)
  }
  options$k <- if (!is.null(k)) check_k(k, network, call)
  options$seed <- check_seed(seed)
  selection <- if (is.null(k)) default_selection(network, options, job)
  options$k <- options[["k"]] %||% selection$k
  fit <- fit_network(network, options, job)
  fit$selection <- selection
  if (!fit$converged) {
    warn_mixcom(
      c(
        "EM did not converge in {counted(max_iter, 'iteration')}.",
        i = "Raise {.arg max_iter}, or go on from this fit with {.arg init}."
      ),
      call, "mixcom_warning_convergence"
    )
  }
  fit
}

default_selection <- function(network, options, job) {
  if (count_links(network) == 1) {
    return(list(k = 1L))
  }
  job$task <- "Choosing k"
  fast <- fit_options("fast", count_once = options$count_once, call = job$call)
  selection <- select_k(network, NULL, NULL, c(fast, seed = options$seed), job)
  inform_mixcom(
    "Chose k = {selection$k} by held-out pairs. The fit's {.field selection} has the scores."
  )
  selection
}

fit_network <- function(network, options, job) {
  job$remedy <- switch(options$method,
    paper = "The other methods need no table of all nodes and modules.",
    search = "{.code method = \"fast\"} needs about half as much."
  )
  result <- best_restart(network, options, job)
  structure(
    list(
      k = options$k,
      network = network,
      converged = result$converged,
      trace = list2DF(list(iteration = as.integer(result$iteration), loglik = result$loglik)),
      method = options$method,
      seed = options$seed,
      count_once = options$count_once,
      # Both are nodes x modules, in the order of `network$nodes`.
      theta = from_engine_table(result$theta, network),
      links = from_engine_table(result$links, network),
      format_version = format_version
    ),
    class = "mixcom_fit"
  )
}

# `x` if it is a fit, or else its fit with these options. Errors name the user's own call.
as_fit <- function(x, options, call) {
  if (inherits(x, "mixcom_fit")) {
    check_dots(options, call = call)
    return(check_format(x, "x", call))
  }
  withCallingHandlers(
    do.call("mixcom_fit", c(list(quote(x)), options)),
    mixcom_error = function(error) {
      error$call <- rlang::error_call(call)
      stop(error)
    }
  )
}
