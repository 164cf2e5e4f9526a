# Annotations in tables and files. Each becomes sets of nodes, or numbers for them.

# A column of the nodes' data, a table or a file as sets or node_numbers(). Others stay as they are.
own_annotation <- function(x, network, call) {
  nodes <- unique(network$nodes$node)
  if (is.numeric(x) && !is.null(names(x))) {
    return(node_numbers(names(x), as.vector(x), "values", call))
  }
  if (rlang::is_string(x) && x %in% names(network[["node_data"]])) {
    values <- network$node_data[[x]]
    is_amount <- is.numeric(values) && !are_groups(values, x)
    return(column_annotation(network$nodes$node, values, x, is_amount, call))
  }
  is_file <- rlang::is_string(x) && !grepl("^org[.].*[.]db$", x)
  if (is_file && is_gmt(x, nodes, call)) {
    return(read_gmt(x, call))
  }
  if (is_file || is_any_table(x)) table_annotation(x, nodes, call) else x
}

# A few whole numbers that many nodes share, as those of clusters, unless their name is of an
# amount.
are_groups <- function(values, name) {
  kinds <- length(unique(values[!is.na(values)]))
  is_amount <- grepl("(?i)count|^n[._]|^n$|num|score|degree|length|size|change|fc|level", name)
  is_group <- !has_fractions(values) && !is_amount && kinds > 2 && kinds <= sum(!is.na(values)) / 4
  if (is_group) {
    inform_mixcom(
      "The numbers of {describe(name)} were taken as groups. As a named vector they are amounts."
    )
  }
  is_group
}

column_annotation <- function(ids, values, name, is_amount, call) {
  if (is_amount) {
    return(node_numbers(ids, values, name, call))
  }
  cells <- as_labels(values, "The terms", call)
  # Names of terms have commas of their own, so only codes are parted by those.
  code <- "[A-Za-z]+[:_]?[A-Za-z]*[0-9]+"
  is_list <- has_pattern(sprintf("^%1$s( ?[, ] ?%1$s)+$", code), cells)
  cells[is_list] <- gsub("[, ]+", ";", cells[is_list])
  terms <- strsplit(cells, "\\s*([;|]|///)\\s*", perl = TRUE)
  ids <- rep(ids, lengths(terms))
  terms <- unlist(terms)
  split(ids, replace(terms, terms %in% no_value, NA))
}

table_annotation <- function(x, nodes, call) {
  table <- without_negations(as_node_table(x, nodes, "annotation", call))
  if (ncol(table) == 2) check_two_sided(table, nodes, call)
  table <- keyed_table(table, nodes, NULL, "annotation", call)
  columns <- table$columns
  has_go <- function(x) isTRUE(mean(grepl("^GO:[0-9]{7}", x[!x %in% c(NA, no_value)])) > 0.9)
  at <- if (length(columns) == 1) 1 else which(vapply(columns, has_go, TRUE))
  if (length(at) != 1) {
    stop_mixcom(
      c(
        "{.arg annotation} has several columns that could be tested: {preview(names(columns), 8)}",
        i = "Add it with {.fn mixcom_annotate}, and give the name of one column.",
        i = "If a node has several rows, give a table of two columns: the nodes and their terms."
      ),
      call
    )
  }
  name <- sub("^V[0-9]+$", "values", names(columns)[at])
  if (length(columns) > 1) inform_mixcom("The terms are in the column {describe(name)}.")
  values <- columns[[at]]
  # Whole numbers in a table are the names of terms.
  rows <- table$matches
  column_annotation(nodes[rows$node], values[rows$row], name, has_fractions(values), call)
}

check_two_sided <- function(table, nodes, call) {
  count <- function(x) if (is_plain_column(x)) nrow(column_matches(unique(x), nodes, call)) else 0
  found <- vapply(table, count, 0)
  if (found[1] == found[2] && !any(vapply(table, has_fractions, TRUE))) {
    stop_mixcom(
      c(
        "A table in {.arg annotation} must have two columns, one of nodes and one of their terms.",
        x = if (found[1] == 0) "Neither has nodes such as {preview(nodes)}",
        i = "To say which is which, use {.code split(genes, terms)}."
      ),
      call
    )
  }
}

# A GAF file has no header, and its fourth column may say that a gene does NOT have the term.
without_negations <- function(table) {
  is_gaf <- ncol(table) %in% 14:17 && all(grepl("^GO:[0-9]{7}$", table[[5]]))
  fields <- c(symbol = 3, id = 2, synonyms = 11, qualifier = 4, `GO ID` = 5)
  if (is_gaf) table <- stats::setNames(table[fields], names(fields))
  qualifier <- match("qualifier", tolower(names(table)))
  is_negated <- if (!is.na(qualifier)) grepl("^NOT\\b", table[[qualifier]])
  if (any(is_negated)) {
    inform_mixcom("Left out {counted(sum(is_negated), 'line')} marked NOT.")
  }
  if (any(is_negated)) table[!is_negated, ] else table
}

# By its name, or by having nodes in its third, fourth and later fields alike.
is_gmt <- function(path, nodes, call) {
  if (grepl("(?i)[.]gmt([.]\\w+)?$", path) || is_workbook(read_bytes(path, call))) {
    return(grepl("(?i)[.]gmt([.]\\w+)?$", path))
  }
  grid <- read_grid(path, "\t", call, comment = "#!")
  is_node <- !is.na(match_ids(grid$levels, nodes))[grid_fields(grid)]
  places <- unique(sequence(grid$width)[is_node])
  has_numbers <- mean(grepl("^-?[0-9]*[.][0-9]+", grid$levels)) > 0.05
  !has_numbers && (all(3:4 %in% places) || sum(places > 2) > 3)
}

# A line for each set: its name, a description, and its members, with tabs between.
read_gmt <- function(path, call) {
  grid <- read_grid(path, "\t", call, comment = "#")
  odd <- grid$line[grid$width == 1]
  if (length(odd) > 0 || length(grid$line) == 0) {
    stop_reading(
      list(path = path, call = call),
      if (length(odd) > 0) "Line {odd[1]} has no tab." else "It has no set.",
      i = "In GMT a line has a set's name, a description and its members, with tabs between."
    )
  }
  fields <- lapply(seq_along(grid$line), grid_row, grid = grid)
  names <- vapply(fields, `[`, "", 1)
  described <- vapply(fields, `[`, "", 2)
  is_blank <- is.na(described) | grepl("^(|na|https?://.*)$", described, ignore.case = TRUE)
  # What three sets or more have in common describes their collection.
  is_blank <- is_blank | described %in% names(which(table(described) > 2))
  structure(
    lapply(fields, `[`, -(1:2)), names = names, descriptions = ifelse(is_blank, names, described)
  )
}
