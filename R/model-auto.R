# Choosing between the robust and the soft model.

auto_request <- function(given, call) {
  structure(robust_request(given, call), class = "auto_options")
}

#' @export
fit_request.auto_options <- function(options, input, request, job) {
  fit_weighed(options, input, request, job, fit_best)
}

# Links that were chosen for standing out from the other pairs are a module even if nothing divides
# them, though they have no other links left to stand out from.
fit_best <- function(options, network, job) {
  is_free <- is.null(options[["k"]])
  fit <- if (!is_free || !isTRUE(network[["is_lone"]])) fit_chosen(options, network, job)
  is_lone <- is.null(fit) || (fit$k == 0 && is_nearest(network) && count_linked(network) > 2)
  if (is_lone) fit_soft(replace(as_soft(options), "k", 1L), network, job) else fit
}

fit_chosen <- function(options, network, job) {
  soft <- as_soft(options)
  robust <- structure(options, class = "robust_options")
  runs <- make_runs(robust, network, choosing_folds(robust, network), job = job)
  score <- score_runs(runs, "robust")
  is_plain <- is_plain_gain(score)
  # Unless they are plain, the tight modules of a neighbour graph do not recur in other samples.
  if (!is_plain && is_nearest(network) && !is_small(network)) {
    return(fit_soft(soft, network, job))
  }
  scouts <- if (!is_plain) {
    tryCatch(scout(soft, network, job), mixcom_error_memory = function(error) {
      inform_mixcom("The robust model was kept: there is too little memory to try the soft one.")
    })
  }
  held_out <- compare_models(runs, scouts)
  fit <- if (!prefers_soft(held_out, options, network)) fit_robust(robust, network, job, runs)
  if (is.null(fit) || fit$k == 0 && held_out$is_clear) {
    fit <- fit_soft(soft, network, job, scouts)
  }
  fit$held_out <- held_out
  fit
}

# A fit gains no more than its entropy, so a soft one could gain little more without being finer.
is_plain_gain <- function(score) {
  score$gain >= 0.6 * max(score$entropy, log(2))
}

# Robust runs are slow, and are wasted if the soft model wins, so only a small network gets many.
choosing_folds <- function(options, network) {
  most <- if (is_small(network)) first_runs(network) else 2
  utils::head(scoring_folds(network), min(most, most_runs(options, network)))
}

# The soft model, which averages, nearly always predicts a little better. But only the robust one
# can name a small module exactly, so it may fall further behind where it has many more modules. Not
# so in a bipartite table of counts: in text, those are passages that two documents share. It also
# gives way if it is far finer than the links need.
prefers_soft <- function(held_out, options, network) {
  if (!held_out$is_clear) {
    return(FALSE)
  }
  finer <- held_out$finer
  is_table <- options$evidence == "counts" && network$type == "bipartite"
  bar <- if (is_table) 1 else 0.75 * min(1, sqrt(2 / finer[["k"]]))
  held_out$share + 2 * held_out$share_se < bar || min(finer) > 1.9
}
