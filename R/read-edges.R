# Edge lists in files. Each gives the edges of table-edges.R.

table_edges <- function(grid, reader) {
  table <- edge_table(grid, reader)
  layer <- find_column("layer", table$names, reader)
  given <- c(given_columns(table, reader), list(layer = layer))
  plan <- plan_columns(table, given, !ignores_weights(reader$weights))
  if (is.na(plan$to[1]) || (is.null(plan$layout) && plan$from == plan$to)) {
    stop_reading(reader, "{.arg from} and {.arg to} must be two columns.")
  }
  if (!is.null(reader$transform) && is.null(plan$weight)) {
    plan$weight <- plan$scores %||% plan$confidence
    plan[c("scores", "confidence")] <- NULL
  }
  for (line in describe_plan(plan, table, reader$offset)) note(reader, line)
  if (!is.null(plan$other)) {
    warn_other_ends(plan, table, other_ends(plan, table, reader), reader$call, reader$offset)
  }
  check_guessed_ends(table, plan, reader)
  how <- list(call = reader$call, note = function(...) note(reader, ...))
  edges <- planned_edges(table, plan, how)
  # A file that declares its kind has numbered its nodes, not its two sides.
  if (!is.null(reader$declared)) edges$vertices <- edges$vertices %||% character()
  check_ends(edges, table$line[edges$row], reader)
  warn_two_numberings(edges, table$names[c(plan$from[1], plan$to[1])], reader)
  where <- function(at) paste("line", table$line[at])
  # Scores that are to be used must all be numbers, or marked as missing.
  if (!is.null(plan$scores) && !isFALSE(reader$signed)) {
    cells <- table$cells[[plan$scores]]
    edges$scores <- read_weights(cells, where, reader, no_number)[edges$row]
  }
  if (!is.null(plan$weight)) {
    cells <- with_omitted_weights(table$cells[[plan$weight]], reader)
    missing <- if (are_scores(rough_column(cells), reader)) no_number
    edges$weight <- read_weights(cells, where, reader, missing)[edges$row]
  }
  edges$layer <- if (!is.null(layer)) table$cells[[layer]][edges$row]
  structure(edges, class = "mixcom_edges")
}

# Between spaces a weight cannot be empty, only left out. On the last line alone it was cut off.
with_omitted_weights <- function(cells, reader) {
  if (reader$sep != " " || !any(utils::head(holds(cells, ""), -1))) {
    return(cells)
  }
  note(reader, counted(sum(holds(cells, "")), "link"), " without a weight got 1.")
  new_cells(unclass(cells), sub("^$", "1", levels(cells)))
}

# The `cells` by column, their `names`, which are empty without a header, and each row's `line`.
edge_table <- function(grid, reader) {
  # A column may be empty on most lines, but one long line does not make the table wide.
  width <- max(grid$width[1], most_common(first_rows(grid)$width), min(max(grid$width), 50))
  if (max(first_rows(grid)$width) < 2) {
    stop_reading(reader, "It has one column, but an edge list needs two.", i = "See {.arg sep}.")
  }
  grid <- take_header(grid, reader)
  if (length(grid$line) == 0) {
    stop_reading(reader, "It has a header, but no links.")
  }
  check_widths(grid, reader)
  width <- min(max(width, length(reader$names)), file_limits[["kinds of attribute"]])
  check_reading_room(reader, link = length(grid$line), value = width * length(grid$line))
  names <- c(grid$names, character(width))[seq_len(width)]
  list(cells = grid_columns(grid, seq_len(width)), names = names, line = grid$line)
}

take_header <- function(grid, reader) {
  first <- grid_head(grid, 1)[1, ]
  warn_commented_links(reader, function(fields) fields == length(first))
  if (!is.null(reader$names) && is.null(reader$header) && is.null(named_ends(first))) {
    return(c(grid, list(names = reader$names)))
  }
  asked <- list(reader$from, reader$to, reader$weights, reader$layer)
  asked <- tolower(unlist(Filter(is.character, asked)))
  header <- reader$header %||% (any(asked %in% tolower(first)) || guess_header(grid))
  if (isTRUE(header)) {
    is_first <- function(column) grid_codes(grid, column) == grid_codes(first_rows(grid, 1), column)
    is_repeat <- is_first(1) & is_first(2)
    note(
      reader, "Line ", grid$line[1], " is the header",
      if (sum(is_repeat) > 1) ", and its repeats were skipped", "."
    )
    return(c(grid_rows(grid, !is_repeat), list(names = header_names(grid))))
  }
  if (is.na(header)) {
    warn_mixcom(
      c(
        "The first row may be a header, but was read as a link: {preview(first)}",
        i = "Use {.code header = TRUE} or {.code header = FALSE}."
      ),
      reader$call, "mixcom_warning_header"
    )
  }
  note(reader, "There is no header.")
  c(grid, list(names = if (is.null(reader$header)) reader$names))
}

