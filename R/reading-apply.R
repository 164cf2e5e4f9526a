# Carrying out a reading: the network that a fit keeps, the weights that the engine gets, and what
# the user is told.

evidence_kinds <- c(
  "presence", "confidence", "counts", "strength", "distance", "scores", "profiles"
)

is_by_order <- function(evidence) {
  any(evidence %in% c("strength", "distance", "profiles"))
}

# Whether the user asked for a reading by order, or left the evidence open.
may_be_by_order <- function(evidence) {
  is.null(evidence) || is_by_order(evidence)
}

# The `network` of an input as it is read, and the `reading` that a fit keeps.
read_input <- function(input, wish, job) {
  evidence <- wish$evidence
  check_evidence(input$network, evidence, job$call)
  reading <- find_reading(input, wish, job)
  say_reading(reading, input$network, job$call)
  network <- with_node_data(apply_reading(input$network, reading, job$call), input$network)
  if (identical(reading$source, "scores") && reading$evidence != "scores") {
    reading$source <- if (reading$signs == "scale") "values" else "adjacency"
  }
  if (!is.null(reading$links) || reading$evidence == "counts") reading$source <- "adjacency"
  reading$reason <- reading$reason %||%
    if (is.null(evidence)) "the links have no weights that differ" else "as `evidence` says"
  kept <- c("evidence", "reason", "source", "most", "least", "weak")
  list(network = network, reading = reading[intersect(kept, names(reading))])
}

check_evidence <- function(network, evidence, call) {
  if (!is.null(network[["scores"]])) check_finite_scores(network$scores, call)
  if (is.null(evidence)) {
    return()
  }
  check_choice(evidence, evidence_kinds, call = call)
  if (evidence == "scores" && is.null(network[["scores"]])) {
    stop_mixcom("The network has no scores. Read it with {.code signed = TRUE}.", call)
  }
  if (evidence != "scores" && !is_by_order(evidence)) check_unsigned(network, call)
  # Confidences may be on any scale, but a few beyond 1 are a mistake.
  weights <- if (evidence == "confidence") network[[given_reading(network, evidence)$source]]
  odd <- if (!is.null(weights)) which(weights@x > 1)
  if (length(odd) > 0 && (length(odd) * bars$few < 1 || are_counts(sort(weights@x)))) {
    stop_mixcom(
      c(
        "A confidence must be at most 1, but the link {describe_cell(weights, odd[1])} has
         {describe(weights@x[odd[1]])}.",
        i = "Repeated links add up. Rescale the weights, or use {.code evidence = \"strength\"}."
      ),
      call
    )
  }
}

say_reading <- function(reading, network, call) {
  if (identical(reading$signs, "kinds")) {
    inform_mixcom(
      "{counted(sum(network$scores@x < 0), 'weight')} of {big_number(length(network$scores@x))}
       below 0: signs are taken as kinds of link. For a screen, use {.code evidence = \"scores\"}."
    )
  }
  if (!is.null(reading$reason)) {
    inform_mixcom(
      "{capitalised(reading$reason)}: using {.code evidence = \"{reading$evidence}\"}. See
       {.code ?mixcom}."
    )
  }
  for (doubt in reading$doubts) warn_mixcom("{doubt}", call, "mixcom_warning_reading")
  numbers <- if (!is.null(reading$most)) network[[reading$source]]@x
  wild <- numbers[abs(as.double(numbers)) > bars$magnitude * reading$most]
  if (length(wild) > 0) {
    fate <- if (reading$evidence == "scores") "not used" else "taken as {signif(reading$most, 3)}"
    warn_mixcom(
      c(
        paste0("Far beyond all others, and ", fate, ": {preview(unique(wild))}"),
        i = "Make a code for a missing value `NA`. Take the logs of true values of such a range."
      ),
      call, "mixcom_warning_code"
    )
  }
}

# A network says whether its links were cut from a complete table, whether they are those of one
# group alone, and whether they join nearest neighbours.
cut_marks <- c("is_cut", "is_lone", "is_nearest")

apply_reading <- function(network, reading, call) {
  if (reading$evidence == "scores") {
    cells <- list2DF(cells_of(network$scores))
    is_tame <- abs(cells$x) <= reading$most
    if (!all(is_tame)) network$scores <- labelled_table(cells[is_tame, ], dimnames(network$scores))
    return(network)
  }
  if (!is.null(reading$links)) {
    network <- relink(network, reading$links, 1, call, isTRUE(reading$is_one_kind))
    network$adjacency@x[] <- 1
    return(replace(network, cut_marks, list(TRUE, reading$is_lone, isTRUE(reading$is_nearest))))
  }
  if (!needs_new_links(network, reading)) {
    return(network)
  }
  pairs <- slot_pairs(network, reading$source)
  if (reading$drops_zeros) pairs <- pairs[pairs$x != 0, ]
  # A distance of 0 is the closest link of all.
  weights <- pmax(abs(pairs$x), (reading$evidence == "distance") * .Machine$double.xmin)
  if (reading$signs == "scale") weights <- 1
  result <- relink(network, pairs, weights, call, reading$is_one_kind)
  slot <- switch(reading$signs, scale = "values", reading$source)
  if (slot != "adjacency") result[[slot]] <- network[[reading$source]]
  result
}

# Whether the links differ from those that `adjacency` has.
needs_new_links <- function(network, reading) {
  if (is.null(reading$signs) || reading$source == "adjacency") {
    return(FALSE)
  }
  reading$signs != "none" || reading$drops_zeros ||
    (reading$evidence == "counts" && !is_weighted(network)) ||
    (reading$evidence == "distance" && any(network[[reading$source]]@x == 0))
}

# The same nodes, with these `pairs` as their links. A pair that is listed both ways without
# direction has the mean of its weights.
relink <- function(network, pairs, weights, call, as_one_kind = FALSE) {
  labels <- network$nodes$node
  how <- list(
    type = if (network$type == "bipartite") "bipartite" else "auto", signed = FALSE, call = call,
    directed = network$directed && !as_one_kind,
    rows = if (as_one_kind) labels else rownames(network$adjacency),
    cols = if (as_one_kind) labels else colnames(network$adjacency)
  )
  weights <- rep_len(as.double(weights), length(pairs$from))
  if (!how$directed) {
    key <- unordered_key(pairs, network)
    weights <- weights / tabulate(match(key, key))[match(key, key)]
  }
  ends <- lapply(pairs[c("from", "to")], vertex_ends, vertices = labels)
  result <- network_from_links(ends$from, ends$to, weights, how, labels)
  if (!as_one_kind) result$nodes <- network$nodes
  result$truth <- network[["truth"]]
  if (is.null(network$unmeasured)) result else with_unlinked(result, unmeasured_cells(network))
}

# The network with the weights that the engine gets. It takes those by order as confidences.
as_weighed <- function(network, reading) {
  x <- cell_numbers(network, reading$source %||% "adjacency")
  if (!is.null(reading$weak)) {
    is_strong <- (if (reading$evidence == "strength") x else -x) >= reading$least
    x <- ifelse(is_strong, 1, reading$weak)
  } else if (is_by_order(reading$evidence) || identical(reading$evidence, "presence")) {
    x[] <- 1
  } else if (identical(reading$evidence, "confidence")) {
    most <- reading$most %||% 1
    x <- pmax(pmin(x, most), 1e-6 * most) / max(most, 1)
  } else if (identical(reading$evidence, "counts")) {
    x <- pmin(x, reading$most %||% Inf)
  }
  network$adjacency@x <- x
  network
}
