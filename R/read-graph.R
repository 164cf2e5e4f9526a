# Graph files. Each becomes an igraph graph, whose names, weights and modes are then settled here.

graph_formats <- c(
  graphml = "GraphML", gml = "GML", pajek = "Pajek", lgl = "LGL", gexf = "GEXF", xgmml = "XGMML",
  json = "JSON"
)

read_graph_file <- function(bytes, reader) {
  graph <- switch(reader$format,
    gexf = ,
    xgmml = read_xml_graph(bytes, reader),
    json = read_json_graph(decode_text(bytes, reader), reader),
    graphml = read_graphml(bytes, reader),
    gml = read_gml(decode_text(bytes, reader), reader),
    pajek = read_pajek(decode_text(bytes, reader), reader),
    lgl = read_lgl(decode_text(bytes, reader), reader)
  )
  with_weights(with_modes(with_names(graph, reader), reader), reader)
}

with_igraph <- function(content, reader) {
  strictly(suppressWarnings(igraph::read_graph(local_copy(content), reader$format)), reader)
}

# igraph would give all the links one kind.
stop_mixed <- function(reader) {
  stop_reading(reader, "It has both directed and undirected links, which cannot be mixed.")
}

# XML declares its own encoding. igraph would skip what it does not know.
read_graphml <- function(bytes, reader) {
  text <- replace_all("(?s)<!--.*?(-->|\\z)", "", checked_xml(bytes, reader, token = "cell"))
  count <- function(pattern) length(all_matches(pattern, text))
  other <- if (has_pattern("edgedefault=.undirected", text)) "true" else "false"
  if (has_pattern(sprintf("<edge\\s[^<>]*\\bdirected=.%s", other), text)) stop_mixed(reader)
  if (!has_pattern("</graphml>", text)) stop_reading(reader, "It ends before its last tag.")
  check_attributes(count("<key\\s"), count("<node\\s"), count("<edge\\s"), reader)
  if (count("<graph[\\s>]") > 1 || has_pattern("<hyperedge\\b", text)) {
    stop_reading(
      reader, "It has several or nested graphs, or hyperedges, whose links would be lost.",
      i = "Export it again as one flat graph, or as an edge list."
    )
  }
  with_igraph(bytes, reader)
}

# igraph gives every node and link a value of every attribute.
check_attributes <- function(kinds, nodes, links, reader) {
  check_limit(kinds, "kinds of attribute", reader)
  check_reading_room(reader, node = nodes, link = links, value = 2 * kinds * (nodes + links))
}

# Before version 2, igraph gives a link without a weight the weight 0.
read_gml <- function(text, reader) {
  check_reading_room(reader, cell = 2 * count_letters(text, " \t\n["))
  check_nesting(text, "gml", reader)
  keys <- all_matches("\"[^\"]*+\"?(*SKIP)(*FAIL)|\\b[A-Za-z_]\\w*+", text)
  check_attributes(length(unique(keys)), sum(keys == "node"), sum(keys == "edge"), reader)
  graph <- with_igraph(text, reader)
  links <- replace_all("(?s)\\A.*?\\bedge\\s*\\[", "", text)
  for (name in intersect(c("weight", "value", reader$weights), igraph::edge_attr_names(graph))) {
    values <- igraph::edge_attr(graph, name)
    zeros <- length(all_matches(sprintf("\\b\\Q%s\\E\\s+0([.]0*)?[\\s\\]]", name), links))
    is_lacking <- is.numeric(values) && sum(values == 0, na.rm = TRUE) > zeros
    if (is_lacking && !ignores_weights(reader$weights)) {
      if (zeros > 0) {
        stop_reading(
          reader, "Some links have the {name} 0, and some have none.",
          i = "To ignore it, use {.code weights = NA}."
        )
      }
      igraph::edge_attr(graph, name) <- replace(values, values == 0, NA)
    }
  }
  graph
}

