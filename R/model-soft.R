# The soft model: memberships averaged over the samples of a Markov chain.

soft_request <- function(given, call) {
  as_soft(robust_request(given, call))
}

# It takes the options that the robust model does.
as_soft <- function(options) {
  structure(replace(options, "model", "soft"), class = "soft_options")
}

#' @export
fit_request.soft_options <- function(options, input, request, job) {
  fit_weighed(options, input, request, job, fit_soft)
}

#' @export
fit_network.soft_options <- function(options, network, job) {
  fit_soft(options, network, job, scouts = list())
}

# The consensus of runs at the scale that the `scouts` found, or at a given k.
fit_soft <- function(options, network, job, scouts = NULL) {
  if (!is.null(options$init)) {
    options$k <- options[["k"]] %||% min(length(options$init$p) - 1L, count_linked(network) %/% 2L)
  }
  k <- options[["k"]]
  scouts <- scouts %||% scout(options, network, job)
  held_out <- if (length(scouts) > 0) held_out_field(scouts)
  sizes <- k %||% if (held_out$is_clear) {
    folds <- scoring_folds(network, sizing_links)
    is_alone <- most_runs(options, network) == 1
    if (!is_alone) scouts <- scout(options, network, job, folds, scouts)
    soft_sizes(scout_scores(scouts), network, is_alone)
  }
  more <- function(numbers) {
    make_runs(options, network, numbers, sizes[(numbers - 1) %% length(sizes) + 1], job)
  }
  made <- if (!is.null(k)) scouts[[as.character(k)]]
  runs <- if (length(sizes) > 0) enough_runs(made, more, options, network, job)
  final <- replace(options, "k", k %||% 1L)
  if (length(runs) > 0 && is.null(options$init)) {
    groups <- agreed_modules(runs, options, least = 2, job = job)
    groups <- with_fixed(groups, options, network, job$call)
    final[c("init", "k")] <- list(engine_slots(groups), k %||% ncol(groups))
  }
  # Predictions are better for being averaged with those of the finest runs.
  finest <- utils::head(runs[order(-vapply(runs, run_size, 0L))], 4)
  final$others <- lapply(finest, `[[`, "links")
  final$priors <- as.double(unlist(lapply(finest, `[[`, "prior")))
  # R does not know how much the engine needs, and would keep what the vote has left behind.
  if (count_links(network) > 4 * large_links) gc()
  result <- engine_soft(network, final, job)
  result$converged <- all(vapply(runs, `[[`, TRUE, "converged"))
  fit <- soft_fit(result, runs, options, network, job)
  fit$held_out <- held_out
  fit
}

# With no module, the engine fits one, which is then the background.
soft_fit <- function(result, runs, options, network, job) {
  k <- if (length(runs) == 0) 0L else length(result$links$p) - 1L
  table <- function(slots) from_engine_table(slots, network)
  modules <- function(slots) if (k > 0) table(slots) else table(slots)[, 0, drop = FALSE]
  background <- function(slots) {
    sums <- if (k > 0) numeric(slots$rows) else Matrix::rowSums(table(slots))
    stats::setNames(sums, network$nodes$node)
  }
  own <- list(
    k = k,
    evidence = options$evidence,
    theta = modules(result$affinities),
    links = modules(result$links),
    background = background(result$affinities),
    strays = background(result$links),
    posterior = list(
      sides = lapply(result$theta, table), smoothed = lapply(result$smoothed, table),
      concentrations = stats::setNames(result$concentrations, c("row", "col", "both"))
    ),
    format_version = sixth_format
  )
  chances <- if (k > 0) result$members else engine_slots(own$links)
  listed <- if (!is.null(options[["k"]])) largest_columns(own$links)
  judged <- judge_members(chances, runs, "soft", network, job, listed)
  new_fit(c(own, judged, run_fields(result, network, options)), "soft")
}

# The sampler alone, for tests and benchmarks: the `ends` of the tokens, and tokens x samples of
# their `modules`.
draw_modules <- function(network, k, concentrations, samples, sweeps, evidence = "presence") {
  options <- robust_options(max_iter = sweeps, call = NULL)
  options[c("k", "concentrations", "samples", "evidence", "seed")] <-
    list(k, unname(concentrations), samples, evidence, 1)
  draws <- engine_draw_soft(network, options, new_job("Sampling", NULL))
  list(ends = draws$ends, modules = matrix(draws$modules, ncol = samples))
}

#' @export
start_table.mixcom_soft <- function(fit) {
  Matrix::drop0(fit$links * (fit$members > 0))
}

#' @export
link_modules.mixcom_soft <- function(fit, overlap, call) {
  # A node with only a loop has no rate, and any will make that loop a stray.
  background <- replace(unname(fit$background), node_links(fit) == 0, 1)
  links_by_rate(cbind(fit$theta, background, deparse.level = 0), fit, overlap, call)
}

#' @export
describe_fit.mixcom_soft <- function(fit) {
  utils::modifyList(NextMethod(), list(
    model = paste0(link_model_words, ", with Dirichlet priors, by collapsed Gibbs sampling"),
    trace = c(objective = "Log joint probability")
  ))
}

#' @export
diagnose_fit.mixcom_soft <- function(fit, summary) {
  summary$heading <- sprintf(
    "broad modules (soft model, evidence \"%s\"), which share out all the links", fit$evidence
  )
  summary$modules$positive <- sign_balance(fit)
  summary$notes <- c(
    describe_choice(fit),
    if (fit$k > 1 && isFALSE(fit$held_out$is_clear)) {
      "This division may be chance: it predicts left-out links no better than the degrees do."
    },
    advise(fit)
  )
  summary
}

#' @export
model_rates.mixcom_soft <- function(fit, lacks, call) {
  sides <- fit$posterior$sides
  as_rates <- function(sides) list(theta = sides$row, columns = sides$col)
  c(as_rates(sides), list(
    smoothed = as_rates(fit$posterior$smoothed),
    coefficients = lapply(sides, function(x) x[, seq_len(ncol(fit$theta)), drop = FALSE]),
    is_counts = fit$evidence == "counts", is_presence = fit$evidence != "counts",
    is_calibrated = FALSE, loops = 0
  ))
}

#' @export
count_terms.mixcom_soft <- function(fit, call) {
  network <- fit$network
  unmeasured <- unmeasured_cells(network)
  left_out <- sum(network$nodes$role == "both") + sum(unmeasured$from != unmeasured$to)
  list(
    df = sum(vapply(fit$posterior$sides, function(x) length(x@x), 0L)),
    nobs = prod(dim(network$adjacency)) - left_out
  )
}

#' @export
resampling.mixcom_soft <- function(fit, method, call) {
  options <- as_soft(robust_options(method %||% "search", call = call))
  options[c("evidence", "k")] <- fit[c("evidence", "k")]
  resampling_of_links(options, thin_links_between)
}
