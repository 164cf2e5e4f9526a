#' Fit a model of overlapping modules
#'
#' Fits the link-community model of Chang and Tang (2014), or its robust form. Each node has a
#' propensity for each module, and the number of links from a row to a column is Poisson with the
#' sum, over the modules, of the product of their propensities. A shared node has the same
#' propensities in both its roles.
#'
#' The paper's model puts every link in one of `k` modules. The robust model adds a background for
#' stray links and a price for each membership, and finds `k` itself. For real data start with
#' [mixcom()], which fits it. `vignette("models")` compares the two.
#'
#' @section Methods:
#' The likelihood of the paper's model has many local maxima, and the methods differ in how hard
#' they look for a high one. The robust model has only `"search"`.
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
#'   or, without one, chosen by [mixcom_select_k()]. The robust model finds it unless it is given,
#'   and then it can be at most half the number of nodes that have links.
#' @param ... Options of [mixcom_network()], such as `directed` or `weights`.
#' @param model `"paper"` or `"robust"`. An option of the other model is an error.
#' @param evidence For the robust model, what a weight is: `"presence"`, `"confidence"`,
#'   `"counts"` or `"scores"`. By default it is guessed. See [mixcom()].
#' @param method `"search"`, `"fast"` or `"paper"`. See Methods.
#' @param restarts The number of independent runs, of which the best is kept. By default 100
#'   for `"paper"` and otherwise 1. With `init` they all begin there, so only `"search"` has a use
#'   for more than one.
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
#'   likelihood of the paper's model, and gives a loop half the rate. By default a pair counts
#'   twice, once for each cell, as in the paper; in a mixture network that gives those links double
#'   the say of the others.
#' @param tol EM has converged when a pass over the links raises the log-likelihood by less than
#'   this fraction. By default 1e-9 for `"search"`, 1e-5 for `"fast"` and 1e-7 for `"paper"`. For
#'   the robust model it is a fraction of the objective, by default from 2e-5 for a small network
#'   to 2e-3 for a very large one. Above 250,000 links its search also ends after one round of
#'   moves, unless `tol` is given.
#' @param max_iter The most passes in one run. Reaching it gives a warning, and the fit is
#'   kept.
#' @param verbose Whether a long fit shows a progress bar. By default it does at a console.
#' @returns A `mixcom_fit`: plain R data that [saveRDS()] can keep, with these fields.
#' * `k`: the number of modules. They are numbered by decreasing number of links.
#' * `network`: the [network][mixcom_network] that was fitted.
#' * `converged`: `FALSE` if the run was cut short by `max_iter`.
#' * `trace`: a data frame with the `iteration` and `loglik` of the winning run.
#' * `model`, `method`, `restarts`, `tol`, `max_iter`, `seed`, `count_once`: how to repeat the fit.
#'   A saved fit may lack `model`, `restarts`, `tol` and `max_iter`; without a `model` it is of
#'   the paper's.
#' * `selection`: if `k` was chosen, the result of [mixcom_select_k()].
#'
#' A robust fit has no `selection`, and also has:
#' * `evidence`: what the weights were taken to be.
#' * `background`: each node's propensity for stray links.
#' * `strays`: the expected number of each node's links that are strays.
#' * `objective` in its `trace`: what the search raises. The `loglik` may fall to save on the price.
#'
#' The fit of a screen has no `background`, `restarts`, `tol` or `max_iter`.
#' @seealso [mixcom_memberships()] and [mixcom_links()] for the modules, [summary.mixcom_fit()] and
#'   [coef.mixcom_fit()] for the fit.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' fit
#'
#' # Go on from it with one more module.
#' mixcom_fit(southern_women, k = 3, init = fit, seed = 1)
mixcom_fit <- function(x, k = NULL, ..., model = "paper", evidence = NULL, method = "search",
                       restarts = NULL, init = NULL, seed = NULL, threads = NULL,
                       BPPARAM = NULL, # nolint: object_name_linter.
                       count_once = FALSE, tol = NULL, max_iter = 10000, verbose = NULL) {
  call <- current_env()
  options <- model_options(model, evidence, method, restarts, tol, max_iter, count_once, call)
  job <- new_job("Fitting", call, threads, verbose, BPPARAM)
  dots <- if (is_robust(options)) with_signed_default(list(...), evidence) else list(...)
  network <- linked_network(x, dots, call)
  if (uses_scores(network, options, evidence, call)) {
    given <- list(restarts = restarts, init = init, tol = tol)
    warn_ignored(!vapply(given, is.null, TRUE), "for a screen", call)
    options <- list(k = if (!is.null(k)) check_k(k, network, call), seed = check_seed(seed))
    return(fit_screen(network, options, job, function(...) inform_text(paste0(...))))
  }
  options$count_once <- check_once(count_once, network, call)
  start <- if (!is.null(init)) init_table(init, network, call)
  options$init <- if (!is.null(start)) engine_table(start, network)
  if (!is.null(init) && !is.null(restarts)) options <- restarts_from_init(options, call)
  options$k <- if (!is.null(k)) check_k(k, network, call)
  options$seed <- check_seed(seed)
  fit <- if (is_robust(options)) {
    options$evidence <- check_evidence(evidence, network, call)
    check_room(options[["k"]], network, call)
    fit_network(network, options, job)
  } else {
    options$k <- options[["k"]] %||% if (!is.null(start)) check_k(ncol(start), network, call)
    fit_paper(network, options, job)
  }
  if (!fit$converged) {
    warn_mixcom(
      c(
        "{if (is_robust(fit)) 'The search' else 'EM'} did not converge in
         {counted(max_iter, 'iteration')}.",
        i = "Raise {.arg max_iter}, or go on from this fit with {.arg init}."
      ),
      call, "mixcom_warning_convergence"
    )
  }
  fit
}

