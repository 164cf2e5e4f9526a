# Edge lists and SIF in files. Each gives the edges of table-edges.R.

table_edges <- function(table, reader) {
  if (length(table$cells) < 2) {
    stop_reading(reader, "It has one column, but an edge list needs two.", i = "See {.arg sep}.")
  }
  table <- take_header(table, reader)
  if (length(table$line) == 0) {
    stop_reading(reader, "It has a header, but no links.")
  }
  plan <- plan_columns(table, given_columns(table, reader), !ignores_weights(reader$weights))
  if (is.na(plan$to[1]) || (is.null(plan$layout) && plan$from == plan$to)) {
    stop_reading(reader, "{.arg from} and {.arg to} must be two columns.")
  }
  if (!is.null(reader$transform) && is.null(plan$weight)) {
    plan$weight <- plan$scores %||% plan$confidence
    plan[c("scores", "confidence")] <- NULL
  }
  for (line in describe_plan(plan, table, reader$offset)) note(reader, line)
  check_widths(table, reader)
  check_guessed_ends(table, plan, reader)
  how <- list(call = reader$call, note = function(...) note(reader, ...))
  edges <- planned_edges(table, plan, how)
  # A file that declares its kind has numbered its nodes, not its two sides.
  if (!is.null(reader$declared)) edges$vertices <- edges$vertices %||% character()
  check_ends(edges, table$line[edges$row], reader)
  where <- function(at) paste("line", table$line[at])
  # Scores that are to be used must all be numbers, or marked as missing.
  if (!is.null(plan$scores) && !isFALSE(reader$signed)) {
    cells <- table$cells[[plan$scores]]
    edges$scores <- read_weights(cells, where, reader, c("", missing_marks))[edges$row]
  }
  if (!is.null(plan$weight)) {
    cells <- table$cells[[plan$weight]]
    missing <- if (are_scores(rough_column(cells), reader)) c("", missing_marks)
    edges$weight <- read_weights(cells, where, reader, missing)[edges$row]
  }
  structure(edges, class = "mixcom_edges")
}

# Adds the columns' `names`, which are empty without a header.
take_header <- function(table, reader) {
  head <- table_head(table)
  if (length(reader$names) > 0 && is.null(reader$header) && is.null(find_layout(head[1, ]))) {
    return(c(table, list(names = c(reader$names, character(ncol(head)))[seq_len(ncol(head))])))
  }
  comments <- split_fields(sub("^[#% ]+", "", reader$comments), reader)
  is_header <- vapply(comments, names_columns, TRUE, ncol(head))
  reader$comments <- reader$comments[!is_header]
  warn_commented_links(reader, comments[!is_header], function(x) lengths(x) == ncol(head))
  asked <- tolower(unlist(Filter(is.character, list(reader$from, reader$to, reader$weights))))
  header <- reader$header %||% (any(asked %in% tolower(head[1, ])) || guess_header(table))
  if (isTRUE(header)) {
    is_repeat <- holds(table$cells[[1]], head[1, 1]) & holds(table$cells[[2]], head[1, 2])
    note(
      reader, "Line ", table$line[1], " is the header",
      if (sum(is_repeat) > 1) ", and its repeats were skipped", "."
    )
    return(c(table_rows(table, !is_repeat), list(names = with_corner(head[1, ], head))))
  }
  if (any(is_header) && is.null(reader$header)) {
    note(reader, "The header is in a comment.")
    return(c(table, list(names = trim(comments[is_header][[sum(is_header)]])[seq_len(ncol(head))])))
  }
  if (is.na(header)) {
    warn_mixcom(
      c(
        "The first row may be a header, but was read as a link: {preview(head[1, ])}",
        i = "Use {.code header = TRUE} or {.code header = FALSE}."
      ),
      reader$call, "mixcom_warning_header"
    )
  }
  note(reader, "There is no header.")
  c(table, list(names = character(ncol(head))))
}

# Whether the fields of a comment are the header of a table with this many columns.
names_columns <- function(fields, columns) {
  fits <- length(fields) == columns || (length(fields) > columns && !is.null(find_layout(fields)))
  fits && !is.null(named_ends(fields))
}

# The numbers of the columns that the user chose. Of three without a header, the third is the
# weight.
given_columns <- function(table, reader) {
  names <- table$names
  find <- function(arg) {
    wanted <- reader[[arg]]
    at <- if (is.character(wanted)) {
      c(which(names == wanted), which(tolower(names) == tolower(wanted)))[1]
    } else {
      wanted - reader$offset
    }
    if (length(at) == 1 && !at %in% seq_along(names)) {
      stop_reading(
        reader, "It has no column {describe(wanted)} for {.arg {arg}}.",
        i = if (any(nzchar(names))) "Its columns are {preview(names, 10)}"
      )
    }
    if (length(at) == 1) at
  }
  given <- list(from = find("from"), to = find("to"))
  numbered <- has_row_numbers(table)
  third <- 3 + numbered
  is_bare <- identical(names, character(third)) && !third %in% unlist(given) &&
    any(is_number(cell_head(table$cells[[third]])))
  if (!ignores_weights(reader$weights)) given$weight <- find("weights") %||% if (is_bare) third
  given
}

