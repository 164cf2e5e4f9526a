# The kinds of fit: their options, and their classes.

# The checked options of mixcom_fit() that need no network. Their class picks the model.
model_options <- function(model, given, call) {
  makers <- list(
    paper = paper_request, robust = robust_request, soft = soft_request, auto = auto_request
  )
  makers[[check_choice(model, names(makers), call = call)]](given, call)
}

# Whether the model that a user named finds its own number of modules in the fit.
finds_k <- function(model) {
  !identical(model %||% "paper", "paper")
}

new_fit <- function(fields, kind) {
  structure(fields, class = c(paste0("mixcom_", kind), "mixcom_fit"))
}

# A fit that was saved in formats 1 to 3 may have only the class `mixcom_fit`, and in format 1 no
# `model`. Its fields then tell its kind.
with_kind <- function(fit) {
  if (any(class(fit) %in% paste0("mixcom_", c("paper", "robust", "soft", "screen")))) {
    return(fit)
  }
  kind <- if (identical(fit[["evidence"]], "scores")) "screen" else fit[["model"]] %||% "paper"
  kinds <- paste0("mixcom_", c(if (!is.null(fit[["merged"]])) "coarse", kind))
  structure(fit, class = append(class(fit), kinds, match("mixcom_fit", class(fit)) - 1))
}

# A fit from before format 6 has only its `evidence`, and for an order the table `closeness`.
with_reading <- function(fit) {
  if (!is.null(fit[["reading"]]) || is.null(fit[["evidence"]])) {
    return(fit)
  }
  network <- fit$network
  slots <- switch(fit$evidence, confidence = "confidence", strength = , distance = number_slots)
  source <- c(intersect(setdiff(slots, "scores"), names(network)), "adjacency")[1]
  fit$reading <- list(evidence = fit$evidence, source = source)
  if (is_by_order(fit$evidence) && !is.null(network[["closeness"]])) {
    closeness <- cell_numbers(network, "closeness")
    x <- cell_numbers(network, source) * if (fit$evidence == "strength") 1 else -1
    fit$reading[c("least", "weak")] <- list(min(x[closeness == max(closeness)]), min(closeness))
  }
  fit
}

stop_other_model <- function(arg, owner, call) {
  message <- switch(owner,
    paper = c(
      "{.arg {arg}} is an option of the paper's model, not of the robust or soft one.",
      i = "Leave it out, or use {.code mixcom_fit(model = \"paper\")}."
    ),
    robust = c(
      "{.arg {arg}} is an option of the robust and soft models, not of the paper's.",
      i = "Leave it out, or use {.fn mixcom}."
    )
  )
  stop_mixcom(message, call, "mixcom_error_model")
}
