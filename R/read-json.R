# Graphs in JSON.

# Cytoscape's JSON, the node-link form of networkx and D3, and CX.
read_json_graph <- function(text, reader) {
  check_installed("jsonlite", "read JSON", reader$call)
  check_reading_room(reader, token = count_letters(text, ",[{"))
  check_nesting(text, "json", reader)
  x <- strictly(jsonlite::parse_json(text), reader)
  parts <- strictly(json_parts(x, weight_field(reader)), reader)
  if (length(parts$nodes) == 0 && length(parts$links) == 0) {
    stop_reading(
      reader, "It is JSON, but has no nodes and edges as Cytoscape, NDEx or networkx write them.",
      i = "Most programs can export GraphML or an edge list."
    )
  }
  fields <- function(items, names) {
    text <- function(value) {
      if (length(value) != 1) {
        NULL
      } else if (is.character(value) && nzchar(value)) {
        value
      } else {
        as_labels(value[[1]], "A field", reader$call)
      }
    }
    field <- function(name) {
      vapply(items, function(x) text(field_of(x, name)) %||% NA_character_, "")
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

# The field of this name in any case, or NULL.
field_of <- function(item, name) {
  item <- as.list(item)
  item[[name]] %||% item[[match(tolower(name), tolower(names(item)))]]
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

# CX is a list of fragments. Version 1 keeps attributes apart, and version 2 in each item's `v`,
# under the alias and with the default that it declares.
cx_parts <- function(x, weight) {
  aspect <- function(name) unlist(lapply(x, `[[`, name), recursive = FALSE)
  for (status in aspect("status")) {
    if (isFALSE(status[["success"]])) {
      stop("Its own status says that it was cut short: ", describe(status[["error"]] %||% ""))
    }
  }
  attribute <- function(side, name) {
    declared <- unlist(lapply(aspect("attributeDeclarations"), `[[`, side), recursive = FALSE)
    declared <- field_of(declared, name)
    function(item) field_of(item[["v"]], declared[["a"]] %||% name) %||% declared[["v"]]
  }
  id <- function(item) item[["@id"]] %||% item[["id"]]
  is_weight <- function(item) identical(tolower(item[["n"]]), tolower(weight))
  weights <- Filter(is_weight, aspect("edgeAttributes"))
  owners <- lapply(weights, function(item) unlist(item[["po"]]))
  links <- aspect("edges")
  place <- match(vapply(links, function(link) as.double(id(link) %||% NA), 0), unlist(owners))
  place <- rep(seq_along(owners), lengths(owners))[place]
  name_of <- attribute("nodes", "name")
  weight_of <- attribute("edges", weight)
  list(
    nodes = lapply(aspect("nodes"), function(node) {
      list(id = id(node), name = node[["n"]] %||% name_of(node) %||% node[["v"]][["n"]])
    }),
    links = Map(links, place, f = function(link, at) {
      value <- if (is.na(at)) weight_of(link) else weights[[at]][["v"]]
      stats::setNames(list(link[["s"]], link[["t"]], value), c("source", "target", weight))
    })
  )
}
