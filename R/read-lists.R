# Files with a source and any number of targets on each line: SIF, GMT and adjacency lists.

list_formats <- c(sif = "SIF", gmt = "GMT", adjacency = "an adjacency list")

# A line with one field is a node without links. SIF's second field is the kind of link, and GMT's
# describes the set.
list_edges <- function(grid, reader) {
  warn_commented_links(reader, function(width) width > 2)
  if (isTRUE(reader$header)) grid <- grid_rows(grid, -1)
  check_reading_room(reader, link = sum(grid$width))
  codes <- grid_fields(grid)
  row <- rep(seq_along(grid$line), grid$width)
  is_kept <- codes != 1L | (reader$format == "gmt" & sequence(grid$width) <= 2)
  codes <- codes[is_kept]
  widths <- tabulate(row[is_kept], length(grid$line))
  place <- sequence(widths)
  lead <- if (reader$format == "adjacency") 1 else 2
  targets <- pmax(widths - lead, 0)
  ends <- list(from = rep(codes[place == 1], targets), to = codes[place > lead])
  note(reader, "It is ", list_formats[[reader$format]], ".")
  if (reader$format == "sif") {
    ends <- once_by_kind(ends, codes[place == 2], widths, grid, reader)
  }
  edges <- lapply(ends, compact_cells, grid$levels)
  check_ends(edges, rep(grid$line, targets), reader)
  if (any(targets == 0)) edges$vertices <- grid$levels[unique(codes[place == 1 | place > lead])]
  if (reader$format == "gmt") reader$declared <- list(type = "bipartite")
  structure(edges, class = "mixcom_edges")
}

once_by_kind <- function(ends, kinds, widths, grid, reader) {
  if (any(widths == 2)) {
    stop_reading(
      reader, "Line {grid$line[widths == 2][1]} has two fields.",
      i = "SIF has a source, a kind of link, and targets. See {.arg format}."
    )
  }
  note(reader, "The second field is the kind of link: ", preview(grid$levels[unique(kinds)]))
  pair <- pair_key(ends$from, ends$to, length(grid$levels))
  kind <- rep(kinds, widths[widths > 2] - 2)
  is_repeat <- duplicated(pair_key(kind, match(pair, pair), length(grid$levels)))
  if (any(is_repeat)) {
    note(reader, "Skipped ", counted(sum(is_repeat), "repeat"), " of a link of the same kind.")
  }
  lapply(ends, `[`, !is_repeat)
}

# In SIF the second field is one of a few words, and all others are labels of one kind.
looks_like_sif <- function(head) {
  head <- head[head[, 2] != "", , drop = FALSE]
  kinds <- unique(head[, 2])
  is_numeric <- apply(head[-1, -2, drop = FALSE], 2, is_numeric_text)
  is_table <- ncol(head) > 3 && all(head[, 4] != "")
  is_one_kind <- length(kinds) <= 3 || any(head[, 1] %in% head[, 3])
  all(
    is_one_kind, head[, 3] != "", !is_number(kinds), !kinds %in% head[, -2],
    is_numeric == is_numeric[1], !is_table,
    length(kinds) <= nrow(head) / 2, length(kinds) < length(unique(head[, 3]))
  )
}

# Lines of many lengths, each of a new source and of distinct targets, many of which are sources.
looks_like_adjacency <- function(grid) {
  top <- first_rows(grid_rows(grid, -1))
  if (length(unique(top$width)) < 3 || mean(top$width == max(top$width)) > 0.9) {
    return(FALSE)
  }
  targets <- lapply(seq_along(top$line), function(row) grid_row(top, row)[-1])
  sources <- grid_codes(grid, 1)
  further <- unlist(lapply(targets, `[`, -1))
  !anyDuplicated(sources) && all(vapply(targets, anyDuplicated, 0L) == 0) && all(further != "") &&
    mean(further %in% c(grid$levels[sources], vapply(targets, `[`, "", 1))) > 0.5
}
