# What a network's weights are taken to be, and whether it has enough links for a fit.

# A user's request of a model that takes `evidence`. `fit(options, network, job)` gets them ready.
fit_weighed <- function(options, network, request, job, fit) {
  evidence <- request$evidence
  if (!is.null(evidence)) {
    kinds <- c("presence", "confidence", "counts", "strength", "distance", "scores")
    evidence <- check_choice(evidence, kinds, call = job$call)
  }
  if (uses_scores(network, evidence, job)) {
    if (options$model == "soft") {
      message <- "The soft model cannot fit signed scores. Leave {.arg model} out of {.fn mixcom}."
      stop_mixcom(message, job$call, "mixcom_error_model")
    }
    return(fit_request(screen_options(), network, request, job))
  }
  k <- if (!is.null(request$k)) check_k(request$k, network, job$call)
  reading <- read_evidence(without_signs(network, evidence, job), evidence, k, job)
  options <- with_request(options, reading$network, request, job$call)
  options$evidence <- reading$evidence
  options$is_lone <- isTRUE(reading$is_lone)
  check_room(k, reading$network, job$call)
  fit <- fit(options, reading$network, job)
  warn_unconverged(fit, if (fit$model == "soft") "The chain" else "The search", job$call)
}

at_face_value <- function(network, evidence, call) {
  if (evidence == "confidence") {
    values <- network[["values"]]
    if (!is.null(values) && all(values@x >= 0 & values@x <= 1)) {
      network$confidence <- network[["confidence"]] %||% values
      network$confidence@x <- pmax(network$confidence@x, 1e-6)
    }
    weights <- weighed_by(network, "confidence")$adjacency@x
    if (max(weights) > 1) {
      stop_mixcom(
        c(
          "A confidence must be at most 1, but {describe_weight(network, which(weights > 1)[1])}.",
          i = "Repeated links add up. Rescale the weights, or use {.code evidence = \"strength\"}."
        ),
        call
      )
    }
  }
  list(network = network, evidence = evidence)
}

describe_weight <- function(network, cell) {
  ends <- lapply(cell_nodes(network, network$adjacency), function(x) network$nodes$node[x[cell]])
  weight <- describe(network$adjacency@x[cell])
  sprintf("the link from %s to %s has %s", describe(ends$from), describe(ends$to), weight)
}

# The network as a fit with this evidence sees it.
as_weighed <- function(network, evidence) {
  if (!is_by_order(evidence)) {
    field <- switch(evidence %||% "counts", confidence = "confidence", presence = "closeness")
    return(if (is.null(field)) network else weighed_by(network, field))
  }
  network <- weighed_by(network, "closeness")
  # The engine takes these as confidences. Weights that were all alike have no table.
  network$adjacency@x <- pmin(network$adjacency@x, 1)
  network
}

# The engine needs a link between two nodes, and two such nodes for each module.
check_room <- function(k, network, call) {
  # Counting takes a copy of the links, and there can be no more loops than nodes.
  if (is.null(k) && length(network$adjacency@x) > nrow(network$nodes)) {
    return()
  }
  linked <- count_linked(network)
  if (linked == 0) {
    stop_mixcom("Every link of the network is a loop, so it has no modules.", call)
  }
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
