# The robust model: a background for stray links, and a prior on the memberships.

robust_request <- function(given, call) {
  options <- robust_options(given$method, given$restarts, given$tol, given$max_iter, call)
  if (check_flag(given$count_once, "count_once", call)) {
    stop_other_model("count_once", "paper", call)
  }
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
    c(list(model = "robust", method = "search", count_once = FALSE), options),
    class = "robust_options"
  )
}

#' @export
fit_request.robust_options <- function(options, network, request, job) {
  fit_weighed(options, network, request, job, function(options, network) {
    warn_unconverged(fit_network(options, network, job), "The search", job$call)
  })
}

# The engine's tables have the modules, then the background, and then any parents.
#' @export
fit_network.robust_options <- function(options, network, job) {
  result <- best_restart(engine_robust, as_weighed(network, options$evidence), options, job)
  tables <- lapply(result[c("theta", "links", "shapes", "members")], from_engine_table, network)
  k <- ncol(tables$members)
  modules <- function(table) table[, seq_len(k), drop = FALSE]
  background <- function(table) stats::setNames(table[, k + 1], network$nodes$node)
  own <- list(
    k = k,
    evidence = options$evidence,
    theta = modules(tables$theta),
    links = modules(tables$links),
    background = background(tables$theta),
    strays = Matrix::rowSums(tables$links[, seq(k + 1, ncol(tables$links)), drop = FALSE]),
    members = tables$members,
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
    format_version = second_format
  )
  names(own$strays) <- network$nodes$node
  if (ncol(tables$theta) > k + 1) {
    own$parents <- tables$theta[, -seq_len(k + 1), drop = FALSE]
    own$posterior$parents_length <- result$parents_length
    own$format_version <- fifth_format
  }
  new_fit(c(own, run_fields(result, network, options)), "robust")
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
  replace(NextMethod(), "trace", list(c(objective = "Evidence lower bound")))
}

#' @export
diagnose_fit.mixcom_robust <- function(fit, summary) {
  summary$heading <- sprintf(
    "robust model, evidence \"%s\": %.0f%% of the links are strays",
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
