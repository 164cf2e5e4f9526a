#' The modules of each node
#'
#' Lists which nodes are in which modules. A node's `links` in a module are the expected number of
#' its links that belong there. By the paper's rule it is a member wherever that is at least 1, so
#' it can be in one module, in several, or in none.
#'
#' A shared node counts its links in both roles. In an undirected network, a link between two shared
#' nodes counts once for each.
#'
#' @param x A result of [mixcom_fit()], or a network to fit first.
#' @param ... If `x` is a network, `k` and other options of [mixcom_fit()].
#' @param overlap `FALSE` puts each node in the one module where it has most links.
#' @param rule `"paper"`: a node is in each module where it has `min_links` links.
#' @param min_links,min_share With `overlap = TRUE`, the least links, and the least share of the
#'   node's links, that make a membership. Falling short of `min_links` by 0.1% is allowed, since EM
#'   only approaches whole numbers.
#' @param format The form of the result. See Value.
#' @returns By `format`:
#' * `"table"`: a data frame with a row for each membership: `node`, `role` (`"row"`, `"col"` or
#'   `"both"`), `module`, `links`, and their `share` of the node's links. With `overlap = FALSE` it
#'   has a row for each node, and `module` is `NA` for an isolated one.
#' * `"matrix"`: a sparse matrix of all nodes x modules, holding `links` for each membership.
#' * `"list"`: the names of each module's nodes.
#' * `"communities"`: an 'igraph' communities object, for `overlap = FALSE`. That class has no place
#'   for a node without a module, so each isolated node gets a group of its own, numbered after `k`.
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
                               min_share = 0, format = "table") {
  call <- current_env()
  how <- membership_rule(overlap, rule, if (!missing(min_links)) min_links, min_share, call = call)
  check_choice(format, c("table", "matrix", "list", "communities"))
  if (overlap && format == "communities") {
    stop_mixcom("{.code format = \"communities\"} needs {.code overlap = FALSE}.", call)
  }
  fit <- as_fit(x, list(...), call)
  members <- apply_rule(fit, how, call)
  switch(format,
    table = membership_table(members, fit$network$nodes),
    matrix = membership_matrix(members, fit),
    list = split(fit$network$nodes$node[members$node], factor(members$module, seq_len(fit$k))),
    communities = membership_communities(members, fit)
  )
}

# The checked options that decide a membership. `min_links` is NULL unless the user chose it.
membership_rule <- function(overlap = TRUE, rule = "paper", min_links = NULL, min_share = 0, call) {
  list(
    overlap = check_flag(overlap, call = call),
    rule = check_choice(rule, "paper", call = call),
    min_links = if (!is.null(min_links)) check_number(min_links, 0, call = call),
    min_share = check_number(min_share, 0, 1, call = call)
  )
}

apply_rule <- function(fit, how, call) {
  if (!how$overlap) {
    return(main_modules(fit))
  }
  if (is.null(how$min_links)) {
    warn_light_nodes(fit, call)
  }
  select_members(fit, how$min_links %||% 1, how$min_share)
}

# The members, for a function that takes those options in its dots.
chosen_members <- function(fit, dots, call) {
  check_dots(dots, c("overlap", "rule", "min_links", "min_share"), call)
  apply_rule(fit, rlang::exec(membership_rule, !!!dots, call = call), call)
}

# The paper's footnote 3: a count "nearly equal" to the threshold passes.
link_tolerance <- 0.999

# Every node and module with links in a nodes x modules table, by node. `node` is a number here.
all_members <- function(links) {
  cells <- cells_of(Matrix::t(links))
  total <- Matrix::rowSums(links)
  list2DF(list(node = cells$j, module = cells$i, links = cells$x, share = cells$x / total[cells$j]))
}

select_members <- function(fit, min_links = 1, min_share = 0) {
  members <- all_members(fit$links)
  enough <- members$links >= link_tolerance * min_links & members$share >= min_share - 1e-9
  members[enough & members$links > 0, ]
}

# A row for each node, isolated ones too.
main_modules <- function(fit) {
  members <- all_members(fit$links)
  members <- members[order(members$node, -members$links), ]
  nodes <- seq_len(nrow(fit$links))
  at <- match(nodes, members$node)
  links <- ifelse(is.na(at), 0, members$links[at])
  data.frame(node = nodes, module = members$module[at], links = links, share = members$share[at])
}

warn_light_nodes <- function(fit, call) {
  total <- Matrix::rowSums(fit$links)
  light <- sum(total > 0 & total < link_tolerance)
  if (light > 0) {
    warn_mixcom(
      c(
        "No module can hold the {counted(light, 'node')} whose weights sum to less than one link.",
        i = "Lower {.arg min_links}, or set it to 0 and use {.arg min_share}."
      ),
      call
    )
  }
}

membership_table <- function(members, nodes) {
  data.frame(
    node = nodes$node[members$node],
    role = nodes$role[members$node],
    members[c("module", "links", "share")],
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
