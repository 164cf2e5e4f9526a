#' Write modules to a file
#'
#' Saves a fit's modules for another program. The file's extension chooses the format. Files are in
#' UTF-8, and one that exists is replaced.
#'
#' | Extension | Holds | For |
#' |---|---|---|
#' | `.html` | The page of [mixcom_explore()] | Any browser, offline |
#' | `.csv`, `.tsv` | The table of [mixcom_memberships()] | Spreadsheets |
#' | `.gmt` | A line for each module: name, description, members | GSEA, g:Profiler |
#' | `.graphml` | The [graph][as.igraph.mixcom_fit], with a `label` | Cytoscape, Gephi |
#'
#' The labels of a [named][mixcom_name] fit are a column of the table, the description in GMT, and
#' `module_label` in GraphML. The modules' [support][summary.mixcom_fit] is on the page, is
#' `module_support` in GraphML, and is in the GMT description of a module without a label. For a
#' spreadsheet with a row for each module and its support, write `summary(fit)`.
#'
#' In CSV and TSV, text that starts with `=`, `+`, `-`, `@`, a tab or a carriage return gets an
#' apostrophe in front, so that a spreadsheet cannot run it as a formula. So does such text that
#' already has apostrophes in front. To undo this, use `sub("^'('*[-=+@\t\r])", "\\1", node)`.
#'
#' @param fit A result of [mixcom_fit()]. For CSV and TSV, also its `summary()` or a result of
#'   [mixcom_enrich()], [mixcom_contrast()] or any other table.
#' @param path The file to write.
#' @inheritParams mixcom_enrich
#' @returns `path`, invisibly.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' path <- mixcom_write(fit, tempfile(fileext = ".csv"))
#' head(read.csv(path))
mixcom_write <- function(fit, path, ...) {
  call <- current_env()
  extension <- tolower(tools::file_ext(check_string(path)))
  if (!extension %in% c("csv", "tsv", "gmt", "graphml", "html")) {
    stop_mixcom(
      "{.arg path} must end in .html, .csv, .tsv, .gmt or .graphml, not {describe(path)}.", call
    )
  }
  separator <- switch(extension, csv = ",", tsv = "\t")
  if (inherits(fit, c("data.frame", "summary.mixcom_fit")) && !is.null(separator)) {
    check_dots(list(...))
    table <- if (is.data.frame(fit)) fit else fit$modules
    return(write_whole(path, function(to) write_lines(table_lines(table, separator), to), call))
  }
  fit <- check_fit(fit)
  members <- chosen_members(fit, list(...), call)
  if (extension == "html") {
    return(write_whole(path, function(to) write_lines(page_html(fit, members, call), to), call))
  }
  if (extension == "graphml") {
    return(
      write_whole(path, function(to) write_graphml(fit_graph(fit, members, call), to, call), call)
    )
  }
  table <- exported_members(members, fit, fit[["labels"]])
  lines <- if (extension == "gmt") gmt_lines(table, fit, call) else table_lines(table, separator)
  listed <- if (extension == "gmt") members$node[!is.na(members$module)] else members$node
  left_out <- nrow(fit$network$nodes) - length(unique(listed))
  if (left_out > 0) {
    inform_mixcom("The file leaves out {counted(left_out, 'node')} in no module.")
  }
  write_whole(path, function(to) write_lines(lines, to), call)
}

exported_members <- function(members, fit, labels) {
  table <- membership_table(members, labelled_nodes(fit$network), labels)
  list2DF(c(table, lapply(exported_data(fit$network, names(table)), `[`, members$node)))
}

# write.table() would turn letters that the locale lacks into escapes.
table_lines <- function(table, separator) {
  columns <- Map(c, as_fields(names(table)), lapply(table, as_fields))
  do.call(paste, c(unname(columns), sep = separator))
}

# A column as text, which a spreadsheet will not take for a formula.
as_fields <- function(column) {
  values <- unique(column)
  if (is.character(values)) {
    text <- sub("^('*[-=+@\t\r])", "'\\1", values, perl = TRUE)
    is_quoted <- grepl("[\",;\t\r\n]|^ | $", text, perl = TRUE)
    text[is_quoted] <- paste0("\"", gsub("\"", "\"\"", text[is_quoted], fixed = TRUE), "\"")
  } else {
    is_number <- is.double(values) && !is.object(values)
    text <- if (is_number) sprintf("%.15g", values) else as.character(values)
  }
  replace(text, is.na(values), "")[match(column, values)]
}

gmt_lines <- function(table, fit, call) {
  support <- module_support(fit)
  support <- ifelse(is.na(support), "", sprintf(" (support %.2f)", support))
  labels <- sprintf("mixcom module %d%s", seq_len(fit$k), support)
  # GSEA skips an empty field, and would take the first member for the description.
  is_named <- grepl("\\S", fit[["labels"]])
  labels[is_named] <- fit$labels[is_named]
  check_writable(c(table$node, labels), "[\t\r\n]", "GMT", call)
  sets <- split(table$node, factor(table$module, seq_len(fit$k)))
  line <- function(module, label, nodes) {
    paste(c(paste0("module_", module), label, unique(nodes)), collapse = "\t")
  }
  as.character(Map(line, names(sets), labels, sets))
}

write_graphml <- function(graph, path, call) {
  vertices <- igraph::vertex_attr(graph)
  vertices$label <- vertices[["label"]] %||% vertices$name
  text <- c(names(vertices), unlist(Filter(is.character, vertices)))
  check_writable(text, "[\001-\010\013-\037]", "GraphML", call)
  igraph::vertex_attr(graph) <- lapply(vertices, as_writable)
  igraph::edge_attr(graph) <- lapply(igraph::edge_attr(graph), as_writable)
  igraph::write_graph(graph, path, format = "graphml")
}

# igraph leaves out a missing number, but writes a missing integer as -2147483648, a missing flag as
# true, and missing text as "NA".
as_writable <- function(x) {
  if (is.character(x)) {
    return(replace(x, is.na(x), ""))
  }
  if (is.integer(x) || anyNA(x)) as.double(x) else x
}

check_writable <- function(labels, forbidden, format, call) {
  bad <- grep(forbidden, labels, value = TRUE)
  if (length(bad) > 0) {
    stop_mixcom(
      c("{format} cannot hold the control character in {describe(bad[1])}.", i = "CSV can."),
      call
    )
  }
}
