#' Compare two sets of modules
#'
#' Scores the agreement between two answers, such as a fit and the planted truth. Every score is 1
#' for identical modules, however they are numbered, and none depends on which answer comes first.
#'
#' Nodes are matched by name. A node is left out if one side cannot speak for it: it is isolated in
#' a fit's network or absent from it, its `module` is `NA`, or it is missing from one of two
#' partitions. Any other node that only one side lists counts as being in no module on the other. A
#' message says how many were left out.
#'
#' @param x,y Each a result of [mixcom_fit()], a generated network (for its `truth`), a data frame
#'   with `node` and `module`, an 'igraph' communities object, or a named vector of modules.
#' @param ... For a fit, options of [mixcom_memberships()], such as `overlap` and `rule`.
#' @param by `"all"` gives scores for the whole. `"module"` follows each module of `x` into `y`.
#' @returns For `by = "module"`, a data frame with each `module` of `x`, its best `match` in `y`,
#' and their `jaccard` index: the nodes in both, over those in either. Two modules may have one
#' match, and one that meets none has `NA` and 0. Otherwise it is a data frame with one row.
#' * `nmi`: normalised mutual information (Danon et al. 2005). `NA` unless both are partitions.
#' * `nmi_lfk`: the overlapping NMI of Lancichinetti, Fortunato and Kertesz (2009), which the paper
#'   uses.
#' * `nmi_max`: the overlapping NMI of McDaid, Greene and Hurley (2011), normalised by the larger
#'   entropy.
#' * `correct`: the fraction of nodes with all their memberships right, once the modules are matched
#'   one to one so as to have most members in common.
#' * `jaccard`: the Jaccard index of the two sets of overlapping nodes. `NA` if there are none.
#' * `f1`: each module's F1 score with its best match, averaged within each side and then over the
#'   two.
#' @export
#' @examples
#' net <- mixcom_generate(n = 500, k = 3, seed = 1)
#' mixcom_compare(mixcom_fit(net, k = 3, seed = 1), net$truth)
mixcom_compare <- function(x, y, ..., by = "all") {
  call <- current_env()
  check_choice(by, c("all", "module"))
  check_dots(list(...), membership_options)
  tables <- list(compared_table(x, list(...), "x", call), compared_table(y, list(...), "y", call))
  covers <- common_covers(tables, call)
  if (by == "module") {
    return(follow_modules(covers, sort(unique(tables[[1]]$members$module))))
  }
  pairs <- module_pairs(covers[[1]], covers[[2]])
  counts <- lapply(covers, Matrix::rowSums)
  overlapping <- (counts[[1]] > 1) + (counts[[2]] > 1)
  data.frame(
    nmi = if (all(unlist(counts) == 1)) partition_nmi(pairs) else NA_real_,
    cover_nmi(pairs),
    correct = fraction_correct(covers[[1]], covers[[2]], pairs, call),
    jaccard = if (any(overlapping > 0)) sum(overlapping == 2) / sum(overlapping > 0) else NA_real_,
    f1 = best_match_f1(pairs)
  )
}

follow_modules <- function(covers, modules) {
  both <- cross_cells(covers[[1]], covers[[2]])
  jaccard <- both$x / (diff(covers[[1]]@p)[both$i] + diff(covers[[2]]@p)[both$j] - both$x)
  ranking <- order(-jaccard)
  best <- ranking[match(modules, attr(covers, "modules")[[1]][both$i[ranking]])]
  data.frame(
    module = modules, match = attr(covers, "modules")[[2]][both$j[best]],
    jaccard = replace(jaccard[best], is.na(best), 0)
  )
}

# The memberships, with `known`: all the nodes that a fit can speak for.
compared_table <- function(x, dots, arg, call) {
  if (inherits(x, "mixcom_fit")) {
    x <- check_fit(x, arg, call)
    nodes <- x$network$nodes
    members <- membership_table(chosen_members(x, dots, call), nodes)
    return(list(members = members, known = nodes[node_links(x) > 0, ]))
  }
  if (inherits(x, "mixcom_network")) {
    x <- x$truth %||% stop_mixcom("{.arg {arg}} is a network without a {.field truth}.", call)
  }
  if (inherits(x, "communities") && is.null(x$names)) {
    x$names <- as.character(seq_along(x$membership))
  }
  if (is.atomic(x) && is.null(names(x))) {
    stop_mixcom("{.arg {arg}} must name its nodes.", call)
  }
  list(members = as_membership_table(x, NULL, arg, call))
}

# Two nodes x modules matrices of 0 and 1 on the nodes that both sides speak for. The attribute
# `modules` has what their columns are.
common_covers <- function(tables, call) {
  key <- node_key(unlist(tables, recursive = FALSE))
  members <- lapply(tables, function(x) data.frame(node = key(x$members), x$members["module"]))
  all <- union(members[[1]]$node, members[[2]]$node)
  nodes <- all
  are_partitions <- !any(vapply(members, function(x) anyDuplicated(x$node) > 0, logical(1)))
  for (side in 1:2) {
    own <- members[[side]]
    known <- tables[[side]]$known
    known <- if (!is.null(known)) key(known) else if (are_partitions) own$node else all
    nodes <- setdiff(intersect(nodes, known), own$node[is.na(own$module)])
  }
  if (!all(vapply(members, function(x) any(x$node %in% nodes), logical(1)))) {
    stop_mixcom("{.arg x} and {.arg y} have no node with a module in common.", call)
  }
  if (length(nodes) < length(all)) {
    inform_mixcom("Left out {counted(length(all) - length(nodes), 'node')} that one side lacks.")
  }
  members <- lapply(members, function(x) x[x$node %in% nodes, ])
  modules <- lapply(members, function(x) unique(x$module))
  structure(modules = modules, Map(members, modules, f = function(x, own) {
    incidence(match(x$node, nodes), match(x$module, own), c(length(nodes), length(own)))
  }))
}

# A function that identifies the nodes of a table: by label, and by role if a label is two nodes.
node_key <- function(tables) {
  has_roles <- all(vapply(tables, function(x) !is.null(x$role), logical(1)))
  collides <- function(x) any(x$node[x$role == "row"] %in% x$node[x$role == "col"])
  if (has_roles && any(vapply(tables, collides, logical(1)))) {
    function(table) paste(table$role, table$node)
  } else {
    function(table) table$node
  }
}
