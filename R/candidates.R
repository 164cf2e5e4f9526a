#' The nodes that belong with yours
#'
#' Given a few genes, such as three members of a complex or the hits of a study, this ranks the
#' other nodes by how likely they are to belong with them. It works for nodes in no module too.
#'
#' A candidate's closeness to one given node is the chance that a short random walk from that node
#' ends there: in one link, in two, or through a module. The square roots of those are summed, so a
#' candidate that is near all the given nodes beats one that is very near one. The result is
#' discounted for the candidate's degree, and multiplied by how much it shares their modules.
#'
#' Direction is ignored. In a bipartite network the candidates are of the given nodes' own side, and
#' in a screen the links are the [similar pairs][mixcom_links].
#'
#' @param fit A result of [mixcom()] or [mixcom_fit()].
#' @param nodes Ids or [labels][mixcom_annotate], in any letter case. A message names those that are
#'   not found.
#' @param ... Must be empty.
#' @param n The most candidates to give. By default it is all that a walk can reach.
#' @returns A data frame, best first, with each `node`, its `score`, and the `module` that it most
#'   shares with the given nodes, or `NA`. The best score is 1; scores rank, and are no
#'   probabilities.
#' @seealso [mixcom_enrich()] to test a list against the modules, and `fixed` in [mixcom_fit()].
#' @export
#' @examples
#' fit <- mixcom(southern_women, seed = 1)
#' mixcom_candidates(fit, c("Evelyn Jefferson", "laura mandeville"), n = 5)
mixcom_candidates <- function(fit, nodes, ..., n = Inf) {
  call <- current_env()
  fit <- check_fit(fit)
  check_dots(list(...))
  if (!identical(n, Inf)) check_count(n)
  given <- find_nodes(fit$network, rlang::maybe_missing(nodes, NULL), "nodes", call)
  found <- utils::head(rank_candidates(fit, given), n)
  if (nrow(found) == 0) inform_mixcom("There is no candidate: the nodes have no link to another.")
  table <- data.frame(
    node = fit$network$nodes$node[found$node], score = found$score / found$score[1],
    module = found$module
  )
  table$node_label <-
    if (!is.null(fit$network[["node_label"]])) shown_nodes(fit$network)[found$node]
  table$label <- fit[["labels"]][table$module]
  table
}

# What one link and one module count for beside two links, the power of the degree that is taken
# off, and what a node in none of the modules keeps. A long list walks in this many bundles.
walk <- c(link = 0.3, module = 0.3, degree = 0.4, outsider = 0.1, bundles = 30)

rank_candidates <- function(fit, given) {
  degrees <- pmax(node_links(fit), 1e-300)
  bundle <- (seq_along(given) - 1) %% walk[["bundles"]] + 1
  starts <- list(node = given, bundle = bundle, x = rep(1, length(given)))
  sides <- link_sides_of(fit)
  step <- function(at) follow_links(replace(at, "x", list(at$x / degrees[at$node])), sides)
  first <- step(starts)
  parts <- list(first, step(first), through_modules(fit$links, starts, degrees))
  all <- function(field) unlist(lapply(parts, `[[`, field))
  weights <- rep(c(walk[["link"]], 1, walk[["module"]]), lengths(lapply(parts, `[[`, "x")))
  near <- cells_of(Matrix::sparseMatrix(
    all("node"), all("bundle"), x = all("x") * weights, dims = c(length(degrees), max(bundle))
  ))
  node <- unique(near$i)
  score <- rowsum(sqrt(near$x), near$i, reorder = FALSE)[, 1]^2 / degrees[node]^walk[["degree"]]
  shared <- shared_modules(fit, given, node)
  found <- list2DF(list(
    node = node, score = unname(score) * (shared$weight + walk[["outsider"]]),
    module = shared$module
  ))
  role <- fit$network$nodes$role
  is_other <- fit$network$type == "bipartite" & !role[node] %in% role[given]
  found <- keep_rows(found, !node %in% given & !is_other & found$score > 0)
  list2DF(lapply(found, `[`, order(-found$score, found$node)))
}

# The `node`, `bundle` and weight `x` of each way to go on by a link from `at`.
follow_links <- function(at, sides) {
  parts <- lapply(sides, function(side) {
    column <- side$column[at$node]
    from <- which(!is.na(column))
    cells <- column_cells(side$links, column[from])
    from <- from[cells$of]
    list(node = side$nodes[cells$i], bundle = at$bundle[from], x = cells$x * at$x[from])
  })
  do.call(Map, c(list(c), parts))
}

# The same by a link's module, and then any link of that module.
through_modules <- function(links, at, degrees) {
  own <- row_cells(links, at$node)
  from <- match(own$i, at$node)
  shares <- cells_of(Matrix::sparseMatrix(
    own$j, at$bundle[from], x = own$x / degrees[own$i], dims = c(ncol(links), max(at$bundle))
  ))
  cells <- column_cells(links, shares$i)
  totals <- Matrix::colSums(links)[shares$i]
  list(node = cells$i, bundle = shares$j[cells$of], x = cells$x * (shares$x / totals)[cells$of])
}

# For each of the `nodes`: the `weight` of its memberships in the modules of the `given` ones, where
# a small module counts for more, and the `module` that adds most to that.
shared_modules <- function(fit, given, nodes) {
  members <- fit[["members"]] %||% link_shares(fit)
  own <- row_cells(members, given)
  modules <- unique(own$j)
  worth <- rowsum(own$x, own$j, reorder = FALSE)[, 1] / sqrt(Matrix::colSums(members)[modules])
  cells <- column_cells(members, modules)
  weights <- Matrix::sparseMatrix(
    cells$i, cells$of, x = cells$x * worth[cells$of], dims = c(nrow(members), length(modules))
  )[nodes, , drop = FALSE]
  list(weight = Matrix::rowSums(weights), module = modules[largest_columns(weights)])
}
