#' Put the modules back into your own object
#'
#' Adds each node's module to a graph, a table or a Bioconductor object, so that your usual tools
#' can colour, filter and model by it.
#'
#' Rows and vertices are matched to the nodes' ids as [mixcom_enrich()] matches them, or else to
#' their [labels][mixcom_annotate]. A table's ids are its row names, or the column that matches most
#' nodes. What is in no module, or not in the fit, gets `NA`. Columns of the same names are
#' replaced.
#'
#' @param x A result of [mixcom()] or [mixcom_fit()].
#' @param data An 'igraph' graph, a data frame with a row for each node, a matrix of nodes x
#'   samples, a 'SummarizedExperiment', a 'SingleCellExperiment' or an 'ExpressionSet'. By default
#'   it is the table of the fit's nodes.
#' @param ... `assay`, as in [mixcom_scores()].
#' @returns `data` with these vertex attributes or columns. A matrix becomes a data frame.
#' * `module`: the node's main module, and `modules`: all that list it, as in `"1,4"`.
#' * `module_label`, `module_support`: for a [named][mixcom_name] fit, and for a consensus.
#'
#' A Bioconductor object has them in its `rowData()` or `fData()`, with each gene's
#' `module_correlation` with its main module's score. The [scores][mixcom_scores] are in its
#' `colData()` or `pData()`, as `module_1`, `module_2` and so on.
#' @export
#' @examples
#' graph <- igraph::make_graph("Zachary")
#' graph <- augment(mixcom(graph, seed = 1), graph)
#' table(igraph::V(graph)$module)
augment.mixcom_fit <- function(x, data = NULL, ...) {
  call <- current_env()
  fit <- check_fit(x)
  if (is_s4(data, "SummarizedExperiment") || is_s4(data, "ExpressionSet")) {
    return(augment_assays(fit, data, list(...), call))
  }
  check_dots(list(...))
  check_extracted(data, call)
  if (is.null(data)) {
    nodes <- labelled_nodes(fit$network)
    return(cbind(nodes[setdiff(names(nodes), c("row", "col"))], module_columns(fit)))
  }
  if (inherits(data, "igraph")) {
    ids <- igraph::vertex_attr(data, "name") %||% seq_len(igraph::vcount(data))
    # A row and a column of one name are told apart by the vertices' types.
    role <- if (is_untied(fit$network)) c("row", "col")[1 + igraph::vertex_attr(data, "type")]
    columns <- module_columns(fit)[matched_nodes(fit, list(ids), call, role), ]
    igraph::vertex_attr(data)[names(columns)] <- columns
    return(data)
  }
  if (is.matrix(data)) data <- as.data.frame(data)
  if (!is_any_table(data)) {
    stop_mixcom(
      "{.arg data} must be a graph, a table or an experiment, not {describe(data)}.", call
    )
  }
  with_columns(data, module_columns(fit)[matched_nodes(fit, possible_ids(data), call), ])
}

# The row names and columns of a table that may hold ids. Row numbers are the last resort.
possible_ids <- function(data) {
  is_id <- function(column) is.character(column) || is.factor(column) || is.integer(column)
  is_numbered <- is.data.frame(data) && !is.character(attr(data, "row.names"))
  keys <- c(if (!is_numbered) list(rownames(data)), Filter(is_id, as.list(data)))
  is_counter <- unlist(Map(numbers_rows, keys, names(keys) %||% character(length(keys))))
  if (!all(is_counter)) keys <- keys[!is_counter]
  if (length(keys) == 0) list(seq_len(nrow(data))) else keys
}

with_columns <- function(table, columns) {
  for (name in names(columns)) table[[name]] <- columns[[name]]
  table
}

# A row for each of the fit's nodes.
module_columns <- function(fit, members = usual_members(fit)) {
  nodes <- seq_len(nrow(fit$network$nodes))
  module <- strongest_members(members, fit)$module
  modules <- vapply(split(members$module, factor(members$node, nodes)), paste, "", collapse = ",")
  columns <- data.frame(module, modules = unname(replace(modules, is.na(module), NA)))
  columns$module_label <- if (is_named(fit)) fit$labels[module]
  columns$module_support <- if (!anyNA(module_support(fit))) module_support(fit)[module]
  columns
}

# The node of each row, by whichever of some `keys` matches the most.
matched_nodes <- function(fit, keys, call, role = NULL) {
  nodes <- fit$network$nodes
  found <- lapply(keys, function(key) {
    ids <- as_labels(key, "The ids of `data`", call)
    if (length(role) > 0) {
      return(match(paste(role, ids), paste(nodes$role, nodes$node)))
    }
    match_named(fit$network, ids)
  })
  at <- found[[which.max(vapply(found, function(at) sum(!is.na(unique(at))), 0))]]
  if (all(is.na(at))) {
    stop_mixcom(
      c("{.arg data} has none of the fit's nodes.", i = "They include {preview(nodes$node)}"), call
    )
  }
  if (anyNA(at)) {
    inform_mixcom("Not in the fit: {big_number(sum(is.na(at)))} of {counted(length(at), 'row')}.")
  }
  at
}

augment_assays <- function(fit, data, options, call) {
  columns <- module_columns(fit)
  scores <- list()
  if (fit$k > 0) {
    scored <- score_modules(fit, data, options, call)
    columns$module_correlation <- strongest_members(scored$members, fit)$correlation
    scores <- stats::setNames(as.data.frame(scored$scores), paste0("module_", seq_len(fit$k)))
  }
  ids <- rownames(data) %||% seq_len(nrow(data))
  columns <- columns[matched_nodes(fit, list(ids), call), ]
  # An earlier fit may have had more modules.
  renew <- function(table) with_columns(table[!grepl("^module_[0-9]+$", names(table))], scores)
  if (is_s4(data, "ExpressionSet")) {
    Biobase::fData(data) <- with_columns(Biobase::fData(data), columns)
    Biobase::pData(data) <- renew(Biobase::pData(data))
  } else {
    genes <- with_columns(SummarizedExperiment::rowData(data), columns)
    SummarizedExperiment::rowData(data) <- genes
    SummarizedExperiment::colData(data) <- renew(SummarizedExperiment::colData(data))
  }
  data
}
