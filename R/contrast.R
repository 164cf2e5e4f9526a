#' Compare the modules between networks
#'
#' Says which of a fit's modules are present in each of several networks, and which differ between
#' them: healthy and diseased tissue, say, or two sources of links. Given a network that the fit has
#' not seen, it says which modules hold there.
#'
#' Links are counted once each, whatever their weights, and loops are not counted. Nodes are matched
#' by their ids. For the links of a correlation matrix that the fit has not seen, give
#' `mixcom(x)$network`.
#'
#' `p_value` is the Poisson tail of a module's `links`, given what its members' degrees in that
#' network lead one to expect. It is too small for a network that the modules were found on:
#' [mixcom_stability()] allows for that.
#'
#' `p_change` tests that the module has the same odds ratio in every network, to within a tenth, by
#' the likelihood ratio. That is the odds of a link ending in the module if it starts there, over
#' the odds if it does not. So a network that is denser, or in which the members simply have more
#' links, is no change, but one that is noisier throughout is. It holds for modules that were found
#' on the networks together, but not on one of them alone. A module has also changed if
#' it is absent from a network that lists its members without links. Members that a network does
#' not list may not have been measured, and say nothing. With many modules, adjust `p_change` by
#' [p.adjust()]. A twentieth of a module's links are added to those that leave it, so that the test
#' does not rest on a few.
#'
#' @param fit A result of [mixcom()] or [mixcom_fit()].
#' @param networks A named list of networks, or one network, each as [mixcom_network()] takes it.
#'   By default they are those that were fitted together.
#' @param ... Options for reading the networks, such as `directed` and `layer`. `plot()` passes all
#'   its options on to `autoplot()`.
#' @returns A data frame with a row for each module and network.
#' * `module`, `network`.
#' * `links`, `expected`, `fold`: the links among its members, what chance would give, and the
#'   ratio.
#' * `p_value`, `p_adjust`: for the module being there. The adjustment is Benjamini and Hochberg's,
#'   over all rows.
#' * `p_change`: for the module differing between the networks. It is the same in each of the
#'   module's rows, and `NA` unless two networks say something of it.
#'
#' `plot()` draws the modules that differ most, and returns the ggplot invisibly.
#' @seealso `vignette("contrast")`
#' @export
#' @examples
#' healthy <- igraph::sample_sbm(120, 0.02 + diag(0.4, 4), rep(30, 4))
#' diseased <- igraph::sample_sbm(120, 0.02 + diag(c(0.4, 0.4, 0.4, 0)), rep(30, 4))
#' fit <- mixcom(list(healthy = healthy, diseased = diseased), seed = 1)
#'
#' contrast <- mixcom_contrast(fit)
#' contrast
#' plot(contrast)
mixcom_contrast <- function(fit, networks = NULL, ...) {
  call <- current_env()
  fit <- check_fit(fit)
  check_has_modules(fit, "compare", call)
  networks <- contrasted_networks(fit, networks, list(...), call)
  members <- usual_members(fit)
  cells <- lapply(networks, module_cells, members = members, fit = fit)
  table <- data.frame(
    module = seq_len(fit$k), network = rep(names(networks), each = fit$k),
    links = unlist(lapply(cells, `[[`, "inside")),
    expected = unlist(lapply(cells, `[[`, "expected"))
  )
  table$fold <- ifelse(table$expected > 0, table$links / table$expected, NA_real_)
  table$p_value <- stats::ppois(table$links - 1, table$expected, lower.tail = FALSE)
  table$p_adjust <- stats::p.adjust(table$p_value, "BH")
  table$p_change <- test_change(cells, matrix(table$p_value, fit$k))[table$module]
  structure(
    data.frame(table[order(table$module), ], row.names = NULL),
    labels = plot_labels(fit, 40), class = c("mixcom_contrast", "data.frame")
  )
}

contrasted_networks <- function(fit, networks, options, call) {
  if (is.null(networks)) {
    check_dots(options, call = call)
    return(fit[["layers"]] %||% stop_mixcom(
      c("The fit is of one network.", i = "Give the {.arg networks} to look for its modules in."),
      call
    ))
  }
  if (!is_layer_list(networks) && is.null(options[["layer"]])) networks <- list(new = networks)
  # An edge list is read as the fit's own was, unless the user says otherwise.
  if (!fit$network$directed) options$directed <- options[["directed"]] %||% FALSE
  if (is_untied(fit$network)) options$type <- options[["type"]] %||% "bipartite"
  networks <- as_layers(networks, options, call, "networks", as_network)
  for (name in names(networks)) {
    check_contrasted(networks[[name]], describe(name), fit, call)
  }
  networks
}

check_contrasted <- function(network, name, fit, call) {
  ids <- fit$network$nodes$node
  lacking <- ids[!ids %in% network$nodes$node]
  if (isTRUE(network[["signed"]])) {
    stop_mixcom("The network {name} has signed scores, and no links to count.", call)
  }
  if (length(lacking) == length(ids)) {
    stop_mixcom(
      c(
        "The network {name} has none of the fit's nodes.", i = "They include {preview(ids)}",
        x = "It has {preview(network$nodes$node)}"
      ),
      call
    )
  }
  if (length(lacking) > 0) {
    inform_mixcom("The network {name} lacks {counted(length(lacking), 'node')}: {preview(lacking)}")
  }
}

