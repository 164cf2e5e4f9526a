#' Read a network
#'
#' Turns an edge list, a matrix or a graph into the form that mixcom fits: a sparse matrix whose
#' rows are the nodes that send and whose columns are the nodes that receive. A node that is both is
#' *shared*. If all nodes are shared the network is unipartite, if none it is bipartite, and
#' otherwise it is a mixture. Print the result to see how your data were read.
#'
#' Every function that takes a network takes any of these inputs, and passes these options on.
#'
#' @section Inputs:
#' * **The path of a file** is read by [mixcom_read()].
#' * **A matrix** (base, any 'Matrix' class, or a two-way table). A name found among both the row
#'   and the column names is a shared node, in any order. Without names, a square matrix is
#'   unipartite and any other is bipartite. The network is undirected if the block of shared nodes
#'   is symmetric and has a link off its diagonal. `NA` is an unmeasured pair.
#' * **An undirected 'igraph' or 'tidygraph' graph** is unipartite.
#' * **A directed graph** has the nodes that send as rows and those that receive as columns. An
#'   isolated vertex is kept as a column.
#' * **A graph with a logical `type` attribute** is bipartite, with `FALSE` as the rows.
#' * **A data frame or character matrix** is an edge list, directed unless `directed = FALSE` or its
#'   columns say otherwise. See Columns. Ids are labels, never indices. A data frame of numbers with
#'   row names is read as a matrix.
#' * **A 'SummarizedExperiment', 'SingleCellExperiment' or 'ExpressionSet'** gives the assay that
#'   the option `assay` names, or else `counts`, or else its first. A sparse or delayed one stays
#'   sparse. **A 'graphNEL'** is read as the same 'igraph' graph would be.
#' * **Any other class** needs a method, since `mixcom_network()` is an S3 generic. The method turns
#'   `x` into one of the above, and calls `mixcom_network()` on that with its `...`. Every function
#'   of mixcom then takes the class.
#'
#' Repeated links add up. An undirected link between shared nodes fills both its cells, and a loop
#' fills its one cell. An undirected edge list that gives *every* link both ways, with equal
#' weights, is taken to mean each link once. Isolated nodes stay, in no module.
#'
#' @section Columns:
#' Files and data frames are understood alike. The columns of STRING, STITCH, BioGRID, IntAct, IID,
#' OmniPath, SIGNOR, PhosphoSitePlus, DoRothEA, BioPlex, SAINT, RegulonDB, miRTarBase, TargetScan,
#' DisGeNET, DGIdb, CTD, GloBI, Costanzo's SGA screens, WGCNA, Cytoscape and Gephi are known by
#' their names, with the direction that goes with them. Pairs that are marked as not interacting are
#' left out, and of TargetScan's species only one is read: humans, if they are there. In any other
#' table:
#' * The ends are the columns with names such as `source` and `target`, `bait` and `prey`, or
#'   `gene_a` and `gene_b`. Otherwise they are the first two after any row numbers, unless the
#'   columns tell against it: one is empty, holds measurements or numbers the lines, the two are an
#'   id and its name, or two others name the same nodes. If doubt remains, a warning of class
#'   `mixcom_warning_ends` gives the other reading.
#' * The weights are in `weight`, or in `Freq`, `count`, `n` or `value` if none of it is negative.
#' * Failing that, a `confidence`, `probability` or `score` from 0 to 1 is kept in `confidence`, and
#'   a signed `score` in `scores`. Neither enters `adjacency`. [mixcom()] uses them, unless
#'   `weights` is given. Failing those, a table of 20 lines or more keeps its first other column of
#'   numbers in `values`. In a list of all pairs, counts with zeros are the weights.
#'
#' @param x A network in any of the forms under Inputs.
#' @param ... For a file, options of [mixcom_read()]. Options must be named in full.
#' @param type `"auto"` ties the rows and columns that have the same label. `"bipartite"` never
#'   ties, so that user 1 and film 1 stay two nodes. `"unipartite"` makes every node shared.
#'   `"mixture"` is `"auto"`, with an error unless the result is a mixture.
#' @param directed Whether links have a direction. `NULL` follows the rules under Inputs.
#' @param weights `NULL` uses the cells of a matrix, or an attribute or column called `weight`.
#'   `NA` gives every link the weight 1. For edge lists and graphs, also the name of a column or
#'   attribute, or a number for each link. The model reads a weight as a number of links; fractions
#'   are allowed.
#' @param rows,cols The labels of all row nodes and of all column nodes, for designs in which some
#'   had no link. A link outside them is an error.
#' @param unmeasured A table or file of the pairs that were not measured, in its first two columns.
#'   Like `NA` cells they leave the likelihood, where a zero is evidence against a link. A fit's
#'   cost follows the links and the unmeasured pairs together. See `vignette("weights")`.
#' @param signed `TRUE` takes the weights as the scores of a screen, which may be negative. They are
#'   kept in `scores`, for [mixcom()], and `adjacency` has a 1 for each pair that has one. `NA` does
#'   so if any weight is negative. A 0 in a matrix is a score, unless `signed` is `NA` and most
#'   cells are 0; a pair that a table lacks has none.
#' @param roles Two words for what the rows and the columns are, such as `c("regulator", "target")`.
#'   Printed fits, plots and the page use them. By default they are the headings of an edge list's
#'   two ends, or the names of a matrix's dimensions, if those say what the nodes are.
#' @returns A `mixcom_network`, a list with:
#' * `adjacency`: a `dgCMatrix` with dimnames.
#' * `unmeasured`: if there are such pairs, a like matrix with a 1 for each. They are 0 in
#'   `adjacency`.
#' * One at most of `confidence`, `scores` and `values`: a sparse matrix of those numbers, with
#'   dimnames. Weights that are not whole are in `values` too if some are 0 or repeated.
#' * `type`: `"unipartite"`, `"bipartite"` or `"mixture"`.
#' * `directed`: `TRUE` or `FALSE`.
#' * `nodes`: a data frame with each `node`, its `role` (`"row"`, `"col"` or `"both"`), and its
#'   `row` and `col` in `adjacency`. Results list the nodes in this order, which for a graph is that
#'   of its vertices.
#' * `roles`: the two words, if there are any.
#' * `truth`: for a generated network, its planted [memberships][mixcom_memberships].
#' @seealso [mixcom_read()] for files.
#' @export
#' @examples
#' edges <- data.frame(
#'   regulator = c("MYC", "MYC", "E2F1", "E2F1", "TP53"),
#'   target = c("E2F1", "CDK4", "CCNE1", "TP53", "BAX")
#' )
#' mixcom_network(edges)
#'
#' mixcom_network(southern_women)
mixcom_network <- function(x, ..., type = "auto", directed = NULL, weights = NULL,
                           rows = NULL, cols = NULL, unmeasured = NULL, signed = FALSE,
                           roles = NULL) {
  if (missing(x)) as_network(call = current_env())
  UseMethod("mixcom_network")
}

