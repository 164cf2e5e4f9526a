# Pajek's networks and projects. igraph's reader would trip over comments, drawing instructions,
# empty sections and the other parts of a project.

read_pajek <- function(text, reader) {
  grid <- split_text(text, reader, sep = " ", quote = "\"", comment = "%#")
  first <- grid$levels[grid_codes(grid, 1)]
  is_head <- startsWith(first, "*")
  heads <- sub("^links$", "edges", tolower(substring(first[is_head], 2)))
  for (at in which(is_head)[!heads %in% c(pajek_links, pajek_values, "vertices", "network")]) {
    stop_reading(reader, "Line {grid$line[at]} begins an unknown section: {describe(first[at])}.")
  }
  # A project's partitions, vectors and further networks each list the vertices again.
  part <- cumsum(heads == "vertices")
  own <- c(setdiff(part[heads == "vertices"], part[which(heads %in% pajek_values) + 1]), 1)[1]
  if (any(heads[part != own] %in% pajek_links)) {
    warn_mixcom("Only the first network of {basename(reader$path)} was read.", reader$call)
  }
  section <- c("", ifelse(part == own, heads, ""))[cumsum(is_head) + 1]
  rows <- function(name) grid_rows(grid, section %in% name & !is_head)
  size <- pajek_size(grid_rows(grid, section == "vertices" & is_head), reader)
  kinds <- intersect(pajek_links, section[!is_head])
  check_reading_room(reader, link = sum(rows(kinds)$width))
  is_directed <- any(startsWith(kinds, "arcs")) || (identical(kinds, "matrix") && is.na(size[2]))
  listed <- function(kind) {
    rbind(pajek_pairs(rows(kind), reader), pajek_lists(rows(paste0(kind, "list"))))
  }
  edges <- listed("edges")
  back <- if (is_directed) replace(edges, c("i", "j"), edges[c("j", "i")])[edges$i != edges$j, ]
  links <- rbind(listed("arcs"), edges, back, pajek_matrix(rows("matrix"), size, reader))
  vertices <- rows("vertices")
  numbers <- pajek_column(vertices, 1)
  is_known <- function(x) !is.na(x) & x >= 1 & x <= size[1] & x == round(x)
  odd <- c(vertices$line[!is_known(numbers)], links$line[!is_known(links$i) | !is_known(links$j)])
  if (length(odd) > 0) {
    stop_reading(reader, "Line {odd[1]} should begin with numbers from 1 to {size[1]}.")
  }
  graph <- igraph::make_graph(as.vector(rbind(links$i, links$j)), size[1], directed = is_directed)
  labels <- grid$levels[grid_codes(vertices, 2)]
  ids <- replace(as.character(seq_len(size[1])), numbers[labels != ""], labels[labels != ""])
  igraph::vertex_attr(graph) <- c(
    list(id = ids), if (!is.na(size[2])) list(type = seq_len(size[1]) > size[2])
  )
  igraph::set_edge_attr(graph, "weight", value = links$x)
}

pajek_links <- c("arcs", "edges", "arcslist", "edgeslist", "matrix")
pajek_values <- c("partition", "vector", "permutation", "cluster", "hierarchy")

pajek_column <- function(grid, at) {
  by_level(compact_cells(grid_codes(grid, at), grid$levels), rough_numbers)
}

# The number of vertices, and of those in the first mode or NA.
pajek_size <- function(head, reader) {
  size <- c(pajek_column(head, 2)[1], pajek_column(head, 3)[1])
  is_count <- size == round(size) & size >= c(1, 0) & size <= size[1]
  if (!isTRUE(is_count[1]) || isFALSE(is_count[2])) {
    stop_reading(reader, "It does not say how many vertices it has, as in \"*Vertices 12\".")
  }
  check_size(size[1], 0, reader$call)
  check_reading_room(reader, node = size[1])
  size
}

# Drawing instructions may stand where the weight would.
pajek_pairs <- function(grid, reader) {
  text <- grid$levels[grid_codes(grid, 3)]
  text[has_pattern("^(?i:|[wcpsal]|ap|l[prca]|lphi|fos|font|[hak][12]|\\[.*)$", text)] <- "1"
  x <- read_numbers(as_cells(text), function(at) paste("line", grid$line[at]), reader)
  list2DF(list(i = pajek_column(grid, 1), j = pajek_column(grid, 2), x = x, line = grid$line))
}

pajek_lists <- function(grid) {
  row <- rep(seq_along(grid$line), grid$width - 1L)
  targets <- rough_numbers(grid$levels[grid$codes[grid$start[row] + sequence(grid$width - 1L) + 1]])
  list2DF(list(
    i = pajek_column(grid, 1)[row], j = abs(targets), x = rep(1, length(row)), line = grid$line[row]
  ))
}

# A row may run over several lines. With two modes, the first are the rows.
pajek_matrix <- function(grid, size, reader) {
  x <- rough_numbers(grid$levels)[grid_fields(grid)]
  before <- if (is.na(size[2])) 0 else size[2]
  dims <- c(if (is.na(size[2])) size[1] else size[2], size[1] - before)
  if (anyNA(x) || (length(x) > 0 && !isTRUE(length(x) %% prod(dims) == 0))) {
    stop_reading(reader, "Its matrix does not have {dims[1]} rows of {dims[2]} numbers.")
  }
  at <- which(x != 0) - 1
  list2DF(list(
    i = at %/% dims[2] %% dims[1] + 1, j = at %% dims[2] + 1 + before, x = x[at + 1],
    line = rep(grid$line, grid$width)[at + 1]
  ))
}
