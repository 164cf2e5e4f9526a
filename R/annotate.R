#' Add your own data on the nodes
#'
#' Joins a table to the nodes of a network or a fit, where it stays: in every fit of the network,
#' and in every level of the fit. One column may be the *labels*, such as gene symbols for ORFs,
#' which summaries, plots, the page and exports then show in place of the ids. Any column can colour
#' a [plot][plot.mixcom_fit] or [the page][mixcom_explore], and be tested by [mixcom_enrich()].
#'
#' The column of ids is found by what matches the nodes, row names included, and a message says
#' which it is unless it is the first. Ids are matched as [mixcom_enrich()] matches them, and a cell
#' may have several, as in `P04637;P04637-2`. A message names those that are not matched. A node
#' without a label shows its id. A column replaces an earlier one of its name.
#'
#' A file is read as [mixcom_read()] reads one: it may be a workbook or text in any usual encoding,
#' with a title, comments, decimal commas or no header. Numbers that may be ids only by accident, as
#' those of the rows are, get a warning of class `mixcom_warning_ids`.
#'
#' The vertex attributes of an igraph graph are taken in this way, with `label` as the labels.
#' [as.igraph()][as.igraph.mixcom_fit] and [mixcom_write()] give every column back.
#'
#' @param x A fit, or any one network that [mixcom()] takes.
#' @param data A table with the nodes' ids, or its path: a data frame, a matrix, or the results of
#'   DESeq2, limma or edgeR. A named vector gives one column, `value`.
#' @param by The name or number of the column of ids, or `"row.names"`. By default it is found.
#' @param label The name of the column of labels.
#' @returns The fit or the network. The network has the table in `node_data`, with a row for each of
#'   its `nodes`, and the name of the labels' column in `node_label`. In results, a `node` is still
#'   its id, and tables of memberships gain a `node_label`.
#' @export
#' @examples
#' fit <- mixcom(mixcom_generate(n = 90, k = 3, shared = 1, seed = 1), seed = 1)
#' ids <- fit$network$nodes$node
#' genes <- data.frame(id = ids, symbol = paste0("GENE", seq_along(ids)), change = rnorm(90))
#'
#' fit <- mixcom_annotate(fit, genes, label = "symbol")
#' fit
#' plot(fit, colour = "change")
mixcom_annotate <- function(x, data, label = NULL, by = NULL) {
  call <- current_env()
  is_fit <- !missing(x) && inherits(x, "mixcom_fit")
  fit <- if (is_fit) check_fit(x, "x", call)
  network <- if (is_fit) {
    fit$network
  } else if (!missing(x) && inherits(x, "dist")) {
    read_input(dense_input(x, list(), call), list(), new_job("Reading", call))$network
  } else {
    as_network(x, list(signed = NA), call)
  }
  nodes <- unique(network$nodes$node)
  table <- keyed_table(rlang::maybe_missing(data, NULL), nodes, by, "data", call)
  rows <- matching_rows(table, nodes)[match(network$nodes$node, nodes)]
  columns <- lapply(plain_columns(table$columns, call), `[`, rows)
  kept <- network[["node_data"]][setdiff(names(network[["node_data"]]), names(columns))]
  network$node_data <- list2DF(c(kept, columns))
  if (!is.null(label)) {
    network$node_label <- check_choice(label, names(network$node_data), call = call)
  }
  if (is_fit) replace(fit, "network", list(network)) else network
}

plain_columns <- function(columns, call) {
  odd <- names(columns)[!vapply(columns, is_plain_column, TRUE)]
  if (length(odd) > 0) {
    stop_mixcom("The column {describe(odd[1])} of {.arg data} must have one value a row.", call)
  }
  lapply(columns, function(x) if (is.character(x)) as_utf8(x) else x)
}

# For each of the `nodes`, its row in a keyed_table().
matching_rows <- function(table, nodes) {
  matches <- table$matches
  rows <- matches$row[match(seq_along(nodes), matches$node)]
  again <- matches$node[duplicated(matches$node)]
  left <- list(
    "Not in the network" = unique(table$ids[-matches$row]), "Not in the table" = nodes[is.na(rows)],
    "In the table again, where the first row is used" = unique(nodes[again])
  )
  for (reason in names(left)[lengths(left) > 0]) {
    ids <- left[[reason]]
    inform_text(sprintf("%s: %s: %s", reason, counted(length(ids), "id"), preview(ids)))
  }
  rows
}

# What each node is shown as.
shown_nodes <- function(network) {
  ids <- network$nodes$node
  if (is.null(network[["node_label"]])) {
    return(ids)
  }
  labels <- as_labels(network$node_data[[network$node_label]], "The labels", NULL)
  ifelse(is.na(labels), ids, labels)
}

# The nodes, with their `node_label` if they have labels.
labelled_nodes <- function(network) {
  nodes <- network$nodes
  nodes$node_label <- if (!is.null(network[["node_label"]])) shown_nodes(network)
  nodes
}

node_column <- function(network, name, arg, call) {
  if (is.null(network[["node_data"]])) {
    stop_mixcom(
      c("{.arg {arg}} needs data on the nodes.", i = "Add them with {.fn mixcom_annotate}."), call
    )
  }
  network$node_data[[check_choice(name, names(network$node_data), arg, call)]]
}

# The nodes' data for an export, named apart from its own columns, which are `taken`.
exported_data <- function(network, taken) {
  data <- lapply(network[["node_data"]], function(x) if (is.object(x)) as.character(x) else x)
  stats::setNames(data, utils::tail(make.unique(c(taken, names(data))), length(data)))
}

# A network that was made from `source`, with the data on its nodes and the words for their roles.
with_node_data <- function(network, source) {
  network$roles <- source[["roles"]] %||% network[["roles"]]
  if (is.null(source[["node_data"]])) {
    return(network)
  }
  key <- function(nodes) paste(nodes$role, nodes$node)
  rows <- match(key(network$nodes), key(source$nodes))
  rows[is.na(rows)] <- match(network$nodes$node[is.na(rows)], source$nodes$node)
  network$node_data <- list2DF(lapply(source$node_data, `[`, rows))
  network$node_label <- source[["node_label"]]
  network
}
