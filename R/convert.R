#' A fit as an igraph graph
#'
#' Gives the network with its modules on the vertices and edges.
#'
#' @param x A result of [mixcom_fit()].
#' @inheritParams mixcom_enrich
#' @returns An 'igraph' graph with every node, in the order of `x$network$nodes`.
#' * Vertices have `name`, `role`, `module` (the one with most links, `NA` if none), `share`
#'   (of the links that are in it), `modules` (all memberships, as in `"1,4"`) and `overlapping`. A
#'   bipartite graph has igraph's logical `type` too, a [named][mixcom_name] fit the `module_label`,
#'   and a consensus the [`module_support`][summary.mixcom_fit].
#' * Vertices also have any [data on the nodes][mixcom_annotate], with their labels in `label`.
#' * Edges have `weight`, and the `module` and `probability` of [mixcom_links()]. For a screen
#'   they are undirected, and the weight is the correlation of two profiles.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' graph <- as.igraph(fit)
#' igraph::V(graph)[overlapping]
as.igraph.mixcom_fit <- function(x, ...) {
  call <- current_env()
  fit <- check_fit(x)
  fit_graph(fit, chosen_members(fit, list(...), call), call)
}

graph_fields <- c("role", "module", "share", "modules", "overlapping")

fit_graph <- function(fit, members, call) {
  network <- fit$network
  nodes <- network$nodes
  about <- describe_fit(fit)
  main <- main_modules(fit)
  links <- link_modules(fit, FALSE, call)
  members <- members[!is.na(members$module), ]
  modules <- split(members$module, factor(members$node, seq_len(nrow(nodes))))
  graph <- igraph::make_empty_graph(nrow(nodes), directed = about$directed)
  own <- c(
    list(
      name = nodes$node, role = nodes$role, module = main$module, share = main$share,
      modules = unname(vapply(modules, paste, "", collapse = ",")),
      overlapping = unname(lengths(modules) > 1)
    ),
    if (is_named(fit)) list(module_label = ifelse(is.na(main$module), "", fit$labels[main$module])),
    if (!anyNA(module_support(fit))) list(module_support = module_support(fit)[main$module]),
    if (about$is_bipartite) list(type = nodes$role == "col")
  )
  own$label <- labelled_nodes(network)$node_label
  is_label <- identical(network[["node_label"]], "label")
  data <- exported_data(network, setdiff(names(own), if (is_label) "label"))
  igraph::vertex_attr(graph) <- c(own, data[!names(data) %in% names(own)])
  igraph::add_edges(graph, rbind(links$from, links$to), attr = list(
    weight = link_weights_of(fit, links),
    module = links$module, probability = links$probability
  ))
}

link_weights_of <- function(fit, links) {
  nodes <- fit$network$nodes
  cells <- cbind(nodes$row[links$from], nodes$col[links$to])
  links[["correlation"]] %||% fit$network$adjacency[cells]
}

#' A fit as tidy tables
#'
#' `tidy()` gives the memberships, and `glance()` describes the whole fit in one row.
#'
#' @inheritParams as.igraph.mixcom_fit
#' @returns `tidy()`: the table of [mixcom_memberships()]. `glance()`: a data frame with `k`, the
#'   network's `type`, `directed`, `nodes` and `links`, the number of `overlapping` nodes, `logLik`,
#'   `method`, `iterations` and `converged`. A screen is not `directed`.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' head(tidy(fit))
#' glance(fit)
tidy.mixcom_fit <- function(x, ...) {
  members <- chosen_members(check_fit(x), list(...), current_env())
  membership_table(members, labelled_nodes(x$network), x[["labels"]])
}

#' @rdname tidy.mixcom_fit
#' @export
glance.mixcom_fit <- function(x, ...) {
  summary <- summary(x, ...)
  data.frame(
    k = x$k, type = x$network$type, directed = describe_fit(check_fit(x))$directed,
    nodes = nrow(x$network$nodes), links = count_links(x$network),
    overlapping = summary$overlapping, logLik = summary$loglik, method = x$method,
    iterations = max(x$trace$iteration), converged = x$converged
  )
}

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics augment
#' @export
generics::augment

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom igraph as.igraph
#' @export
igraph::as.igraph

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot
