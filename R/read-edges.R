# Edge lists and SIF. Each gives a data frame of `from`, `to` and perhaps `weight`.

table_edges <- function(table, reader) {
  if (length(table$cells) < 2) {
    stop_reading(reader, "It has one column, but an edge list needs two.", i = "See {.arg sep}.")
  }
  table <- take_header(table, reader)
  if (length(table$line) == 0) {
    stop_reading(reader, "It has a header, but no links.")
  }
  columns <- edge_columns(table, reader)
  label <- function(at) {
    ifelse(
      nzchar(table$names[at]), encodeString(table$names[at], quote = "\""),
      paste("column", at + reader$offset)
    )
  }
  note(
    reader, "Links go from ", label(columns$from), " to ", label(columns$to),
    if (!is.null(columns$weight)) paste(", with weights in", label(columns$weight)), "."
  )
  ignored <- setdiff(seq_along(table$cells), unlist(columns))
  if (length(ignored) > 0) note(reader, "Not used: ", toString(label(ignored), 200), ".")
  check_widths(table, reader)
  check_guessed_ends(table, columns, reader)
  edges <- list2DF(lapply(columns, function(at) table$cells[[at]]))
  check_ends(edges, table$line, reader)
  if (!is.null(edges$weight)) {
    edges$weight <- read_weights(edges$weight, function(at) paste("line", table$line[at]), reader)
  }
  edges
}

# Adds the columns' `names`, which are empty without a header.
take_header <- function(table, reader) {
  head <- table_head(table)
  comments <- split_fields(sub("^[#% ]+", "", reader$comments), reader)
  is_header <- vapply(
    comments, function(x) length(x) == ncol(head) && !is.null(named_ends(x)), TRUE
  )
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
    return(c(table, list(names = trim(comments[is_header][[sum(is_header)]]))))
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

# The numbers of the columns `from`, `to` and `weight`.
edge_columns <- function(table, reader) {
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
  has_row_names <- length(names) > 2 && names[1] == "" && all(nzchar(names[2:3]))
  given <- list(from = find("from"), to = find("to"))
  free <- setdiff(c(named_ends(names), seq(1 + has_row_names, length(names))), unlist(given))
  from <- given$from %||% free[1]
  columns <- list(from = from, to = given$to %||% setdiff(free, from)[1])
  if (!isTRUE(columns$from != columns$to)) {
    stop_reading(reader, "{.arg from} and {.arg to} must be two columns.")
  }
  if (!ignores_weights(reader$weights)) {
    is_bare <- identical(names, character(3)) && any(is_number(cell_head(table$cells[[3]])))
    usual <- c(which(name_stem(names) %in% c("weight", "weights", "edgeweight")), if (is_bare) 3)
    columns$weight <- find("weights") %||% Find(function(at) !at %in% unlist(columns), usual)
  }
  columns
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
  is_guess <- is.null(usual_ends(table$names)) && reader$format == "auto"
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
        i = "For a matrix, with labels only in its first column, use {.code format = \"matrix\"}."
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
  edges <- list2DF(list(from = rep(sources, pmax(lines$lengths - 2, 0)), to = fields[place > 2]))
  note(
    reader, "It is SIF. The second field is the kind of link: ",
    preview(used_levels(fields[place == 2]))
  )
  if (any(lines$lengths == 1)) {
    attr(edges, "vertices") <- used_levels(fields[place != 2])
  }
  edges
}
