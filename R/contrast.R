#' Compare the modules between networks
#'
#' Says which of a fit's modules are present in each of several networks, and which differ between
#' them: healthy and diseased tissue, say, or two sources of links. Given a network that the fit has
#' not seen, it says which modules hold there.
#'
#' Find the modules on all the networks together, with `mixcom(list(a, b))`, and then call this.
#' Modules that were found on one network alone will look stronger there than in the others.
#'
#' @section Is the module there?:
#' `links` counts the links among a module's members in one network. `expected` is how many there
#' would be if the network were rewired at random, keeping each node's number of links. `p_value` is
#' the Poisson probability of so many `links` or more.
#'
#' It is valid for a network that the fit has not seen. For one that the modules were found on it is
#' too small, since they were chosen for being dense there: use [mixcom_stability()] for that.
#'
#' @section Does the module differ?:
#' Take a link that starts in the module, and one that starts outside it. The module's *odds ratio*
#' says how much higher the first one's odds are of ending in the module. `p_change` is from a
#' likelihood-ratio test that this ratio is the same in every network. With many modules, adjust it
#' by [p.adjust()].
#'
#' * It is no change if one network has more links throughout, or if the members have more links
#'   both inside and outside the module. It is a change if one network is noisier throughout.
#' * Odds ratios that differ by about 10% count as the same.
#' * A module has also changed if a network lists its members but gives them no links. Members that
#'   a network does not list are taken as not measured.
#' * A module that hardly any link leaves has an unstable odds ratio. So 5% of each module's links
#'   are added to those that leave it.
#' * Only the pairs that every network measured are compared.
#'
#' @section What is counted:
#' Each network is read as [mixcom()] would read it, and nodes are matched by their ids. A link
#' counts once, whatever its weight and even if it goes both ways. Loops are not counted.
#'
#' A correlation matrix, or any table with a number for every pair, has no links of its own. If the
#' fit has not seen it, its closest pairs are taken as links: three times as many as there are pairs
#' inside modules, so that a weak module still shows. `expected` then gives every pair the same
#' chance. For such tables `p_change` is `NA`, with a message. Their links are not independent, so
#' the test would find changes between two halves of one data set. Give the samples instead.
#'
#' @section Samples:
#' With `evidence = "profiles"` the networks are tables of genes x samples, of any sizes. That is
#' the default for log values, and for a fit of profiles. Both tests are then of a module's mean
#' `correlation`, over its pairs of genes:
#' * `p_value` says that the module is *preserved* there: it is the share of random sets of as many
#'   genes that are as correlated.
#' * `p_change` is the share of permutations of the samples among the groups under which the
#'   correlations differ as much. A gene's mean in each group is taken off first, so a
#'   module that is only switched on has not changed: [mixcom_traits()] tests that.
#'
#' Find the modules on all the samples, or on others. Those of one group alone look tighter there.
#'
#' @param fit A result of [mixcom()] or [mixcom_fit()].
#' @param networks A named list of networks, or one network, each as [mixcom()] takes it.
#'   By default they are those that were fitted together.
#' @param ... Options for reading the networks, such as `directed`, `layer` and `evidence`.
#'   `plot()` passes all its options on to `autoplot()`.
#' @param permutations For profiles, the number of random sets and of permutations. No p-value is
#'   below one over that number.
#' @param seed A whole number that fixes those. `NULL` draws one from R's generator.
#' @returns A data frame with a row for each module and network.
#' * `module`, `network`.
#' * `links`, `expected`, `fold`: the links among its members, what chance would give, and the
#'   ratio.
#' * `p_value`, `p_adjust`: for the module being there. The adjustment is Benjamini and Hochberg's,
#'   over all rows.
#' * `p_change`: for the module differing between the networks. It is the same in each of the
#'   module's rows, and `NA` unless two networks say something of it.
#' * `correlation`: only for profiles.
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
mixcom_contrast <- function(fit, networks = NULL, ..., permutations = 999, seed = NULL) {
  call <- current_env()
  fit <- check_fit(fit)
  check_has_modules(fit, "compare", call)
  read <- contrasted_networks(fit, networks, list(...), call)
  networks <- lapply(read, `[[`, "network")
  members <- usual_members(fit)
  cells <- lapply(networks, module_cells, members = members, fit = fit)
  table <- data.frame(
    module = seq_len(fit$k), network = rep(names(networks), each = fit$k),
    links = unlist(lapply(cells, `[[`, "inside")),
    expected = unlist(lapply(cells, `[[`, "expected"))
  )
  table$fold <- ifelse(table$expected > 0, table$links / table$expected, NA_real_)
  profiles <- lapply(read, `[[`, "profiles")
  tests <- if (all(lengths(profiles) > 0)) {
    with_seed(check_seed(seed), test_profiles(profiles, members, fit, check_count(permutations)))
  } else {
    test_links(networks, cells, members, fit)
  }
  table$p_value <- tests$p_value
  table$p_adjust <- stats::p.adjust(table$p_value, "BH")
  table$p_change <- tests$p_change[table$module]
  table$correlation <- tests$correlation
  structure(
    data.frame(table[order(table$module), ], row.names = NULL),
    labels = plot_labels(fit, 50), class = c("mixcom_contrast", "data.frame")
  )
}

