# The adjacency matrix, ordered by module.

# A side with more nodes than this is binned, since a smaller cell could not be seen.
max_matrix_cells <- 250

plot_matrix <- function(fit, call) {
  main <- main_modules(fit)
  # Ties would otherwise keep the order of the file, in which linked nodes are often neighbours.
  main$rank <- order(order(-node_links(fit), sample.int(nrow(main))))
  rows <- matrix_side(fit, main, "row")
  cols <- matrix_side(fit, main, "col")
  links <- link_modules(fit, FALSE, call)
  if (!fit$network$directed) {
    mirrored <- links[links$from != links$to, ]
    links <- rbind(links, data.frame(from = mirrored$to, to = mirrored$from, mirrored[-(1:2)]))
  }
  links$module[is.na(links$module)] <- fit$k + 1
  cells <- matrix_tiles(rows$bin[links$from], cols$bin[links$to], links$module)
  cells$module <- ifelse(cells$module > fit$k, stray, cells$module)
  is_binned <- rows$is_binned || cols$is_binned
  blocks <- merge(rows$blocks, cols$blocks, by = "module", suffixes = c("_row", "_col"))

  new_plot(cells) +
    ggplot2::geom_tile(
      aes(.data$col, .data$row, fill = as.character(.data$module), alpha = .data$links),
      width = 1, height = 1
    ) +
    ggplot2::geom_rect(
      aes(xmin = .data$from_col, xmax = .data$to_col, ymin = .data$from_row, ymax = .data$to_row),
      blocks,
      fill = NA, colour = "grey15", linewidth = if (fit$k > 60) 0.1 else 0.3
    ) +
    scale_modules(fit, cells$module, shape = NA) +
    ggplot2::scale_alpha(range = c(if (is_binned) 0.3 else 1, 1), trans = "log", guide = "none") +
    ggplot2::scale_x_continuous(
      cols$title,
      breaks = cols$breaks, labels = cols$labels, limits = cols$limits, expand = c(0.005, 0),
      guide = ggplot2::guide_axis(angle = if (cols$is_named) 90)
    ) +
    ggplot2::scale_y_reverse(
      rows$title,
      breaks = rows$breaks, labels = rows$labels, limits = rev(rows$limits), expand = c(0.005, 0)
    ) +
    ggplot2::labs(caption = paste0(
      "Links have the colour of their likeliest module.",
      if (anyNA(main$module)) " Nodes in none are last, by degree.",
      if (is_binned) " Nodes are binned: stronger cells hold more links."
    )) +
    theme_chart() +
    ggplot2::theme(panel.grid.major = ggplot2::element_blank())
}

# Each node's `bin` on one side, each module's block of bins, and the axis.
matrix_side <- function(fit, main, side) {
  nodes <- side_nodes(fit$network, side)
  ranking <- order(main$module, -round(main$share, 1), -main$links, main$rank)
  nodes <- ranking[ranking %in% nodes]
  width <- ceiling(length(nodes) / max_matrix_cells)
  bin <- rep(NA, nrow(main))
  bin[nodes] <- ceiling(seq_along(nodes) / width)
  sizes <- tabulate(main$module[nodes], fit$k)
  ends <- cumsum(sizes) / width + 0.5
  blocks <- data.frame(module = seq_len(fit$k), from = ends - sizes / width, to = ends)[sizes > 0, ]
  is_named <- length(nodes) <= 50
  # An axis measures every label that it is given, though it shows only those that fit.
  middles <- (blocks$from + blocks$to) / 2
  has_label <- !duplicated(floor(middles / 2))
  shown <- shown_nodes(fit$network)
  is_one_kind <- fit$network$type == "unipartite" && !fit$network$directed
  noun <- if (is_one_kind) "node" else role_words(fit$network)[[side]]
  list(
    bin = bin, blocks = blocks, is_binned = width > 1, is_named = is_named,
    limits = c(0.49, ceiling(length(nodes) / width) + 0.51),
    title = if (!is_named) paste0(counted_role(length(nodes), noun), ", by main module"),
    breaks = if (is_named) seq_along(nodes) else middles[has_label],
    labels = if (is_named) shorten(shown[nodes], 20) else blocks$module[has_label]
  )
}

# A row for each cell that has links, with their number and their commonest module.
matrix_tiles <- function(row, col, module) {
  kept <- !is.na(row + col)
  cell <- (row + max_matrix_cells * (col - 1))[kept]
  counts <- Matrix::sparseMatrix(module[kept], cell, x = rep(1, length(cell)))
  cells <- cells_of(counts)
  first <- order(cells$j, -cells$x)
  first <- first[!duplicated(cells$j[first])]
  cell <- cells$j[first]
  data.frame(
    row = (cell - 1) %% max_matrix_cells + 1, col = (cell - 1) %/% max_matrix_cells + 1,
    module = cells$i[first], links = Matrix::colSums(counts)[cell]
  )
}
