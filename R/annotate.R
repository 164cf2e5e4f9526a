#' Add your own data on the nodes
#'
#' Joins a table to the nodes of a network or a fit, where it stays: in every fit of the network,
#' and in every level of the fit. One column may be the *labels*, such as gene symbols for ORFs,
#' which summaries, plots, the page and exports then show in place of the ids. Any column can colour
#' a [plot][plot.mixcom_fit] or [the page][mixcom_explore], and be tested by [mixcom_enrich()].
#'
#' Ids are matched as [mixcom_enrich()] matches them, and a message names those that are not. A node
#' without a label shows its id. A column replaces an earlier one of its name.
#'
#' The vertex attributes of an igraph graph are taken in this way, with `label` as the labels.
#' [as.igraph()][as.igraph.mixcom_fit] and [mixcom_write()] give every column back.
#'
#' @param x A fit, or any one network that [mixcom()] takes.
#' @param data A data frame whose first column is the nodes' ids, or the path of such a table with a
#'   header.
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
mixcom_annotate <- function(x, data, label = NULL) {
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
  table <- node_data_table(rlang::maybe_missing(data, NULL), call)
  columns <- table[matching_rows(table[[1]], network$nodes$node, call), -1, drop = FALSE]
  kept <- network[["node_data"]][setdiff(names(network[["node_data"]]), names(columns))]
  network$node_data <- list2DF(c(kept, columns))
  if (!is.null(label)) {
    network$node_label <- check_choice(label, names(network$node_data), call = call)
  }
  if (is_fit) replace(fit, "network", list(network)) else network
}

node_data_table <- function(data, call) {
  if (is_path(data)) data <- read_plain_table(data, call)
  if (isS4(data) && methods::is(data, "DataFrame")) data <- as.data.frame(data)
  if (!is.data.frame(data) || ncol(data) < 2) {
    stop_mixcom(
      "{.arg data} must be a table of ids and at least one more column, not {describe(data)}.", call
    )
  }
  names <- as_node_set(names(data)[-1], "The column names of `data`", call)
  odd <- names[!vapply(data[-1], is_plain_column, TRUE)]
  if (length(odd) > 0) {
    stop_mixcom("The column {describe(odd[1])} of {.arg data} must have one value a row.", call)
  }
  list2DF(lapply(data, function(x) if (is.character(x)) as_utf8(x) else x))
}

# For each of the `nodes`, its row among these `ids`.
matching_rows <- function(ids, nodes, call) {
  ids <- as_labels(ids, "The first column of `data`", call)
  distinct <- unique(nodes)
  at <- match_ids(ids, distinct)
  if (all(is.na(at))) {
    stop_mixcom(
      c(
        "The first column of {.arg data} has none of the nodes.", x = "It has {preview(ids)}",
        i = "They include {preview(nodes)}"
      ),
      call
    )
  }
  rows <- match(distinct, ids)
  rows[is.na(rows)] <- match(which(is.na(rows)), at)
  left <- list(
    "Not in the network" = unique(ids[is.na(at)]), "Not in the table" = distinct[is.na(rows)],
    "In the table again, where the first row is used" = unique(ids[duplicated(at, NA)])
  )
  for (reason in names(left)[lengths(left) > 0]) {
    ids <- left[[reason]]
    inform_text(sprintf("%s: %s: %s", reason, counted(length(ids), "id"), preview(ids)))
  }
  rows[match(nodes, distinct)]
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