#' @export
mixcom_network.default <- function(x, ..., type = "auto", directed = NULL, weights = NULL,
                                   rows = NULL, cols = NULL, unmeasured = NULL, signed = FALSE,
                                   roles = NULL) {
  options <- c(mget(network_options), check_dots(list(...), input_options(x)))
  build_input(x, options, current_env())
}

network_options <- c(
  "type", "directed", "weights", "rows", "cols", "unmeasured", "signed", "roles"
)

is_path <- function(x) {
  is.character(x) && length(x) == 1 && is.null(dim(x))
}

# The options for reading `x`.
input_options <- function(x) {
  inputs <- if (is_layer_list(x)) x else list(x)
  has_path <- any(vapply(inputs, is_path, TRUE))
  of_files <- if (has_path) setdiff(names(formals(mixcom_read)), c("path", "..."))
  unique(c(network_options, of_files, if (any(vapply(inputs, has_assays, TRUE))) "assay"))
}

# Any input as a network, given a list of the options of mixcom_network().
as_network <- function(x, options, call) {
  if (missing(x)) {
    stop_mixcom("{.arg x} is missing. It must be a network.", call)
  }
  check_dots(options, input_options(x), call)
  if (!has_own_method(x)) {
    return(build_input(x, options, call))
  }
  network <- with_call(do.call("mixcom_network", c(list(quote(x)), options)), call)
  if (!inherits(network, "mixcom_network")) {
    stop_mixcom("The {.fn mixcom_network} method for {describe(x)} did not return a network.", call)
  }
  network
}

has_own_method <- function(x) {
  method <- function(class) utils::getS3method("mixcom_network", class, optional = TRUE)
  is.object(x) && !inherits(x, "mixcom_network") && !is.null(unlist(lapply(.class2(x), method)))
}

build_input <- function(x, options, call) {
  if (!is_path(x)) {
    return(build_network(x, options, call))
  }
  # A file may declare its own type.
  if (identical(options[["type"]], "auto")) options$type <- NULL
  with_call(do.call("mixcom_read", c(list(as.vector(x)), options)), call)
}

