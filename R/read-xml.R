# Gephi's GEXF and Cytoscape's XGMML, which igraph cannot read.

read_xml_graph <- function(bytes, reader) {
  check_installed("xml2", paste("read", graph_formats[[reader$format]]), reader$call)
  checked_xml(bytes, reader)
  # Without HUGE, libxml2 may refuse any document of over 10 MB. Its limits were just checked.
  document <- strictly(xml2::read_xml(bytes, options = c("NONET", "HUGE")), reader)
  find <- function(name, has = "*") {
    xml2::xml_find_all(document, sprintf("//*[local-name()='%s'][@%s]", name, has), character())
  }
  nodes <- find("node", "id")
  links <- find("edge", "source")
  graph <- xml2::xml_find_first(document, "//*[local-name()='graph']")
  directed <- if (reader$format == "gexf") {
    usual <- xml2::xml_attr(graph, "defaultedgetype", default = "undirected")
    c(if (length(links) == 0) usual, xml2::xml_attr(links, "type", default = usual)) == "directed"
  } else {
    usual <- xml2::xml_attr(graph, "directed", default = "0")
    c(if (length(links) == 0) usual, xml2::xml_attr(links, "directed", default = usual)) %in%
      c("1", "true")
  }
  if (length(unique(directed)) > 1) stop_mixed(reader)
  fields <- function(items, class, names) {
    lapply(stats::setNames(nm = names), xml_values, items, class, document)
  }
  graph_of_fields(
    c(list(id = xml2::xml_attr(nodes, "id")), fields(nodes, "node", c("label", "bipartite"))),
    c(
      lapply(c(source = "source", target = "target"), xml2::xml_attr, x = links),
      fields(links, "edge", weight_field(reader))
    ),
    directed[1], reader
  )
}

# The items' values of this name, in any case. Both formats can keep one in a child. GEXF names it
# through a key, of which nodes and links each have their own, with a default.
xml_values <- function(name, items, class, document) {
  own <- xml2::xml_attr(items, name)
  if (!anyNA(own)) {
    return(own)
  }
  is_named <- function(field) {
    sprintf(
      "translate(@%s, '%s', '%s')='%s'", field, paste(LETTERS, collapse = ""),
      paste(letters, collapse = ""), gsub("'", "", tolower(name))
    )
  }
  key <- xml2::xml_find_first(document, sprintf("//*[@class='%s']/*[%s]", class, is_named("title")))
  id <- gsub("'", "", xml2::xml_attr(key, "id", default = name))
  child <- sprintf("./*[%s] | ./*/*[@for='%2$s' or @id='%2$s']", is_named("name"), id)
  values <- xml2::xml_attr(xml2::xml_find_first(items, child, character()), "value")
  default <- if (!is.na(key)) {
    xml2::xml_text(xml2::xml_find_first(key, "./*[local-name()='default']"))
  }
  ifelse(is.na(own), replace(values, is.na(values), default %||% NA), own)
}

weight_field <- function(reader) {
  if (is.character(reader$weights)) reader$weights else "weight"
}
