#' Fit a model of overlapping modules
#'
#' Fits the link-community model of Chang and Tang (2014), or its robust or soft form. Each node has
#' a propensity for each module, and the number of links from a row to a column is Poisson with the
#' sum, over the modules, of the product of their propensities. A shared node has the same
#' propensities in both its roles.
#'
#' The paper's model puts every link in one of `k` modules. The robust model adds a background for
#' stray links and a prior on the memberships. The soft model averages over the links' modules by
#' Gibbs sampling. Both find `k` themselves, and give a consensus of several `runs`. For real data
#' start with [mixcom()], which chooses between them. `vignette("models")` compares the three.
#'
#' @section Methods:
#' The likelihood of the paper's model has many local maxima, and the methods differ in how hard
#' they look for a high one. The other models have only `"search"`.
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
#' @param x A network: anything that [mixcom_network()] reads, such as the path of a file.
#' @param k The number of modules, from 1 to the number of nodes. By default it is that of `init`
#'   or, without one, chosen by [mixcom_select_k()]. The other models find it unless it is given,
#'   and then it can be at most half the number of nodes that have links.
#' @param ... Options of [mixcom_network()], such as `directed` or `weights`, and for a file those
#'   of [mixcom_read()].
#' @param model `"paper"`, `"robust"`, `"soft"`, or `"auto"` to choose as [mixcom()] does. An option
#'   of another model is an error.
#' @param evidence For the robust and soft models, what a weight is: `"presence"`, `"confidence"`,
#'   `"counts"`, `"strength"`, `"distance"`, `"profiles"` or `"scores"`. By default it is found. See
#'   [mixcom()].
#' @param method `"search"`, `"fast"` or `"paper"`. See Methods.
#' @param runs For the robust and soft models, the most fits in the consensus. Each leaves out its
#'   own fold of the links, and fewer are made if they agree. By default there are 4 to 10 robust
#'   ones or 4 to 48 soft ones, and above 250,000 links there is one. 1 is a quick fit with no
#'   `support`. Choosing the model, and the soft model's `k`, take a few short fits more.
#' @param restarts The number of independent starts of a fit, or of each run, of which the best is
#'   kept. By default 100 for `"paper"` and otherwise 1. With `init` they all begin there, so only
#'   `"search"` has a use for more than one.
#' @param init Where to start: an earlier fit, a memberships table, an 'igraph' communities object,
#'   or a vector of modules. Nodes are matched by name; a vector without names must follow
#'   `mixcom_network(x)$nodes`. Modules are merged or added to make `k`. The runs of a consensus
#'   then do not vote, and only give the `support` and probabilities.
#' @param fixed For the robust and soft models, a named list of sets of nodes, by id or label. Each
#'   set is listed in one module, which has its name, with a probability of 1. That is the module
#'   that the runs agree has most of the set, or else a new one, and other nodes join it as their
#'   links say. A warning names any set that the links do not hold together.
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
#'   the robust model it is a fraction of the objective. By default its runs are quick searches,
#'   with 2e-3 to 4e-3, which above 250,000 links end after one round of moves; any `tol` asks for
#'   the full search. A soft run's burn-in ends when a round of samples raises the log probability
#'   by less than this for each link, by default 0.02.
#' @param max_iter The most passes, or sweeps of a chain, in one run. Reaching it gives a warning,
#'   and the fit is kept.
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
#' * `reading`: a list with that `evidence` and the `reason` for it, in words. For several networks
#'   its `layers` has the reading of each. A saved fit may lack it.
#' * `runs`: the number of runs in its consensus.
#' * `support`: the share of those that have each module, or `NA` if there was one run. A saved fit
#'   may lack both fields.
#' * `fixed`: if that was given, a table of each `node`'s row in `network$nodes`, its `module` and
#'   that module's `name`.
#' * `background`: each node's propensity for stray links.
#' * `strays`: the expected number of each node's links that are strays.
#' * `parents`: only if related modules share a background of their own, a sparse nodes x parents
#'   matrix of the propensities for it. Its links are among the strays.
#' * `objective` in its `trace`: the evidence lower bound (ELBO) after each round, which the search
#'   raises. The `loglik` may fall to shorten the description of the memberships.
#'
#' The `trace` of a consensus is that of its last step, which fits the agreed modules to all links.
#'
#' A soft fit has the same fields. It has no strays unless it has no modules, its `objective` is the
#' log joint probability of the samples, and it has `converged` if its runs' chains settled.
#'
#' A soft fit, and any that was chosen, has `held_out`: a list with the `scores` of the fits that
#' were tried, and the robust one's `share` of the soft one's gain, which is `NA` if the soft model
#' was not tried or gained nothing. The scores are each fit's `model` and `k`, its `gain` with the
#' standard error `se`, the `entropy` of its modules, and its `net` gain after a charge for that
#' entropy. The gain is the mean log of the rates that a run gives the links that it left out, over
#' the rates that the degrees alone give.
#'
#' A fit of several networks has them in `layers`, with their `layer_weights`. Its `network` is the
#' pooled one.
#'
#' The fit of a screen has no `background`, `restarts`, `tol` or `max_iter`. Its `trace` has one
#' row.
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
                       count_once = FALSE, tol = NULL, max_iter = 10000, verbose = NULL,
                       runs = NULL, fixed = NULL) {
  call <- current_env()
  request <- mget(
    c("k", "evidence", "method", "runs", "restarts", "init", "seed", "count_once", "tol", "fixed")
  )
  options <- model_options(model, c(request, list(max_iter = max_iter)), call)
  job <- new_job("Fitting", call, threads, verbose, BPPARAM)
  how <- list(...)
  how$signed <- how[["signed"]] %||% options[["signed"]]
  if (!missing(x) && (is_layer_list(x) || !is.null(how[["layer"]]))) {
    layers <- as_layers(x, how, evidence, call, "x")
    return(with_memory_errors(fit_layers(options, layers, request, job), job))
  }
  with_memory_errors(fit_input(options, as_input(x, how, evidence, call), request, job), job)
}

fit_input <- function(options, input, request, job) {
  if (length(input) == 1) check_linked(input$network, job$call)
  fit_request(options, input, request, job)
}

# The fields that record a run of the engine.
run_fields <- function(result, network, options) {
  trace <- result[intersect(c("iteration", "loglik", "objective"), names(result))]
  trace$iteration <- as.integer(trace$iteration)
  list(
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
}

# Returns the fit.
warn_unconverged <- function(fit, algorithm, call) {
  if (!fit$converged) {
    warn_mixcom(
      c(
        "{algorithm} did not converge in {counted(fit$max_iter, 'iteration')}.",
        i = "Raise {.arg max_iter}, or go on from this fit with {.arg init}."
      ),
      call, "mixcom_warning_convergence"
    )
  }
  fit
}

# `x` if it is a fit, or else its fit with these options.
as_fit <- function(x, options, call) {
  if (inherits(x, "mixcom_fit")) {
    check_dots(options, call = call)
    return(check_fit(x, "x", call))
  }
  with_call(do.call("mixcom_fit", c(list(quote(x)), options)), call)
}
