# GraphML, GML and Pajek, through igraph.

read_graph_file <- function(bytes, reader) {
  format <- reader$format
  # XML declares its own encoding.
  content <- if (format == "graphml") bytes else decode_text(bytes, reader)
  if (has_mixed_links(if (is.raw(content)) rawToChar(content[content > 0]) else content, format)) {
    stop_reading(reader, "It has both directed and undirected links, which cannot be mixed.")
  }
  path <- local_copy(content)
  graph <- strictly(suppressWarnings(igraph::read_graph(path, format)), reader)
  attributes <- igraph::vertex_attr(graph)
  names_nodes <- function(name) {
    labels <- attributes[[name]]
    !is.null(labels) && !anyNA(labels) && all(labels != "") &&
      (name == "id" || !anyDuplicated(labels))
  }
  source <- Find(names_nodes, c("name", "label", "id"))
  labels <- if (is.null(source)) seq_len(igraph::vcount(graph)) else attributes[[source]]
  labels <- if (is.character(labels)) {
    decode_entities(as_utf8(labels), format)
  } else {
    as_labels(labels, "Ids", reader$call)
  }
  note(
    reader, "It is ", graph_formats[[format]], ", and nodes go by their ", source %||% "number", "."
  )
  fields <- igraph::edge_attr_names(graph)
  ignored <- fields[!tolower(fields) %in% tolower(reader$weights %||% "weight")]
  if (length(ignored) > 0) note(reader, "Edge attributes not used: ", preview(ignored, 10), ".")
  igraph::set_vertex_attr(graph, "name", value = labels)
}

graph_formats <- c(graphml = "GraphML", gml = "GML", pajek = "Pajek")

# igraph would give all the links one kind.
has_mixed_links <- function(text, format) {
  has <- function(pattern) grepl(pattern, text, perl = TRUE, useBytes = TRUE)
  switch(format,
    pajek = has("(?im)^\\s*\\*arcs.*\\s+[0-9]") && has("(?im)^\\s*\\*edges.*\\s+[0-9]"),
    graphml = has(
      sprintf(
        "<edge\\s[^>]*\\bdirected=.%s", if (has("edgedefault=.undirected")) "true" else "false"
      )
    ),
    FALSE
  )
}

# Before version 2, igraph leaves the entities of GML, and ampersands in GraphML, undecoded.
decode_entities <- function(labels, format) {
  if (utils::packageVersion("igraph") >= "2.0.0" || format == "pajek") {
    return(labels)
  }
  named <- c(`&amp;` = "&", `&quot;` = "\"", `&lt;` = "<", `&gt;` = ">", `&apos;` = "'")
  found <- gregexpr(if (format == "gml") "&(#[0-9]{1,6}|amp|quot|lt|gt|apos);" else "&#38;", labels)
  regmatches(labels, found) <- lapply(regmatches(labels, found), function(entities) {
    code <- as.integer(gsub("\\D", "", entities))
    ifelse(is.na(code), named[entities], intToUtf8(code, multiple = TRUE))
  })
  labels
}