contrasted_networks <- function(fit, networks, options, call) {
  if (is.null(networks)) {
    check_dots(options, call = call)
    layers <- fit[["layers"]] %||% stop_mixcom(
      c("The fit is of one network.", i = "Give the {.arg networks} to look for its modules in."),
      call
    )
    return(lapply(layers, function(network) list(network = network)))
  }
  if (!is_layer_list(networks) && is.null(options[["layer"]])) networks <- list(new = networks)
  # An edge list is read as the fit's own was, unless the user says otherwise.
  if (!fit$network$directed) options$directed <- options[["directed"]] %||% FALSE
  if (is_untied(fit$network)) options$type <- options[["type"]] %||% "bipartite"
  is_table <- function(x) has_assays(x) || (is_number_matrix(x) && nrow(x) != ncol(x))
  are_tables <- identical(fit[["evidence"]], "profiles") && all(vapply(networks, is_table, TRUE))
  evidence <- options[["evidence"]] %||% if (are_tables) "profiles"
  options[c("evidence", "signed")] <- list(NULL, options[["signed"]] %||% NA)
  inputs <- as_layers(networks, Filter(Negate(is.null), options), evidence, call, "networks")
  # A threshold of its own would make a complete table's modules depend on what else it has.
  sizes <- tabulate(usual_members(fit)$module, fit$k)
  share <- sum(choose(sizes, 2)) / choose(nrow(fit$network$nodes), 2)
  wish <- list(evidence = evidence, share = min(max(3 * share, 1e-9), 0.5))
  read <- read_layers(inputs, wish, new_job("Reading", call))
  each_layer(read, call, function(x) check_contrasted(x$network, fit, call))
  Map(function(x, input) c(x, input["profiles"]), read, inputs)
}

check_contrasted <- function(network, fit, call) {
  ids <- fit$network$nodes$node
  lacking <- ids[!ids %in% network$nodes$node]
  if (length(lacking) == length(ids)) {
    stop_mixcom(
      c(
        "It has none of the fit's nodes.", i = "They include {preview(ids)}",
        x = "It has {preview(network$nodes$node)}"
      ),
      call
    )
  }
  if (length(lacking) > 0) {
    inform_mixcom("It lacks {counted(length(lacking), 'node')}: {preview(lacking)}")
  }
}

# For each module, the network's links that are `inside` it, that start in it (`from`) and that end
# in it (`to`), of its `total`. A link that goes both ways is half of one each way. The pairs of
# `gaps`, by the nodes' numbers in the fit, are left out.
module_cells <- function(members, fit, network, gaps = NULL) {
  n <- nrow(network$nodes)
  place <- nodes_in(fit$network, network, fit$network)
  on_nodes <- function(i, j, dims) incidence(i[!is.na(i + j)], j[!is.na(i + j)], dims)
  members <- on_nodes(place[members$node], members$module, c(n, fit$k))
  own <- unmeasured_cells(network)
  gaps <- on_nodes(c(own$from, place[gaps$from]), c(own$to, place[gaps$to]), c(n, n))
  pairs <- cell_nodes(network, network$adjacency)
  links <- incidence(pairs$from, pairs$to, c(n, n))
  if (!network$directed && network$type != "bipartite") links <- sign(links + Matrix::t(links))
  Matrix::diag(links) <- Matrix::diag(gaps) <- 0
  links <- Matrix::drop0(links - links * gaps)
  linked <- length(links@x)
  links <- links - links * Matrix::t(links) / 2
  total <- max(sum(links), 1)
  sums <- function(x) as.vector(x %*% members)
  within <- function(x) Matrix::colSums(members * (x %*% members))
  sent <- Matrix::rowSums(links)
  received <- Matrix::colSums(links)
  cells <- data.frame(
    inside = within(links), from = sums(sent), to = sums(received), total = rep(sum(links), fit$k)
  )
  # The sum of x[i] y[j] over the measured pairs of each module.
  over_pairs <- function(x, y) {
    sums(x) * sums(y) - sums(x * y) - within(x * gaps %*% Matrix::Diagonal(x = y))
  }
  rates <- if (isTRUE(network[["is_cut"]])) {
    # Any pair could have been chosen, and a member's degree comes of its module.
    list(rep(1 / (n - 1), n), rep(total / n, n))
  } else {
    degree_rates(sent, received, gaps)
  }
  cells$expected <- over_pairs(rates[[1]], rates[[2]])
  # The pairs that could be linked, and how unequal their degrees make them.
  room <- over_pairs(1 * (sent > 0), 1 * (received > 0))
  spread <- room * over_pairs(sent^2, received^2) / over_pairs(sent, received)^2 - 1
  kept <- links_kept(cells$inside / room * linked / total, spread)
  # The chance of so many members without a link, among the network's nodes.
  is_idle <- sent + received == 0
  listed <- Matrix::colSums(members)
  cells$p_idle <- stats::phyper(sums(is_idle) - 1, sum(is_idle), sum(!is_idle), listed, FALSE)
  # The odds ratio shrinks with the links inside, and with those of the rest of the network.
  cells$kept <- kept / (1 + sum(cells$inside * (1 / kept - 1)) / total)
  cells
}

# The rates of sending and receiving whose products give each node its degrees on the measured
# pairs, by iterative proportional fitting.
degree_rates <- function(sent, received, gaps) {
  y <- received
  for (round in seq_len(if (length(gaps@x) > 0) 20 else 1)) {
    x <- sent / pmax(sum(y) - as.vector(gaps %*% y), 1e-9)
    y <- received / pmax(sum(x) - as.vector(x %*% gaps), 1e-9)
  }
  list(x, y)
}

# A pair has one link at most. This is the share of Poisson links that is then left, if a share
# `density` of the pairs are linked and their rates are gamma with the squared variation `spread`.
links_kept <- function(density, spread) {
  density <- pmin(density, 0.99)
  spread <- pmin(pmax(spread, 1e-6), 10)
  kept <- density * spread / ((1 - density)^-spread - 1)
  ifelse(is.finite(kept), kept, 1)
}