# The number of the column that the user gave as this `arg`, or NULL.
find_column <- function(arg, names, reader) {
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

# The numbers of the columns that the user chose. Of three without a header, the third is the
# weight.
given_columns <- function(table, reader) {
  names <- table$names
  given <- lapply(c(from = "from", to = "to"), find_column, names, reader)
  numbered <- has_row_numbers(table)
  third <- 3 + numbered
  is_bare <- identical(names, character(third)) && !third %in% unlist(given) &&
    any(is_number(cell_head(table$cells[[third]])))
  if (!ignores_weights(reader$weights)) {
    given$weight <- find_column("weights", names, reader)
    given$bare_weight <- if (is_bare) third
  }
  given
}

# The arguments that take the plan's other ends, and with them a last column of counts.
other_ends <- function(plan, table, reader) {
  last <- length(table$names)
  counts <- rough_numbers(cell_head(table$cells[[last]]))
  has_counts <- is.null(plan$weight) && last == max(plan$other) + 1 && table$names[last] == "" &&
    isTRUE(all(counts >= 0)) && !last %in% c(plan$from, plan$to)
  at <- c(from = plan$other[1], to = plan$other[2], weights = if (has_counts) last)
  toString(paste(names(at), "=", at + reader$offset))
}

# A separator inside a label, or a decimal comma in CSV, shifts the rest of its line.
check_widths <- function(grid, reader) {
  is_named <- nzchar(as.character(grid$names))
  width <- if (any(is_named)) max(which(is_named)) else most_common(first_rows(grid)$width)
  is_pair <- width == 2 && reader$sep == " " && any(grid$width == 3)
  if (is_pair && is_numeric_text(grid$levels[grid_codes(grid, 3)])) width <- 3
  is_fragile <- reader$sep == " " || (reader$sep == "," && any(is_named))
  if (is_fragile && any(grid$width > width)) {
    stop_reading(
      reader, "Line {grid$line[grid$width > width][1]} has more than {counted(width, 'field')}.",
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
    is_measured <- any(numbers != round(numbers), na.rm = TRUE) ||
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

# Columns such as user_id and film_id number different things, each from 1.
warn_two_numberings <- function(edges, names, reader) {
  is_one_kind <- !all(nzchar(names)) || !is.null(named_ends(names)) || is_series(names) ||
    !is.na(mate_columns(names)[1])
  if (is_one_kind || reader$has_type) {
    return()
  }
  labels <- lapply(edges[c("from", "to")], used_levels)
  if (all(has_pattern("^[0-9]+$", unlist(labels))) && any(labels$from %in% labels$to)) {
    warn_mixcom(
      c(
        "A number in both {describe(names[1])} and {describe(names[2])} was taken as one node.",
        i = "If they number different things, use {.code type = \"bipartite\"}."
      ),
      reader$call, "mixcom_warning_ends"
    )
  }
}

check_ends <- function(edges, line, reader) {
  labels <- c(used_levels(edges$from), used_levels(edges$to))
  if (!all(nzchar(labels))) {
    line <- line[holds(edges$from, "") | holds(edges$to, "")]
    stop_reading(
      reader, "Line {line[1]} lacks one end of its link.",
      i = "If the ends are in other columns, give {.arg from} and {.arg to}."
    )
  }
  broken <- labels[has_pattern(sprintf("\\n|^[%1$s\\n][^%1$s\\n]*$", reader$quote), labels)]
  if (length(broken) > 0) {
    stop_reading(
      reader, "A quotation mark is not closed on its line: {preview(shorten(broken[1]))}",
      i = "If it is part of a label, use {.code quote = \"\"}."
    )
  }
}
