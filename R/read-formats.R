# Telling a file's format by its first bytes, or else by its name.

format_signs <- c(
  mtx = "\\A\\s*%+ *MatrixMarket", graphml = "<graphml[\\s>]", gml = "^\\s*graph\\s*\\[",
  pajek = "^\\s*\\*vertices\\s+\\d", gexf = "<gexf[\\s>]", xgmml = "<graph\\s[^>]*xgmml",
  json = "\\A\\s*(\\[\\s*)?\\{\\s*\""
)

# The same for formats that mixcom does not read. Some would pass for a table.
other_signs <- c(
  `R's saved workspace` = "\\ARD[ABX][23]\\n",
  `a saved R object` = "\\A(X\\n[\\x02\\x03]|A\\n[23]\\n\\d{6}\\n)",
  `a tar archive` = "ustar(00|  )",
  `UCINET DL` = "\\A\\s*DL\\s*([,\\n]\\s*|\\s)(n[rcm]?\\s*[=\\s]\\s*\\d|format\\b)",
  `Graphviz DOT` = "\\A(\\s*+(//|#).*+)*+\\s*(strict\\s+)?(di)?graph\\b[^\\n,\\t]*\\s*\\{",
  LEDA = "\\A\\s*LEDA[.]GRAPH", Tulip = "\\A\\s*[(]tlp\\s", VNA = "\\A\\s*\\*(node|tie) data",
  DIMACS = "^p (edge|col|sp|max) \\d+ \\d+\\s*$", `an OBO ontology` = "\\Aformat-version:",
  `multinet's format` = "\\A\\s*#TYPE\\s+multi|^#(ACTORS|LAYERS)\\s*$",
  `Infomap's multilayer or state format` = "^\\*(intra|inter|multi(layer|plex)|states)\\s*$",
  HDF5 = "\\AHDF\\n", Parquet = "\\APAR1\\x15", Arrow = "\\AARROW1",
  `MATLAB's data` = "\\AMATLAB \\d", `NumPy's data` = "\\ANUMPY[\\x01-\\x03]"
)

# Edge lists and matrices are told apart later, by their cells.
guess_format <- function(bytes, reader) {
  start <- utils::head(bytes, 2000)
  start <- chartr("\r", "\n", rawToChar(start[start > 0 & start < 128]))
  matching <- function(signs) which(vapply(paste0("(?im)", signs), has_pattern, TRUE, start))
  found <- names(format_signs)[matching(format_signs)]
  other <- names(other_signs)[matching(other_signs)][1]
  if (length(found) == 0 && !is.na(other)) {
    stop_reading(reader, "It is {other}, which mixcom does not read.", i = switch(other,
      `R's saved workspace` = "Open it with {.fn load}, and give mixcom the object.",
      `a saved R object` = "Open it with {.fn readRDS}, and give mixcom the object.",
      `a tar archive` = "Unpack it.",
      "Export it as GraphML or an edge list, with any layers in a column for {.arg layer}."
    ))
  }
  name <- sub("[.](gz|bz2|xz)$", "", reader$path, ignore.case = TRUE)
  extension <- sub("^adjlist$", "adjacency", tolower(tools::file_ext(name)))
  c(found, intersect(extension, c(names(list_formats), names(graph_formats), "mtx")), "auto")[1]
}
