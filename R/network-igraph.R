# igraph and tidygraph graphs. They are read through their edge lists, because igraph's dense and
# sparse adjacency matrices disagree on weighted parallel edges.

network_from_igraph <- function(graph, how) {
  ids <- igraph::vertex_attr(graph, "name") %||% seq_len(igraph::vcount(graph))
  ends <- igraph::as_edgelist(graph, names = FALSE)
  is_col <- igraph::vertex_attr(graph, "type")
  is_directed <- igraph::is_directed(graph)
  how$directed <- how$directed %||% is_directed
  if (is.logical(is_col) && how$type %in% c("auto", "bipartite")) {
    return(network_from_two_modes(graph, ids, ends, is_col, how))
  }
  vertices <- as_node_set(ids, "Vertex names", how$call)
  from <- vertex_ends(vertices, ends[, 1])
  to <- vertex_ends(vertices, ends[, 2])
  weights <- link_weights(igraph::edge_attr(graph), from, to, how)
  if (!is_directed) {
    return(network_from_undirected(from, to, weights, how, vertices))
  }
  if (!how$directed && how$type != "bipartite") {
    weights <- undouble(from, to, weights, how)
  }
  network_from_links(from, to, weights, how, vertices)
}

# Link ends (see as_link_ends()) with the labels in vertex order.
vertex_ends <- function(vertices, numbers) {
  used <- tabulate(numbers, length(vertices)) > 0
  list(labels = vertices[used], index = cumsum(used)[numbers])
}

# The ends of an undirected edge come in no order, so they cannot say which is the row.
network_from_undirected <- function(from, to, weights, how, vertices) {
  type <- how$type
  directed <- how$directed
  if (type == "bipartite" && (is.null(how$rows) || is.null(how$cols))) {
    stop_mixcom(
      c(
        "An undirected graph does not say which vertices are the rows of a bipartite network.",
        i = "Give it a logical vertex attribute {.field type}, or give {.arg rows} and {.arg cols}."
      ),
      how$call
    )
  }
  how$type <- if (type == "unipartite") type else "auto"
  how$directed <- FALSE
  network <- network_from_links(from, to, weights, how, vertices)
  with_link_tables(new_network(network$adjacency, type != "bipartite", directed, vertices), network)
}

# A row and a column may have the same name here, so vertices are known by their number.
network_from_two_modes <- function(graph, ids, ends, is_col, how) {
  if (anyNA(is_col)) {
    stop_mixcom("The {.field type} of vertex {describe(ids[is.na(is_col)][1])} is `NA`.", how$call)
  }
  rows <- as_node_set(ids[!is_col], "Names of the vertices with `type = FALSE`", how$call)
  cols <- as_node_set(ids[is_col], "Names of the vertices with `type = TRUE`", how$call)
  within <- which(is_col[ends[, 1]] == is_col[ends[, 2]])
  if (length(within) > 0) {
    stop_mixcom(
      c(
        "A logical {.field type} makes the graph bipartite, but a link joins two of one type:",
        x = "{describe(ids[ends[within[1], 1]])} and {describe(ids[ends[within[1], 2]])}.",
        i = "If it is not bipartite, delete that attribute."
      ),
      how$call
    )
  }
  flipped <- is_col[ends[, 1]]
  ends[flipped, ] <- ends[flipped, 2:1]
  from <- list(labels = rows, index = cumsum(!is_col)[ends[, 1]])
  to <- list(labels = cols, index = cumsum(is_col)[ends[, 2]])
  how$type <- "bipartite"
  network <- network_from_links(
    from, to, link_weights(igraph::edge_attr(graph), from, to, how), how
  )

  nodes <- network$nodes
  as_row <- which(!is_col)[match(nodes$node, rows)]
  vertex <- ifelse(nodes$role == "row", as_row, which(is_col)[match(nodes$node, cols)])
  network$nodes <- data.frame(nodes[order(vertex), ], row.names = NULL)
  network
}

# A graph's own vertex attributes become data on the nodes. Those of as.igraph() are not its own.
with_vertex_data <- function(network, graph, call) {
  data <- igraph::vertex_attr(graph)
  is_col <- if (is.logical(data[["type"]])) data[["type"]]
  ours <- if (all(graph_fields %in% names(data))) c(graph_fields, "module_label", "module_support")
  ids <- as_labels(data[["name"]] %||% seq_len(igraph::vcount(graph)), "Vertex names", call)
  data[c("name", if (!is.null(is_col)) "type", ours)] <- NULL
  data <- Filter(is_plain_column, data)
  if (length(data) == 0) {
    return(network)
  }
  nodes <- data.frame(node = ids, role = c("row", "col")[1 + is_col %||% NA])
  label <- if (is.character(data[["label"]])) "label"
  with_node_data(network, list(nodes = nodes, node_data = data, node_label = label))
}
