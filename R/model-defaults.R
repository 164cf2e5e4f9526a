# The methods that serve a model of links with memberships of its own, in the table `members`.

#' @export
start_table.mixcom_fit <- function(fit) {
  fit$theta
}

#' @export
node_modules.mixcom_fit <- function(fit, how, call) {
  if (!is.null(how$rule) || how$refine) {
    stop_other_model(if (how$refine) "refine" else "rule", "paper", call)
  }
  members <- probable_members(fit, how$min_probability, or_doubtful = !how$overlap)
  if (!how$overlap) {
    fixed <- fit[["fixed"]]
    key <- function(table) pair_key(table$node, table$module, nrow(fit$links))
    members <- keep_rows(members, !members$node %in% fixed$node | key(members) %in% key(fixed))
    return(strongest_members(members, fit, fit$members[cbind(members$node, members$module)] > 0))
  }
  enough_links(members, how$min_links %||% 0, how$min_share)
}

#' @export
module_links.mixcom_fit <- function(fit) {
  Matrix::colSums(fit$links) / 2
}

#' @export
describe_fit.mixcom_fit <- function(fit) {
  network <- fit$network
  list(
    network = describe_network(network, as_screen = FALSE),
    model = link_model_words,
    # What the links of link_modules() are called, and how they lie.
    links = "Links", directed = network$directed, is_bipartite = network$type == "bipartite",
    # What gives each node its chance to be in a module, and the side that enrichment tests.
    degrees = node_links(fit), tested = "col",
    # The nodes that weigh too little for the default rule.
    is_light = FALSE,
    # The default plot, and the column of the trace that shows convergence, with its title.
    plot = "network", trace = c(loglik = "Log-likelihood")
  )
}

#' @export
plot_whole.mixcom_fit <- function(fit, type, members, look, call) {
  if (type == "matrix") plot_matrix(fit, call) else plot_overview(fit, members, look, call)
}

#' @export
predict_pairs.mixcom_fit <- function(fit, newdata, how, call) {
  predict_links(fit, newdata, how, call)
}

#' @export
place_nodes.mixcom_fit <- function(fit, newdata, overlap, call) {
  place_by_links(fit, newdata, overlap, call)
}

#' @export
related_pairs.mixcom_fit <- function(fit) {
  pairs <- linked_pairs(as_weighed(fit$network, fit[["reading"]]))
  keep_rows(pairs, pairs$from != pairs$to)
}

#' @export
link_sides_of.mixcom_fit <- function(fit) {
  network <- as_weighed(fit$network, fit[["reading"]])
  side <- function(links, own, other) {
    list(links = links, column = network$nodes[[own]], nodes = side_nodes(network, other))
  }
  is_symmetric <- !network$directed && network$type == "unipartite"
  a <- network$adjacency
  c(list(side(a, "col", "row")), if (!is_symmetric) list(side(Matrix::t(a), "row", "col")))
}

#' @export
module_tree.mixcom_fit <- function(fit, call) {
  link_tree(fit, call)
}

#' @export
level_model.mixcom_fit <- function(fit, call) {
  link_level_model(fit)
}

#' @export
merge_modules.mixcom_fit <- function(fit, into) {
  fit$links <- fit$links %*% into
  merge_members(fit, into)
}
