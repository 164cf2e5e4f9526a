# The rows that lead each module of a mixture or bipartite network, such as its regulators.

has_drivers <- function(fit) {
  about <- describe_fit(fit)
  fit$k > 0 && (about$is_bipartite || (about$directed && fit$network$type == "mixture"))
}

# A row for each row `node` and `module`, with the number of its `targets` there: its links whose
# likeliest module that is. Those with most come first.
driver_table <- function(fit, call) {
  links <- link_modules(fit, FALSE, call)
  links <- keep_rows(links, !is.na(links$module) & links$from != links$to)
  cells <- cells_of(Matrix::sparseMatrix(links$from, links$module, x = 1, dims = dim(fit$links)))
  drivers <- data.frame(node = cells$i, module = cells$j, targets = cells$x)
  drivers[order(drivers$module, -drivers$targets, drivers$node), ]
}

# For each module, its leading rows and its leading columns as text.
describe_drivers <- function(fit, members, call) {
  drivers <- driver_table(fit, call)
  by_module <- function(table) {
    nodes <- split(shown_nodes(fit$network)[table$node], factor(table$module, seq_len(fit$k)))
    vapply(nodes, preview, "", n = 3, USE.NAMES = FALSE)
  }
  members <- members[order(members$module, -members$links), ]
  key <- function(table) pair_key(table$node, table$module, nrow(fit$links))
  leaders <- drivers[sequence(rle(drivers$module)$lengths) <= 3, ]
  is_target <- fit$network$nodes$role[members$node] != "row" & !key(members) %in% key(leaders)
  list(drivers = by_module(drivers), targets = by_module(members[is_target, ]))
}
