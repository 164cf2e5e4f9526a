# Several networks on the same nodes, fitted together. vignette("models") has the method.

# Each network's own modules give it a first weight, and then the modules of all together do.
fit_layers <- function(options, inputs, request, job) {
  if (inherits(options, "paper_options")) {
    stop_mixcom("The paper's model fits one network. For several, use {.fn mixcom}.", job$call)
  }
  if (length(inputs) == 1) {
    fit <- each_layer(inputs, job$call, function(x) fit_input(options, x, request, job))
    return(with_layers(fit[[1]], lapply(fit, `[[`, "network"), vapply(fit, is.list, 0)))
  }
  request$seed <- check_seed(request$seed, job$call)
  read <- read_layers(inputs, request["evidence"], job)
  layers <- lapply(read, `[[`, "network")
  check_layers(layers, job$call)
  # The robust model needs no choosing, and its strays are what a weight must tell.
  robust <- structure(options, class = "robust_options")
  robust[c("runs", "seed")] <- list(1L, request$seed)
  trial <- function(network, evidence) {
    check_room(NULL, check_linked(network, job$call), job$call)
    fit_network(replace(robust, "evidence", evidence), network, job)
  }
  alone <- each_layer(read, job$call, function(x) {
    trial(as_weighed(x$network, x$reading), x$reading$evidence)
  })
  links <- lapply(alone, layer_links)
  pool <- function(weights) pool_layers(layers, links, weights, request$seed, job$call)
  first <- trial(pool(layer_weights(mapply(module_signal, alone, layers))), "confidence")
  weights <- layer_weights(vapply(layers, module_signal, 0, fit = first))
  if (any(weights == 0)) {
    inform_mixcom(
      "Not used, for having no more links in modules than chance gives:
       {preview(names(layers)[weights == 0], 10)}"
    )
  }
  pooled <- pool(weights)
  for (mark in cut_marks) pooled[[mark]] <- if (any(has_field(layers[weights > 0], mark))) TRUE
  if (first$k > 1) pooled$is_lone <- NULL
  request$evidence <- "confidence"
  fit <- fit_request(options, list(network = with_layer_data(pooled, layers)), request, job)
  fit$reading[c("reason", "layers")] <-
    list("the networks' links are pooled", lapply(read, `[[`, "reading"))
  with_layers(fit, layers, weights)
}

with_layers <- function(fit, layers, weights) {
  replace(fit, c("layers", "layer_weights"), list(layers, weights))
}

has_field <- function(networks, field) {
  vapply(networks, function(network) isTRUE(network[[field]]), TRUE)
}

check_layers <- function(layers, call) {
  is_directed <- has_field(layers, "directed")
  if (length(unique(is_directed)) > 1) {
    stop_mixcom(
      c(
        "The network {first_of(is_directed)} is directed, but {first_of(!is_directed)} is not.",
        i = "To make all undirected, use {.code directed = FALSE}."
      ),
      call
    )
  }
  labels <- lapply(layers, function(layer) unique(layer$nodes$node))
  all <- unlist(labels, use.names = FALSE)
  is_apart <- vapply(labels, function(own) !any(own %in% all[duplicated(all)]), TRUE)
  if (any(is_apart)) {
    pair <- near_ties(unique(all))
    warn_mixcom(
      c(
        "The network {first_of(is_apart)} shares no node with another.",
        i = if (nrow(pair) > 0) "Labels differ in spelling, as {pair[1, 1]} and {pair[1, 2]} do.",
        i = if (nrow(pair) == 0) "Its ids may be of another kind: {preview(labels[is_apart][[1]])}"
      ),
      call, "mixcom_warning_apart"
    )
  }
}

# A network's own strays count this much, so that they do not hide a module that only another has.
stray_confidence <- 1 / 3

# A fit's links, each with a confidence `x`.
layer_links <- function(fit) {
  network <- fit$network
  pairs <- linked_pairs(network)
  x <- pmin(pairs$x / if (fit$evidence == "counts") mean(pairs$x) else max(pairs$x), 1)
  own <- link_modules(fit, FALSE, NULL)
  is_inside <- unordered_key(pairs, network) %in% unordered_key(own[!is.na(own$module), ], network)
  replace(pairs, "x", x * ifelse(is_inside | fit$k == 0, 1, stray_confidence))
}

