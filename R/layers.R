# Several networks on the same nodes, fitted together. vignette("models") has the method.

is_layer_list <- function(x) {
  is.list(x) && !is.object(x) && is.null(dim(x))
}

# A named list of networks, from such a list or from an edge list's column `layer`. Each is `read`.
as_layers <- function(x, options, call, arg, read) {
  layer <- options[["layer"]]
  options$layer <- NULL
  if (!is.null(layer)) x <- split_layers(x, check_string(layer, call = call), call)
  if (length(x) == 0) {
    stop_mixcom("{.arg {arg}} has no network.", call)
  }
  names <- rlang::names2(x)
  names <- ifelse(names == "", seq_along(x), names)
  names(x) <- as_node_set(names, sprintf("The names of `%s`", arg), call)
  lapply(x, read, options, call)
}

split_layers <- function(x, layer, call) {
  if (is_path(x)) x <- read_plain_table(x, call, ids = 2)
  if (!is.data.frame(x)) {
    stop_mixcom("{.arg layer} names a column of an edge list, but {.arg x} is {describe(x)}.", call)
  }
  check_choice(layer, names(x), call = call)
  ends <- as_link_ends(x[[layer]], "The column of layers", call)
  parts <- split(as.data.frame(x)[names(x) != layer], ends$index)
  stats::setNames(parts, ends$labels)
}

# Each network's own modules give it a first weight, and then the modules of all together do.
fit_layers <- function(options, layers, request, job) {
  if (inherits(options, "paper_options")) {
    stop_mixcom("The paper's model fits one network. For several, use {.fn mixcom}.", job$call)
  }
  request$seed <- check_seed(request$seed, job$call)
  # The robust model needs no choosing, and its strays are what a weight must tell.
  robust <- structure(replace(options, "runs", 1L), class = "robust_options")
  trial <- function(network, evidence) {
    own <- utils::modifyList(request, list(k = NULL, init = NULL, evidence = evidence))
    suppressMessages(suppressWarnings(fit_request(robust, network, own, job), "mixcom_warning"))
  }
  alone <- lapply(layers, trial, request$evidence)
  check_layers(alone, job$call)
  # A complete table of weights now has only its links.
  layers <- Map(function(fit, source) with_node_data(fit$network, source), alone, layers)
  links <- lapply(alone, layer_links)
  weights <- layer_weights(mapply(module_signal, alone, layers))
  first <- trial(pool_layers(layers, links, weights, job$call), "confidence")
  weights <- layer_weights(vapply(layers, module_signal, 0, fit = first))
  if (any(weights == 0)) {
    inform_mixcom(
      "Not used, for having no more links in modules than chance gives:
       {preview(names(layers)[weights == 0], 10)}"
    )
  }
  request$evidence <- "confidence"
  fit <- fit_request(options, pool_layers(layers, links, weights, job$call), request, job)
  fit$network <- with_layer_data(fit$network, layers)
  fit[c("layers", "layer_weights")] <- list(layers, weights)
  fit
}

check_layers <- function(fits, call) {
  is_screen <- vapply(fits, inherits, TRUE, "mixcom_screen")
  is_directed <- vapply(fits, function(fit) fit$network$directed, TRUE)
  if (any(is_screen)) {
    stop_mixcom("The network {first_of(is_screen)} is a screen, which must be fitted alone.", call)
  }
  if (length(unique(is_directed)) > 1) {
    stop_mixcom(
      c(
        "The network {first_of(is_directed)} is directed, but {first_of(!is_directed)} is not.",
        i = "To make all undirected, use {.code directed = FALSE}."
      ),
      call
    )
  }
}

first_of <- function(is_odd) {
  describe(names(which(is_odd))[1])
}

# A network's own strays count this much, so that they do not hide a module that only another has.
stray_confidence <- 1 / 3

# A fit's links by their nodes' names, each with a confidence `x`.
layer_links <- function(fit) {
  network <- as_weighed(fit$network, fit$evidence)
  pairs <- linked_pairs(network)
  x <- switch(fit$evidence, presence = 1, counts = pairs$x / mean(pairs$x), pairs$x)
  own <- link_modules(fit, FALSE, NULL)
  is_inside <- unordered_key(pairs, network) %in% unordered_key(own[!is.na(own$module), ], network)
  x <- pmin(x, 1) * ifelse(is_inside | fit$k == 0, 1, stray_confidence)
  ids <- network$nodes$node
  data.frame(from = ids[pairs$from], to = ids[pairs$to], x)
}

# The share of a network's links that are inside the fit's main modules, beyond chance.
module_signal <- function(fit, network) {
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
pool_layers <- function(layers, links, weights, call) {
  doubts <- unlist(Map(function(own, weight) -log1p(-0.999 * weight * own$x), links, weights))
  links <- do.call(rbind, unname(links))
  all_of <- function(get) unique(unlist(lapply(layers, get), use.names = FALSE))
  is_bipartite <- all(vapply(layers, `[[`, "", "type") == "bipartite")
  how <- list(
    type = if (any(vapply(layers, is_untied, TRUE)) && is_bipartite) "bipartite" else "auto",
    directed = layers[[1]]$directed, rows = all_of(function(x) rownames(x$adjacency)),
    cols = all_of(function(x) colnames(x$adjacency)), signed = FALSE, call = call
  )
  ends <- lapply(links[c("from", "to")], as_link_ends, "A network", call)
  network <- network_from_links(
    ends$from, ends$to, unname(doubts), how, all_of(function(x) x$nodes$node)
  )
  network$adjacency@x <- -expm1(-network$adjacency@x)
  network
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
