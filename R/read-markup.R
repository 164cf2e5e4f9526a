# The graph files of Gephi, Cytoscape, NDEx and networkx that igraph cannot read.

read_xml_graph <- function(bytes, reader) {
  check_installed("xml2", paste("read", graph_formats[[reader$format]]), reader$call)
  document <- strictly(xml2::read_xml(bytes, options = c("NONET", "HUGE")), reader)
  find <- function(name) xml2::xml_find_all(document, sprintf("//*[local-name()='%s']", name))
  nodes <- find("node")
  nodes <- nodes[xml2::xml_has_attr(nodes, "id")]
  links <- find("edge")
  links <- links[xml2::xml_has_attr(links, "source")]
  # Both formats can keep a value in a child, which GEXF names through a key.
  value <- function(items, name) {
    keys <- find("attribute")
    key <- c(xml2::xml_attr(keys, "id")[xml2::xml_attr(keys, "title") %in% name], name)[1]
    quoted <- gsub("'", "", c(name, key))
    child <- sprintf("./*[@name='%s'] | ./*/*[@for='%s']", quoted[1], quoted[2])
    own <- xml2::xml_attr(items, name)
    ifelse(is.na(own), xml2::xml_attr(xml2::xml_find_first(items, child), "value"), own)
  }
  graph <- find("graph")[1]
  directed <- if (reader$format == "gexf") {
    usual <- xml2::xml_attr(graph, "defaultedgetype", default = "undirected")
    unique(c(if (length(links) == 0) usual, xml2::xml_attr(links, "type", default = usual)))
  } else {
    c("undirected", "directed")[1 + xml2::xml_attr(graph, "directed") %in% c("1", "true")]
  }
  if (length(unique(directed == "directed")) > 1) stop_mixed(reader)
  fields <- function(items, names) lapply(stats::setNames(nm = names), value, items = items)
  graph_of_fields(
    c(list(id = xml2::xml_attr(nodes, "id")), fields(nodes, c("label", "bipartite"))),
    c(lapply(c(source = "source", target = "target"), xml2::xml_attr, x = links),
      fields(links, weight_field(reader))),
    directed[1] == "directed", reader
  )
}

weight_field <- function(reader) {
  if (is.character(reader$weights)) reader$weights else "weight"
}

# Cytoscape's JSON, the node-link form of networkx and D3, and CX.
read_json_graph <- function(text, reader) {
  check_installed("jsonlite", "read JSON", reader$call)
  x <- strictly(jsonlite::parse_json(text), reader)
  parts <- strictly(json_parts(x, weight_field(reader)), reader)
  if (length(parts$nodes) == 0 && length(parts$links) == 0) {
    stop_reading(
      reader, "It is JSON, but has no nodes and edges as Cytoscape, NDEx or networkx write them.",
      i = "Most programs can export GraphML or an edge list."
    )
  }
  fields <- function(items, names) {
    text <- function(value) if (length(value) == 1) as_labels(value[[1]], "A field", reader$call)
    field <- function(name) {
      vapply(items, function(x) text(as.list(x)[[name]]) %||% NA_character_, "")
    }
    lapply(stats::setNames(nm = names), field)
  }
  nodes <- fields(parts$nodes, c("id", "name", "label", "bipartite"))
  links <- fields(parts$links, c("source", "target", weight_field(reader), "value"))
  # D3 knows nodes by their places.
  is_placed <- all(is.na(nodes$id)) || (isTRUE(parts$by_place) && !any(links$source %in% nodes$id))
  if (is_placed) {
    nodes$label <- ifelse(is.na(nodes$id), nodes$label, nodes$id)
    nodes$id <- as.character(seq_along(nodes$id) - 1L)
  }
  graph_of_fields(nodes, links, parts$directed %||% TRUE, reader)
}

# Lists of `nodes` and of `links`, each item a list of fields under Cytoscape's names.
json_parts <- function(x, weight) {
  elements <- if (is.null(names(x))) x else x[["elements"]]
  if (any(c("nodes", "edges") %in% unlist(lapply(x, names))) && is.null(names(x))) {
    return(cx_parts(x, weight))
  }
  if (is.null(elements)) {
    links <- x[["links"]] %||% x[["edges"]]
    elements <- list(nodes = x[["nodes"]], edges = links)
  }
  contents <- function(items) lapply(items, function(item) as.list(item)[["data"]] %||% item)
  if (is.null(names(elements))) {
    is_link <- vapply(contents(elements), function(item) "source" %in% names(item), TRUE)
    elements <- list(nodes = elements[!is_link], edges = elements[is_link])
  }
  list(
    nodes = contents(elements[["nodes"]]), links = contents(elements[["edges"]]), by_place = TRUE,
    directed = if (rlang::is_bool(as.list(x)[["directed"]])) x[["directed"]]
  )
}

# CX is a list of fragments. Version 1 keeps attributes apart, and version 2 in each item's `v`.
cx_parts <- function(x, weight) {
  aspect <- function(name) unlist(lapply(x, `[[`, name), recursive = FALSE)
  id <- function(item) item[["@id"]] %||% item[["id"]]
  weights <- Filter(function(item) identical(item[["n"]], weight), aspect("edgeAttributes"))
  links <- aspect("edges")
  ids <- vapply(links, function(link) as.double(id(link) %||% NA), 0)
  place <- match(ids, vapply(weights, function(x) as.double(x[["po"]][[1]]), 0))
  list(
    nodes = lapply(aspect("nodes"), function(node) {
      list(id = id(node), name = node[["n"]] %||% node[["v"]][["name"]] %||% node[["v"]][["n"]])
    }),
    links = Map(links, place, f = function(link, at) {
      value <- if (is.na(at)) link[["v"]][[weight]] else weights[[at]][["v"]]
      stats::setNames(list(link[["s"]], link[["t"]], value), c("source", "target", weight))
    })
  )
}

# `nodes` and `links` are lists of text fields, NA where an item has none.
graph_of_fields <- function(nodes, links, directed, reader) {
  if (anyNA(c(nodes$id, links$source, links$target)) || anyDuplicated(nodes$id)) {
    stop_reading(reader, "Each node must have an id of its own, and each link two ends.")
  }
  ids <- unique(c(nodes$id, links$source, links$target))
  ends <- rbind(match(links$source, ids), match(links$target, ids))
  graph <- igraph::make_graph(as.vector(ends), n = length(ids), directed = directed)
  given <- function(fields) Filter(function(x) !all(is.na(x)), fields)
  igraph::vertex_attr(graph) <- c(list(id = ids), given(lapply(nodes[-1], `[`, seq_along(ids))))
  igraph::edge_attr(graph) <- given(links[-(1:2)])
  graph
}
