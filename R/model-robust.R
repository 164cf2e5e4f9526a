# The robust model: a background for stray links, and a prior on the memberships.

robust_request <- function(given, call) {
  options <- robust_options(given$method, given$restarts, given$tol, given$max_iter, call)
  if (check_flag(given$count_once, "count_once", call)) {
    stop_other_model("count_once", "paper", call)
  }
  options$runs <- if (!is.null(given$runs)) check_count(given$runs, arg = "runs", call = call)
  # Weights may be negative, unless the user says that they are of a kind that cannot be.
  is_open <- may_be_by_order(given$evidence)
  options$signed <- if (is_open) NA else identical(given$evidence, "scores")
  options
}

robust_options <- function(method = "search", restarts = NULL, tol = NULL, max_iter = 10000, call) {
  if (check_choice(method, names(method_defaults), call = call) != "search") {
    stop_other_model("method", "paper", call)
  }
  options <- run_options(restarts %||% 1, tol, max_iter, call)
  structure(
    c(list(model = "robust", method = "search", count_once = FALSE, runs = 1L), options),
    class = "robust_options"
  )
}

#' @export
fit_request.robust_options <- function(options, input, request, job) {
  fit_weighed(options, input, request, job, fit_robust)
}

#' @export
fit_network.robust_options <- function(options, network, job) {
  fit_robust(options, network, job)
}

# The consensus of runs, of which some may have been `made`. One fit alone needs no fold.
fit_robust <- function(options, network, job, made = NULL) {
  more <- function(numbers) make_runs(options, network, numbers, job = job)
  is_single <- most_runs(options, network) == 1
  runs <- if (is_single) made else enough_runs(made, more, options, network, job)
  has_vote <- length(runs) > 0 && is.null(options$init)
  groups <- if (has_vote && (!is.null(options[["k"]]) || is_clear(list(runs)))) {
    with_fixed(agreed_modules(runs, options, value = sign, job = job), options, network, job$call)
  }
  if (isTRUE(ncol(groups) > 0)) {
    agreed <- list(
      init = engine_slots(Matrix::drop0(groups, 0.5 - 1e-9)),
      discount = mean(vapply(runs, `[[`, 0, "prior"))
    )
    result <- engine_robust(network, c(options, agreed), job)
    result$converged <- all(vapply(runs, `[[`, TRUE, "converged"))
  } else {
    # Modules that hold few of the links may be certain, and yet too few to show in the folds.
    result <- best_restart(engine_robust, network, options, job)
  }
  robust_fit(result, runs, options, network, job)
}

# The engine's tables have the modules, then the background, and then any parents.
robust_fit <- function(result, runs, options, network, job) {
  tables <- lapply(result[c("theta", "links", "shapes")], from_engine_table, network)
  judged <- judge_members(result$members, runs, "robust", network, job)
  k <- ncol(judged$members)
  modules <- function(table) table[, seq_len(k), drop = FALSE]
  background <- function(table) stats::setNames(table[, k + 1], network$nodes$node)
  own <- list(
    k = k,
    evidence = options$evidence,
    theta = modules(tables$theta),
    links = modules(tables$links),
    background = background(tables$theta),
    strays = Matrix::rowSums(tables$links[, seq(k + 1, ncol(tables$links)), drop = FALSE]),
    # With `theta` and `background`, all that the objective depends on.
    posterior = list(
      shapes = tables$shapes[, seq_len(k + 1), drop = FALSE],
      priors = data.frame(
        kind = rep(c("stray", "member", "outsider"), each = 3), role = c("row", "col", "both"),
        shape = result$prior_shapes, rate = result$prior_rates
      ),
      rebate = result$discount,
      is_even = result$is_even,
      unit = result$unit
    ),
    format_version = sixth_format
  )
  names(own$strays) <- network$nodes$node
  if (ncol(tables$theta) > k + 1) {
    own$parents <- tables$theta[, -seq_len(k + 1), drop = FALSE]
    own$posterior$parents_length <- result$parents_length
  }
  new_fit(c(own, judged, run_fields(result, network, options)), "robust")
}

#' @export
link_modules.mixcom_robust <- function(fit, overlap, call) {
  # A node with only a loop has no rate, and any will make that loop a stray.
  background <- replace(unname(fit$background), fit$background == 0, 1)
  theta <- cbind(fit$theta, background, fit[["parents"]], deparse.level = 0)
  links_by_rate(theta, fit, overlap, call)
}

#' @export
describe_fit.mixcom_robust <- function(fit) {
  utils::modifyList(NextMethod(), list(
    model = paste0(link_model_words, ", with a background of stray links, by variational Bayes"),
    trace = c(objective = "Evidence lower bound")
  ))
}

#' @export
diagnose_fit.mixcom_robust <- function(fit, summary) {
  summary$heading <- sprintf(
    "tight modules (robust model, evidence \"%s\"): %.0f%% of the links are strays, outside them",
    fit$evidence, 100 * summary$strays
  )
  summary$modules$positive <- sign_balance(fit)
  summary$notes <- c(describe_choice(fit), advise(fit))
  summary
}

#' @export
model_rates.mixcom_robust <- function(fit, lacks, call) {
  parents <- fit[["parents"]]
  list(
    theta = cbind(fit$theta, unname(fit$background), parents),
    # No one link changes a parent's propensities.
    counts = cbind(fit$posterior$shapes, if (!is.null(parents)) 1e9 * sign(parents)),
    coefficients = list(row = fit$theta, col = fit$theta),
    is_counts = fit$evidence == "counts", is_presence = FALSE,
    is_calibrated = fit$evidence == "presence", loops = 0
  )
}

#' @export
count_terms.mixcom_robust <- function(fit, call) {
  is_linked <- fit$background > 0
  list(
    df = length(fit$theta@x) + sum(is_linked) + (ncol(fit[["parents"]]) %||% 0),
    nobs = count_measured_pairs(fit$network, is_linked)
  )
}

#' @export
resampling.mixcom_robust <- function(fit, method, call) {
  options <- robust_options(method %||% "search", call = call)
  resampling_of_links(replace(options, "evidence", fit$evidence), thin_links_between)
}