# For each module, the network's links that are `inside` it, that start in it (`from`) and that end
# in it (`to`), of its `total`. An undirected link is half of one each way.
module_cells <- function(members, fit, network) {
  known <- fit$network
  n <- nrow(network$nodes)
  node <- match(node_keys(known$nodes, known), node_keys(network$nodes, known))[members$node]
  members <- incidence(node[!is.na(node)], members$module[!is.na(node)], c(n, fit$k))
  pairs <- linked_pairs(network)
  pairs <- pairs[pairs$from != pairs$to, ]
  links <- incidence(pairs$from, pairs$to, c(n, n))
  is_folded <- !network$directed && network$type != "bipartite"
  if (is_folded) links <- (links + Matrix::t(links)) / 2
  sums <- function(x) as.vector(x %*% members)
  sent <- Matrix::rowSums(links)
  received <- Matrix::colSums(links)
  cells <- data.frame(
    inside = Matrix::colSums(members * (links %*% members)), from = sums(sent), to = sums(received),
    total = rep(nrow(pairs), fit$k)
  )
  products <- cells$from * cells$to - sums(sent * received)
  cells$expected <- products / max(nrow(pairs), 1)
  # The pairs that could be linked, and how unequal their degrees make them.
  room <- sums(sent > 0) * sums(received > 0) - sums(sent > 0 & received > 0)
  spread <- room * (sums(sent^2) * sums(received^2) - sums((sent * received)^2)) / products^2 - 1
  kept <- links_kept(cells$inside / room * (1 + is_folded), spread)
  # The chance of so many members without a link, among the network's nodes.
  is_idle <- sent + received == 0
  listed <- Matrix::colSums(members)
  cells$p_idle <- stats::phyper(sums(is_idle) - 1, sum(is_idle), sum(!is_idle), listed, FALSE)
  # The odds ratio shrinks with the links inside, and with those of the rest of the network.
  cells$kept <- kept / (1 + sum(cells$inside * (1 / kept - 1)) / max(nrow(pairs), 1))
  cells
}

# A pair has one link at most. This is the share of Poisson links that is then left, if a share
# `density` of the pairs are linked and their rates are gamma with the squared variation `spread`.
links_kept <- function(density, spread) {
  density <- pmin(density, 0.99)
  spread <- pmin(pmax(spread, 1e-6), 10)
  kept <- density * spread / ((1 - density)^-spread - 1)
  ifelse(is.finite(kept), kept, 1)
}

# A sparser network may be a sample of a denser one's links, or the denser one may have run out of
# pairs to link. A change must be one either way, and in between.
#
# Members that have lost all their links have no odds ratio, so they are tested for that, where
# the module is there in one network (by its `p_values`) and not in another.
test_change <- function(cells, p_values) {
  p_ratio <- do.call(pmax, lapply(c(0, 0.5, 1), test_one_ratio, cells))
  is_absent <- p_values > 0.05
  idle <- ifelse(is_absent, do.call(cbind, lapply(cells, `[[`, "p_idle")), 1)
  p_idle <- apply(idle, 1, min) * length(cells)
  pmin(p_ratio, ifelse(p_idle < 1 & rowSums(!is_absent) > 0, p_idle, NA), na.rm = TRUE)
}

# This share of a module's links is added to those that leave it. Otherwise the odds ratio of a
# module that few leave would rest on those few.
least_leaving <- 0.05

# The members' own degrees move a module's log odds ratio by about this much, with no other change.
usual_change <- 0.1

# The p-value for each module having one odds ratio, given module_cells() of each network.
test_one_ratio <- function(saturation, cells) {
  field <- function(name) do.call(cbind, lapply(cells, `[[`, name))
  from <- field("from") * (1 + least_leaving)
  to <- field("to") * (1 + least_leaving)
  total <- field("total") * (1 + 2 * least_leaving)
  kept <- field("kept")^saturation
  four <- function(inside) list(inside, from - inside, to - inside, total - from - to + inside)
  # The links inside that give an odds ratio with these margins solve a quadratic.
  inside_at <- function(ratio) {
    ratio <- ratio * kept
    b <- total + (ratio - 1) * (from + to)
    root <- sqrt(pmax(b^2 - 4 * (ratio - 1) * ratio * from * to, 0))
    2 * ratio * from * to / pmax(b + root, 1e-300)
  }
  seen <- field("inside")
  log_ratio <- numeric(nrow(seen))
  for (step in 10 / 2^(0:40)) {
    log_ratio <- log_ratio + step * sign(rowSums(seen - inside_at(exp(log_ratio))))
  }
  deviance <- function(x, mean) ifelse(x > 0, 2 * x * log(x / pmax(mean, 1e-300)), 0)
  fitted <- four(inside_at(exp(log_ratio)))
  deviances <- rowSums(Reduce(`+`, Map(deviance, four(seen), fitted)))
  is_told <- from > 0 & to > 0
  df <- rowSums(is_told) - 1
  variances <- Reduce(`+`, lapply(fitted, function(x) 1 / pmax(x, 1e-9)))
  dispersion <- 1 + usual_change^2 * (df + 1) / pmax(rowSums(variances * is_told), 1e-9)
  ifelse(df > 0, stats::pchisq(deviances / dispersion, pmax(df, 1), lower.tail = FALSE), NA_real_)
}