# A separator inside a label, or a decimal comma in CSV, shifts the rest of its line.
check_widths <- function(table, reader) {
  is_named <- nzchar(table$names)
  width <- if (any(is_named)) {
    max(which(is_named))
  } else {
    most_common(rowSums(table_head(table) != ""))
  }
  is_fragile <- reader$sep == " " || (reader$sep == "," && any(is_named))
  if (is_fragile && width < length(table$cells)) {
    table$cells <- table$cells[-seq_len(width)]
    stop_reading(
      reader,
      "Line {table$line[nzchar(first_filled(table))][1]} has more than {counted(width, 'field')}.",
      i = "If a label or a number holds the separator, put it in quotes."
    )
  }
}

# Measurements that were taken for labels would give a network between "0", "1" and "0.5".
check_guessed_ends <- function(table, columns, reader) {
  is_guess <- is.null(c(columns$layout, usual_ends(table$names))) && reader$format == "auto"
  has_corner <- table$names[1] == "" && table$names[2] != ""
  for (end in c("from", "to")[is_guess & c(is.null(reader$from), is.null(reader$to))]) {
    values <- cell_head(table$cells[[columns[[end]]]])
    numbers <- rough_numbers(values)
    may_be_cells <- has_corner || length(table$cells) > 3
    is_measured <- any(numbers %% 1 != 0, na.rm = TRUE) ||
      (may_be_cells && looks_like_cells(numbers))
    if (all(is_number(values)) && is_measured) {
      stop_reading(
        reader,
        "Column {columns[[end]] + reader$offset} holds numbers that do not look like labels.",
        i = "For an edge list, give {.arg from} and {.arg to}.",
        i = "For a matrix, use {.code format = \"matrix\"}."
      )
    }
  }
}

check_ends <- function(edges, line, reader) {
  empty <- which(holds(edges$from, "") | holds(edges$to, ""))
  if (length(empty) > 0) {
    stop_reading(reader, "Line {line[empty[1]]} lacks one end of its link.")
  }
  labels <- c(used_levels(edges$from), used_levels(edges$to))
  broken <- grep("\n", labels, fixed = TRUE, value = TRUE)
  if (length(broken) > 0) {
    stop_reading(
      reader, "A quotation mark is not closed on its line: {preview(shorten(broken[1]))}",
      i = "If it is part of a label, use {.code quote = \"\"}."
    )
  }
}

# By the format's own rule, spaces separate fields only in a file without tabs.
read_sif <- function(text, reader) {
  has_tabs <- grepl("\t", text, fixed = TRUE, useBytes = TRUE)
  reader$sep <- reader$sep %||% if (has_tabs) "\t" else " "
  fields <- strsplit(split_lines(text), reader$sep, fixed = TRUE)
  warn_commented_links(reader, split_fields(reader$comments, reader), function(x) lengths(x) > 2)
  sif_edges(as_cells(unlist(fields)), rep(seq_along(fields), lengths(fields)), reader)
}

# `fields` are in order within each `line`. A line with one field is a node without links.
sif_edges <- function(fields, line, reader) {
  kept <- which(!holds(fields, ""))
  kept <- kept[order(line[kept])]
  fields <- fields[kept]
  lines <- rle(line[kept])
  if (any(lines$lengths == 2)) {
    stop_reading(
      reader, "Line {lines$values[lines$lengths == 2][1]} has two fields.",
      i = "SIF has a source, a kind of link, and targets. See {.arg format}."
    )
  }
  place <- sequence(lines$lengths)
  sources <- fields[place == 1]
  targets <- pmax(lines$lengths - 2, 0)
  edges <- list(from = rep(sources, targets), to = fields[place > 2])
  kinds <- fields[place == 2]
  note(reader, "It is SIF. The second field is the kind of link: ", preview(used_levels(kinds)))
  pair <- pair_key(as.integer(edges$from), as.integer(edges$to), nlevels(fields))
  kind <- rep(as.integer(kinds), targets[targets > 0])
  is_repeat <- duplicated(pair_key(kind, match(pair, pair), nlevels(fields)))
  if (any(is_repeat)) {
    note(reader, "Skipped ", counted(sum(is_repeat), "repeat"), " of a link of the same kind.")
    edges <- lapply(edges, `[`, !is_repeat)
  }
  if (any(lines$lengths == 1)) edges$vertices <- used_levels(fields[place != 2])
  structure(edges, class = "mixcom_edges")
}