fit_paper <- function(network, options, job) {
  selection <- if (is.null(options[["k"]])) default_selection(network, options, job)
  options$k <- options[["k"]] %||% selection$k
  fit <- fit_network(network, options, job)
  fit$selection <- if (inherits(selection, "mixcom_selection")) selection
  repeats <- describe_repeats(repeated_modules(fit))
  if (!is.null(repeats)) inform_mixcom("{repeats}")
  fit
}

default_selection <- function(network, options, job) {
  if (has_one_pair(network)) {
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
  if (is_screen(options)) {
    return(fit_screen(network, options, job))
  }
  job$remedy <- switch(if (is_robust(options)) "robust" else options$method,
    paper = "The other methods need no table of all nodes and modules.",
    search = "{.code method = \"fast\"} needs about half as much."
  )
  result <- best_restart(as_weighed(network, options[["evidence"]]), options, job)
  trace <- result[intersect(c("iteration", "loglik", "objective"), names(result))]
  trace$iteration <- as.integer(trace$iteration)
  common <- list(
    network = network,
    converged = result$converged,
    trace = list2DF(trace),
    model = options$model,
    method = options$method,
    restarts = options$restarts,
    tol = options[["tol"]],
    max_iter = options$max_iter,
    seed = options$seed,
    count_once = options$count_once
  )
  fields <- if (is_robust(options)) robust_fields else paper_fields
  structure(c(fields(result, network, options), common), class = "mixcom_fit")
}

# Tables are nodes x modules, in the order of `network$nodes`.
paper_fields <- function(result, network, options) {
  list(
    k = options$k,
    theta = from_engine_table(result$theta, network),
    links = from_engine_table(result$links, network),
    format_version = first_format
  )
}

# `x` if it is a fit, or else its fit with these options.
as_fit <- function(x, options, call) {
  if (inherits(x, "mixcom_fit")) {
    check_dots(options, call = call)
    return(check_format(x, "x", call))
  }
  with_call(do.call("mixcom_fit", c(list(quote(x)), options)), call)
}