# The share of a network's links that are inside the fit's main modules, beyond chance.
module_signal <- function(fit, network) {
  if (isTRUE(network[["is_lone"]])) {
    return(1)
  }
  main <- main_modules(fit)
  cells <- module_cells(main[!is.na(main$module), ], fit, network)
  chance <- sum(cells$expected)
  max(sum(cells$inside) - chance, 0) / max(cells$total[1] - chance, 1, na.rm = TRUE)
}

# Even faint links blur the modules if they are very many, so a network below this weight gets none.
least_layer_weight <- 0.05

layer_weights <- function(signals) {
  weights <- if (max(signals) == 0) signals + 1 else signals / max(signals)
  weights * (weights >= least_layer_weight)
}

# A link's confidence is that at least one of the networks that list it is right. None is
# quite sure, so that a second one still counts.
pool_layers <- function(layers, links, weights, seed, call) {
  doubts <- unlist(Map(function(own, weight) -log1p(-0.999 * weight * own$x), links, weights))
  all_of <- function(get) unique(unlist(lapply(layers, get), use.names = FALSE))
  is_bipartite <- all(vapply(layers, `[[`, "", "type") == "bipartite")
  how <- list(
    type = if (any(vapply(layers, is_untied, TRUE)) && is_bipartite) "bipartite" else "auto",
    directed = layers[[1]]$directed, rows = all_of(function(x) rownames(x$adjacency)),
    cols = all_of(function(x) colnames(x$adjacency)), signed = FALSE, call = call
  )
  labels <- all_of(function(x) x$nodes$node)
  ends <- lapply(c(from = "from", to = "to"), function(end) {
    index <- Map(function(x, own) match(x$nodes$node, labels)[own[[end]]], layers, links)
    vertex_ends(labels, unlist(index, use.names = FALSE))
  })
  network <- network_from_links(ends$from, ends$to, unname(doubts), how, labels)
  network$adjacency@x <- -expm1(-network$adjacency@x)
  with_pooled_gaps(network, layers, weights * vapply(links, nrow, 0), seed)
}

# A pair that only some networks measured has fewer chances of a link. So without one it is
# unmeasured as often as those chances are missing, by the networks' `shares` of the links.
with_pooled_gaps <- function(network, layers, shares, seed) {
  gaps <- lapply(layers, unmeasured_in, network)
  pairs <- unique(do.call(rbind, unname(gaps)))
  if (nrow(pairs) == 0) {
    return(network)
  }
  sum_over <- function(f) Reduce(`+`, Map(function(...) f(...) * ..3, layers, gaps, shares))
  key <- function(pairs) pair_key(pairs$from, pairs$to, nrow(network$nodes))
  missed <- sum_over(function(layer, own, ...) key(pairs) %in% key(own))
  listed <- sum_over(function(layer, ...) {
    Reduce(`&`, lapply(pairs, `%in%`, nodes_in(layer, network)))
  })
  with_unlinked(network, pairs[with_seed(seed, pair_draws(pairs, network)) * listed <= missed, ])
}

# The networks' data on the nodes. The first to have a value gives it.
with_layer_data <- function(network, layers) {
  for (layer in layers) {
    own <- with_node_data(network[c("nodes", "type")], layer)
    data <- as.list(network[["node_data"]])
    for (name in names(own[["node_data"]])) {
      values <- own$node_data[[name]]
      known <- which(!is.na(data[[name]]))
      if (length(known) > 0 && is.factor(values)) values <- as.character(values)
      data[[name]] <- replace(values, known, as.vector(data[[name]][known]))
    }
    network$node_data <- if (length(data) > 0) list2DF(data)
    network$node_label <- network[["node_label"]] %||% own[["node_label"]]
    network$roles <- network[["roles"]] %||% own[["roles"]]
  }
  network
}

describe_layers <- function(fit) {
  weights <- fit[["layer_weights"]]
  if (!is.null(weights)) {
    parts <- sprintf("%s %.2f", encodeString(shorten(names(weights), 20)), weights)
    strwrap(paste("weights of the networks:", toString(parts)), 96, exdent = 2)
  }
}
