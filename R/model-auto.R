# Choosing between the robust and the soft model, and what a fit says of that.

auto_request <- function(given, call) {
  structure(robust_request(given, call), class = "auto_options")
}

#' @export
fit_request.auto_options <- function(options, network, request, job) {
  fit_weighed(options, network, request, job, function(...) fit_best(..., job = job))
}

fit_best <- function(options, network, job) {
  # The links of one group alone have nothing left to stand out from.
  if (options$is_lone) {
    return(fit_chosen(as_soft(options), list(k = 1L), network, job))
  }
  fit <- fit_network(structure(options, class = "robust_options"), network, job)
  if (is_plainly_nested(fit)) {
    return(warn_unconverged(fit, "The search", job$call))
  }
  choice <- tryCatch(
    score_models(as_soft(options), network, fit, job),
    mixcom_error_memory = function(error) {
      inform_mixcom("The robust model was kept: there is too little memory to try the soft one.")
    }
  )
  if (isFALSE(choice$is_kept)) {
    return(fit_chosen(as_soft(options), choice, network, job))
  }
  fit$held_out <- choice$held_out
  warn_unconverged(fit, "The search", job$call)
}

# The soft model has one scale, and held-out links favour whichever has the most gain for its number
# of modules. But it is there for weak evidence, and there is none where nearly every node has
# several links in just one module.
is_plainly_nested <- function(fit) {
  modules <- Matrix::rowSums(fit$links >= 3 * typical_link(fit$network))[node_links(fit) > 0]
  !is.null(fit[["parents"]]) && mean(modules == 1) >= 0.8
}

# Why this model, if it was chosen.
describe_choice <- function(fit) {
  held_out <- fit[["held_out"]]
  if (!"robust" %in% held_out$scores$model) {
    return(NULL)
  }
  if (is.na(held_out$share)) {
    return("chosen by held-out links: the soft model predicts them no better than the degrees")
  }
  sprintf(
    "chosen by held-out links: the robust model has %.0f%% of the soft one's gain, %s",
    100 * max(held_out$share, 0),
    if (fit$model == "soft") "clearly too little" else "so it is kept"
  )
}

# What it means that most of the linked nodes are in no module, and what to try.
advise <- function(fit) {
  linked <- sum(node_links(fit) > 0)
  if (2 * sum(Matrix::rowSums(fit$members) > 0) >= linked) {
    return(NULL)
  }
  c(
    if (fit$k == 0) {
      "No module is clear: the links may be random, given the degrees, or too few to tell."
    } else {
      "Most nodes have too few links in any one module to prove that they are members."
    },
    if (linked >= 4) {
      sprintf(
        "To place every node all the same, use mixcom(x, k = %d, model = \"soft\").",
        min(max(fit$k, 2L), linked %/% 2L)
      )
    }
  )
}
