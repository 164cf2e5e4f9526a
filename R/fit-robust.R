# Fitting the robust model.

robust_options <- function(method = "search", restarts = NULL, tol = NULL, max_iter = 10000,
                           count_once = FALSE, call) {
  if (check_choice(method, names(method_defaults), call = call) != "search") {
    stop_other_model("method", "paper", call)
  }
  if (check_flag(count_once, call = call)) {
    stop_other_model("count_once", "paper", call)
  }
  options <- fit_options(method, restarts, tol %||% 0, max_iter, call = call)
  options$model <- "robust"
  if (is.null(tol)) options$tol <- NULL
  options
}

stop_other_model <- function(arg, owner, call) {
  message <- switch(owner,
    paper = c(
      "{.arg {arg}} is an option of the paper's model, not of the robust one.",
      i = "Leave it out, or use {.code mixcom_fit(model = \"paper\")}."
    ),
    robust = c(
      "{.arg {arg}} is an option of the robust model, not of the paper's.",
      i = "Leave it out, or use {.fn mixcom}."
    )
  )
  stop_mixcom(message, call, "mixcom_error_model")
}

check_evidence <- function(evidence, network, call) {
  weights <- with_confidences(network)$adjacency@x
  if (is.null(evidence)) {
    return(guess_evidence(weights))
  }
  evidence <- check_choice(evidence, c("presence", "confidence", "counts", "scores"), call = call)
  if (evidence == "confidence" && max(weights) > 1) {
    stop_mixcom(
      c(
        "A confidence must be at most 1, but {describe_weight(network, which(weights > 1)[1])}.",
        i = "Repeated links add up. Rescale the weights, or use {.code evidence = \"counts\"}."
      ),
      call
    )
  }
  evidence
}

describe_weight <- function(network, cell) {
  ends <- lapply(cell_nodes(network, network$adjacency), function(x) network$nodes$node[x[cell]])
  weight <- describe(network$adjacency@x[cell])
  sprintf("the link from %s to %s has %s", describe(ends$from), describe(ends$to), weight)
}

guess_evidence <- function(weights) {
  range <- range(weights)
  if (range[1] == range[2]) {
    return("presence")
  }
  # Ones and twos come of a list that has some of its links both ways.
  is_list <- range[2] == 2 && all(weights %in% 1:2)
  evidence <- if (range[2] <= 1) "confidence" else if (is_list) "presence" else "counts"
  inform_mixcom(
    "The weights are from {signif(range[1], 3)} to {signif(range[2], 3)}: using
     {.code evidence = \"{evidence}\"}."
  )
  evidence
}

# The network as a fit with this evidence sees it.
as_weighed <- function(network, evidence) {
  if (identical(evidence, "confidence")) with_confidences(network) else network
}

# The engine needs a link between two nodes, and two such nodes for each module.
check_room <- function(k, network, call) {
  ends <- cell_nodes(network, network$adjacency)
  is_loop <- ends$from == ends$to
  if (all(is_loop)) {
    stop_mixcom("Every link of the network is a loop, so it has no modules.", call)
  }
  linked <- if (!is.null(k)) sum(tabulate(c(ends$from[!is_loop], ends$to[!is_loop])) > 0)
  if (isTRUE(k > linked / 2)) {
    stop_mixcom(
      c(
        "`k` is {big_number(k)}, but {counted(linked, 'linked node')} can make at most
         {counted(linked %/% 2, 'module')} of two or more.",
        i = "Leave {.arg k} out to have it found."
      ),
      call
    )
  }
}

# The fields of a robust fit. The engine's tables have the background as their last column.
robust_fields <- function(result, network, options) {
  tables <- lapply(result[c("theta", "links", "shapes", "members")], from_engine_table, network)
  k <- ncol(tables$members)
  modules <- function(table) table[, seq_len(k), drop = FALSE]
  background <- function(table) stats::setNames(table[, k + 1], network$nodes$node)
  list(
    k = k,
    evidence = options$evidence,
    theta = modules(tables$theta),
    links = modules(tables$links),
    background = background(tables$theta),
    strays = background(tables$links),
    members = tables$members,
    # With `theta` and `background`, all that the objective depends on.
    posterior = list(
      shapes = tables$shapes,
      priors = data.frame(
        kind = rep(c("stray", "member", "outsider"), each = 3), role = c("row", "col", "both"),
        shape = result$prior_shapes, rate = result$prior_rates
      ),
      rebate = result$rebate,
      unit = result$unit
    ),
    format_version = second_format
  )
}