# A file's `reader` collects the notes on what was decided, and looks for near ties itself.
build_network <- function(x, options, call, reader = NULL) {
  how <- list(
    type = check_choice(
      options[["type"]] %||% "auto", c("auto", "unipartite", "bipartite", "mixture"), "type", call
    ),
    directed = if (!is.null(options$directed)) check_flag(options$directed, "directed", call),
    weights = options$weights, assay = options[["assay"]],
    rows = if (!is.null(options$rows)) as_node_set(options$rows, "`rows`", call),
    cols = if (!is.null(options$cols)) as_node_set(options$cols, "`cols`", call),
    signed = if (ignores_weights(options$weights)) FALSE else check_signed(options$signed, call),
    call = call,
    note = function(...) if (is.null(reader)) inform_text(paste0(...)) else note(reader, ...)
  )
  network <- read_network(x, how)
  if (!is.null(options$roles)) network <- with_roles(network, check_roles(options$roles, call))
  if (how$type == "mixture" && network$type != "mixture") {
    stop_mixcom("{.arg type} is \"mixture\", but the labels make the network {network$type}.", call)
  }
  if (is.null(reader) && !inherits(x, "mixcom_network") && how$type != "bipartite") {
    warn_near_ties(network, call)
  }
  if (is.null(options$unmeasured)) network else with_unmeasured(network, options$unmeasured, call)
}

read_network <- function(x, how) {
  x <- from_bioconductor(x, how) %||% x
  if (inherits(x, "mixcom_network")) {
    reread_network(check_format(x, "x", how$call), how)
  } else if (inherits(x, "mixcom_edges")) {
    network_from_edges(x, how)
  } else if (inherits(x, "igraph")) {
    with_vertex_data(network_from_igraph(x, how), x, how$call)
  } else if (is.data.frame(x) || (is.matrix(x) && is.character(x))) {
    network_from_frame(as.data.frame(x), how)
  } else if (is.matrix(x) || methods::is(x, "Matrix")) {
    with_roles(network_from_matrix(x, how), header_roles(names(dimnames(x))))
  } else {
    stop_mixcom(
      c(
        "{.arg x} must be an edge list, a matrix or an igraph graph, not {describe(x)}.",
        i = if (inherits(x, "dist")) "Give distances to {.fn mixcom}, which finds their links.",
        i = if (inherits(x, "mixcom_fit")) "The network of a fit is its {.field network} field."
      ),
      how$call
    )
  }
}

reread_network <- function(network, how) {
  same_type <- how$type %in% c("auto", network$type)
  same_direction <- identical(how$directed %||% network$directed, network$directed)
  if (same_type && same_direction && is.null(c(how$weights, how$rows, how$cols))) {
    return(network)
  }
  if (how$type == "auto" && network$type == "bipartite") {
    how$type <- "bipartite"
  }
  how$directed <- isTRUE(network[["signed"]]) || how$directed %||% network$directed
  how$signed <- FALSE
  result <- network_from_matrix(adjacency_with_na(network), how)
  result$truth <- network$truth
  with_node_data(if (is.null(how$weights)) with_link_tables(result, network) else result, network)
}

# These go by the nodes' names, so they serve any network that is made from their own.
with_link_tables <- function(network, source) {
  fields <- intersect(c(number_slots, "signed", cut_marks), names(source))
  if ("signed" %in% fields) network$format_version <- source$format_version
  replace(network, fields, source[fields])
}

# `adjacency` is a clean dgCMatrix with unique dimnames, which are tied where they meet if `tie`.
# `order` lists the labels in the order that results should have.
new_network <- function(adjacency, tie, directed, order = NULL) {
  nodes <- node_table(rownames(adjacency), colnames(adjacency), tie)
  if (!is.null(order)) {
    nodes <- nodes[order(match(nodes$node, order)), ]
    rownames(nodes) <- NULL
  }
  shared <- nodes$role == "both"
  structure(
    list(
      adjacency = adjacency,
      type = if (all(shared)) "unipartite" else if (any(shared)) "mixture" else "bipartite",
      directed = directed,
      nodes = nodes,
      format_version = first_format
    ),
    class = "mixcom_network"
  )
}

node_table <- function(rows, cols, tie) {
  col <- if (tie) match(rows, cols) else rep(NA_integer_, length(rows))
  others <- which(tabulate(col, length(cols)) == 0)
  list2DF(list(
    node = c(rows, cols[others]),
    role = c(c("both", "row")[is.na(col) + 1], rep("col", length(others))),
    row = c(seq_along(rows), rep(NA, length(others))),
    col = c(col, others)
  ))
}
