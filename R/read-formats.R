# Telling a file's format by its first bytes, or else by its name.

format_signs <- c(
  mtx = "\\A\\s*%+ *MatrixMarket", graphml = "<graphml[\\s>]", gml = "^\\s*graph\\s*\\[",
  pajek = "^\\s*\\*vertices\\s+\\d", gexf = "<gexf[\\s>]", xgmml = "<graph\\s[^>]*xgmml",
  json = "\\A\\s*(\\[\\s*)?\\{\\s*\""
)

# Formats that mixcom does not read, with their signs. Some would pass for a table.
other_formats <- matrix(ncol = 3, byrow = TRUE, dimnames = list(NULL, c("sign", "name", "hint")), c(
  "\\ARD[ABX][23]\\n", "R's saved workspace", "Open it with `load()`, and give mixcom the object.",
  "\\A(X\\n[\\x02\\x03]|A\\n[23]\\n\\d{6}\\n)", "a saved R object",
  "Open it with `readRDS()`, and give mixcom the object.",
  "\\A\\s*DL\\s*([,\\n]\\s*|\\s)(n[rcm]?\\s*[=\\s]\\s*\\d|format\\b)", "UCINET DL", "",
  "\\A(\\s*(//|#).*)*\\s*(strict\\s+)?(di)?graph\\b[^\\n,\\t]*\\s*\\{", "Graphviz DOT", "",
  "\\A\\s*LEDA[.]GRAPH", "LEDA", "", "\\A\\s*[(]tlp\\s", "Tulip", "",
  "\\A\\s*\\*(node|tie) data", "NetDraw's VNA", "", "^p (edge|col|sp|max) \\d+ \\d+\\s*$", "DIMACS", "",
  "\\Aformat-version:", "an OBO ontology", "", "\\AHDF\\n", "HDF5", "", "\\APAR1\\x15", "Parquet", "",
  "\\AARROW1", "Arrow", "", "\\AMATLAB \\d", "MATLAB's data", "", "\\ANUMPY[\\x01-\\x03]", "NumPy's data", "",
  "ustar(00|  )", "a tar archive", "Unpack it."
))

# Edge lists and matrices are told apart later, by their cells.
guess_format <- function(bytes, reader) {
  start <- utils::head(bytes, 2000)
  start <- chartr("\r", "\n", rawToChar(start[start > 0 & start < 128]))
  matching <- function(signs) which(vapply(paste0("(?im)", signs), has_pattern, TRUE, start))
  found <- names(format_signs)[matching(format_signs)]
  other <- other_formats[matching(other_formats[, "sign"])[1], ]
  if (length(found) == 0 && !is.na(other[["name"]])) {
    hint <- if (nzchar(other[["hint"]])) other[["hint"]] else "Export it as GraphML or an edge list."
    stop_reading(reader, "It is {other[['name']]}, which mixcom does not read.", i = "{hint}")
  }
  name <- sub("[.](gz|bz2|xz)$", "", reader$path, ignore.case = TRUE)
  extension <- sub("^adjlist$", "adjacency", tolower(tools::file_ext(name)))
  c(found, intersect(extension, c(names(list_formats), names(graph_formats), "mtx")), "auto")[1]
}
