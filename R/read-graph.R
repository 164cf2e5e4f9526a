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
    pajek = with_igraph(plain_pajek(decode_text(bytes, reader), reader), reader),
    lgl = with_igraph(weighted_lgl(decode_text(bytes, reader)), reader)
  )
  with_weights(with_modes(with_names(graph, reader), reader), reader)
}

with_igraph <- function(content, reader) {
  strictly(suppressWarnings(igraph::read_graph(local_copy(content), reader$format)), reader)
}

count_matches <- function(pattern, text) {
  sum(gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)[[1]] > 0)
}

# igraph would give all the links one kind.
stop_mixed <- function(reader) {
  stop_reading(reader, "It has both directed and undirected links, which cannot be mixed.")
}

# XML declares its own encoding. igraph would skip what it does not know.
read_graphml <- function(bytes, reader) {
  text <- replace_all("(?s)<!--.*?-->", "", rawToChar(bytes[bytes > 0]))
  other <- if (count_matches("edgedefault=.undirected", text) > 0) "true" else "false"
  if (count_matches(sprintf("<edge\\s[^>]*\\bdirected=.%s", other), text) > 0) stop_mixed(reader)
  if (count_matches("</graphml>", text) == 0) {
    stop_reading(reader, "It ends before its last tag.")
  }
  if (count_matches("<graph[\\s>]", text) > 1 || count_matches("<hyperedge\\b", text) > 0) {
    stop_reading(
      reader, "It has several or nested graphs, or hyperedges, whose links would be lost.",
      i = "Export it again as one flat graph, or as an edge list."
    )
  }
  with_igraph(bytes, reader)
}

# Before version 2, igraph gives a link without a weight the weight 0.
read_gml <- function(text, reader) {
  graph <- with_igraph(text, reader)
  links <- substring(text, regexpr("\\bedge\\s*\\[", text), nchar(text))
  for (name in intersect(c("weight", "value", reader$weights), igraph::edge_attr_names(graph))) {
    values <- igraph::edge_attr(graph, name)
    zeros <- count_matches(sprintf("\\b\\Q%s\\E\\s+0([.]0*)?[\\s\\]]", name), links)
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

# Pajek without what igraph refuses or misreads: comments, drawing instructions, empty sections,
# and links that leave their weight of 1 unsaid.
plain_pajek <- function(text, reader) {
  lines <- trimws(split_lines(text))
  lines <- lines[!grepl("^(%|[*]network|$)", lines, ignore.case = TRUE)]
  is_head <- startsWith(lines, "*")
  section <- c("", tolower(sub("^[*](\\w*).*", "\\1", lines[is_head])))[cumsum(is_head) + 1]
  is_kept <- section %in% c("vertices", "arcs", "edges", "arcslist", "edgeslist", "matrix") &
    !(is_head & c(is_head[-1], TRUE) & section != "vertices")
  if (all(c("arcs", "edges") %in% sub("list", "", section[is_kept]))) stop_mixed(reader)
  odd <- lines[is_kept & !is_head & !grepl("^[-+.0-9]", lines)]
  if (length(odd) > 0) {
    stop_reading(
      reader, "A line should begin with a number, but is {describe(strtrim(odd[1], 60))}."
    )
  }
  change <- function(where, pattern, to) replace(lines, where, sub(pattern, to, lines[where]))
  lines <- change(section == "vertices" & !is_head, "^([0-9]+\\s+(\"[^\"]*\"|\\S+)).*", "\\1")
  is_link <- section %in% c("arcs", "edges")
  lines <- change(is_link & is_head, "^([*]\\w+).*", "\\1")
  lines <- change(is_link, "^([0-9]+\\s+[0-9]+)(\\s+[A-Za-z].*)?$", "\\1 1")
  change(is_link, "^([0-9]+\\s+[0-9]+\\s+\\S+).*", "\\1")[is_kept]
}

weighted_lgl <- function(text) {
  replace_all("(?m)^[ \\t]*([^#\\s]\\S*)[ \\t]*$", "\\1 1", text)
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
  is_numbers <- vapply(fields, function(x) all(is_value(as.character(x)) | is.na(x)), TRUE)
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
  values <- if (is.character(values)) rough_numbers(values) else as.double(values)
  if (anyNA(values)) note(reader, counted(sum(is.na(values)), "link"), " without a weight got 1.")
  where <- function(at) paste("the link from", paste(igraph::ends(graph, at), collapse = " to "))
  values <- transform_weights(replace(values, is.na(values), 1), where, reader)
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
