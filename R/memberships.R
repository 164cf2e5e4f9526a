#' The modules of each node
#'
#' Lists which nodes are in which modules. A node can be in one module, in several, or in none. Its
#' `links` in a module are the expected number of its links that belong there.
#'
#' A fit from [mixcom()] has memberships of its own, each with a `probability`. Those of at least
#' 0.4 are listed, so that a node that is torn between two modules is in both, and one that could be
#' in many is in none. Every module lists its two likeliest nodes, and with a given `k` the soft
#' model lists every node in its main module. For the paper's model, a node is by default a member
#' wherever it has at least 1 link.
#'
#' A shared node counts its links in both roles. In an undirected network, a link between two shared
#' nodes counts once for each.
#'
#' @section Noisy networks:
#' Use [mixcom()] for these. `rule` and `refine` are for the paper's model, in which every stray
#' link must belong to some module, so that the paper's rule gives many nodes a module that they
#' have one link in. `rule = "robust"` keeps a node's main module, and another only if its links
#' there are better explained as a member's than as strays. The rate of strays and the frequency of
#' overlap are estimated from the fit, so there is nothing to tune.
#'
#' Stray links blur the non-overlapping answer too. `refine = TRUE` moves single nodes under a
#' model that allows for them: a degree-corrected planted partition, with direction, over the pairs
#' that were measured. It uses the fit's seed. `links` and `share` are still the fit's, so they can
#' be small for a node that was moved. If the modules are too weak for that model to hold, a warning
#' says so and no node moves.
#'
#' @param x A result of [mixcom()] or [mixcom_fit()], or a network to fit first.
#' @param ... If `x` is a network, `k` and other options of [mixcom_fit()].
#' @param overlap `FALSE` puts each node in the one module where it has most links. A node that is
#'   too unsure to be listed then gets its best module.
#' @param rule `"paper"`: a node is in each module where it has `min_links` links. `"robust"`
#'   also discounts stray links. See Noisy networks.
#' @param refine With `overlap = FALSE`, whether to polish the partition. See Noisy networks.
#' @param min_links,min_share With `overlap = TRUE`, the least links, and the least share of the
#'   node's links, that make a membership. Falling short of `min_links` by 0.1% is allowed, since EM
#'   only approaches whole numbers. A fit from [mixcom()] has no least number unless one is given.
#' @param min_probability For a fit from [mixcom()], the least probability of a membership, in place
#'   of the fit's own list. 0 gives every membership that the fit has considered.
#' @param format The form of the result. See Value.
#' @returns By `format`:
#' * `"table"`: a data frame with a row for each membership: `node`, `role` (`"row"`, `"col"` or
#'   `"both"`), `module`, `links`, and their `share` of the node's links. With `overlap = FALSE` it
#'   has a row for each node, and `module` is `NA` for one in no module. A fit from [mixcom()] adds
#'   the `probability` that the module holds the node. A
#'   [named][mixcom_name] fit adds the module's `label`.
#' * `"matrix"`: a sparse matrix of all nodes x modules, holding `links` for each membership.
#' * `"list"`: the names of each module's nodes.
#' * `"communities"`: an 'igraph' communities object, for `overlap = FALSE`. That class has no place
#'   for a node without a module, so each of those gets a group of its own, numbered after `k`.
#'
#' If `type = "bipartite"` kept a row and a column of the same name apart, only the table's `role`
#' tells which is which.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' members <- mixcom_memberships(fit)
#' members[members$share < 0.9, ]
#'
#' mixcom_memberships(fit, overlap = FALSE, format = "list")
mixcom_memberships <- function(x, ..., overlap = TRUE, rule = "paper", min_links = 1,
                               min_share = 0, format = "table", refine = FALSE,
                               min_probability = NULL) {
  call <- current_env()
  how <- membership_rule(
    overlap, if (!missing(rule)) rule, if (!missing(min_links)) min_links, min_share, refine,
    min_probability, call
  )
  check_choice(format, c("table", "matrix", "list", "communities"))
  if (overlap && format == "communities") {
    stop_mixcom("{.code format = \"communities\"} needs {.code overlap = FALSE}.", call)
  }
  fit <- as_fit(x, list(...), call)
  members <- node_modules(fit, how, call)
  switch(format,
    table = membership_table(members, labelled_nodes(fit$network), fit[["labels"]]),
    matrix = membership_matrix(members, fit),
    list = split(fit$network$nodes$node[members$node], factor(members$module, seq_len(fit$k))),
    communities = membership_communities(members, fit)
  )
}

membership_table <- function(members, nodes, labels = NULL) {
  members$label <- labels[members$module]
  members$node_label <- nodes[["node_label"]][members$node]
  data.frame(
    node = nodes$node[members$node],
    role = nodes$role[members$node],
    members[names(members) != "node"],
    row.names = NULL
  )
}

membership_matrix <- function(members, fit) {
  members <- members[!is.na(members$module), ]
  Matrix::sparseMatrix(
    members$node, members$module,
    x = members$links, dims = dim(fit$links),
    dimnames = list(fit$network$nodes$node, as.character(seq_len(fit$k)))
  )
}

membership_communities <- function(members, fit) {
  module <- as.double(members$module)
  module[is.na(module)] <- fit$k + seq_len(sum(is.na(module)))
  structure(
    list(
      membership = module, names = fit$network$nodes$node,
      vcount = length(module), algorithm = "mixcom"
    ),
    class = "communities"
  )
}