# A line "# source" is followed by a line for each target, with any weight.
read_lgl <- function(text, reader) {
  text <- replace_all("(?m)^[ \\t]*#", "# ", text)
  grid <- split_text(text, reader, sep = " ", quote = "", comment = "")
  check_reading_room(reader, link = length(grid$line))
  fields <- lapply(1:2, function(at) grid$levels[grid_codes(grid, at)])
  is_source <- fields[[1]] == "#"
  weights <- replace(fields[[2]], fields[[2]] == "", NA)[!is_source]
  if (!isTRUE(is_source[1]) || any(grid$width > 2) || !all(is_number(weights) | is.na(weights))) {
    stop_reading(reader, "In LGL each line is \"# source\", or a target and perhaps its weight.")
  }
  sources <- fields[[2]][is_source][cumsum(is_source)]
  links <- list(source = sources[!is_source], target = fields[[1]][!is_source], weight = weights)
  graph_of_fields(list(id = unique(ifelse(is_source, sources, fields[[1]]))), links, FALSE, reader)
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

with_names <- function(graph, reader) {
  attributes <- igraph::vertex_attr(graph)
  names_nodes <- function(name) {
    labels <- attributes[[name]]
    sides <- if (is.logical(attributes$type)) attributes$type
    !is.null(labels) && !anyNA(labels) && all(labels != "") && !anyDuplicated(paste(labels, sides))
  }
  source <- Find(names_nodes, c("name", "label", "id"))
  labels <- if (is.null(source)) seq_len(igraph::vcount(graph)) else attributes[[source]]
  labels <- if (is.character(labels)) {
    decode_entities(as_utf8(labels), reader$format)
  } else {
    as_labels(labels, "Ids", reader$call)
  }
  note(
    reader, "It is ", graph_formats[[reader$format]], ", and nodes go by their ",
    source %||% "number", "."
  )
  igraph::set_vertex_attr(graph, "name", value = labels)
}

# networkx marks the two modes with 0 and 1, and so does igraph in a format without logicals.
with_modes <- function(graph, reader) {
  ends <- igraph::as_edgelist(graph, names = FALSE)
  for (name in intersect(c("bipartite", "type"), igraph::vertex_attr_names(graph))) {
    modes <- igraph::vertex_attr(graph, name)
    if (all(modes %in% 0:1) && all(modes[ends[, 1]] != modes[ends[, 2]]) && !is.logical(modes)) {
      note(reader, "The attribute ", describe(name), " makes it bipartite.")
      graph <- igraph::delete_vertex_attr(graph, name)
      if ("type" %in% igraph::vertex_attr_names(graph)) {
        graph <- igraph::delete_vertex_attr(graph, "type")
      }
      return(igraph::set_vertex_attr(graph, "type", value = modes == 1))
    }
  }
  graph
}

# Leaves the graph one attribute of its links at most, their `weight`.
with_weights <- function(graph, reader) {
  fields <- igraph::edge_attr(graph)
  wanted <- if (!ignores_weights(reader$weights)) reader$weights %||% c("weight", "value")
  is_numbers <- vapply(fields, function(x) mean(is_value(as.character(x)) | is.na(x)) >= 0.5, TRUE)
  names <- as.character(names(fields)[is_numbers])
  name <- stats::na.omit(names[match(tolower(wanted), tolower(names))])[1]
  if (is.na(name) && length(wanted) == 1) {
    stop_reading(reader, "Its links have no numbers called {describe(wanted)} for {.arg weights}.")
  }
  ignored <- setdiff(names(fields), name)
  if (length(ignored) > 0) note(reader, "Edge attributes not used: ", preview(ignored, 10), ".")
  graph <- Reduce(igraph::delete_edge_attr, as.character(names(fields)), graph)
  if (is.na(name)) {
    return(graph)
  }
  values <- fields[[name]]
  where <- function(at) paste("the link from", paste(igraph::ends(graph, at), collapse = " to "))
  if (is.character(values)) values <- read_numbers(as_cells(values), where, reader, no_number)
  if (anyNA(values)) note(reader, counted(sum(is.na(values)), "link"), " without a weight got 1.")
  values <- transform_weights(replace(as.double(values), is.na(values), 1), where, reader)
  igraph::set_edge_attr(graph, "weight", value = values)
}

# igraph leaves numeric entities undecoded, and before version 2 the named ones of GML too.
decode_entities <- function(labels, format) {
  named <- c(`&amp;` = "&", `&quot;` = "\"", `&lt;` = "<", `&gt;` = ">", `&apos;` = "'")
  is_old <- utils::packageVersion("igraph") < "2.0.0"
  pattern <- switch(format,
    gml = paste0("&(#[0-9]{1,6}|#x[[:xdigit:]]{1,5}", if (is_old) "|amp|quot|lt|gt|apos", ");"),
    graphml = "&#38;",
    return(labels)
  )
  found <- gregexpr(pattern, labels)
  regmatches(labels, found) <- lapply(regmatches(labels, found), function(entities) {
    code <- suppressWarnings(as.integer(sub("^x", "0x", gsub("[&#;]", "", entities))))
    ifelse(is.na(code), named[entities], intToUtf8(code, multiple = TRUE))
  })
  labels
}
