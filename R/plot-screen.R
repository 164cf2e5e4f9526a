# The heat maps of a screen: its scores, and the map between its modules.

# A side with more genes than this is binned, since a smaller cell could not be seen.
max_score_cells <- 800
unmeasured_colour <- "grey78"
most_axis_names <- 300

plot_scores <- function(fit, call) {
  table <- screen_table(fit$network, new_job("Drawing", call))
  main <- main_modules(fit)
  ranking <- module_order(fit, call)
  side <- function(name) {
    genes <- table[[name]]
    score_side(fit, genes[order(match(main$module[genes], ranking), -main$links[genes])], main)
  }
  rows <- side("rows")
  cols <- side("cols")
  scores <- table$x[match(rows$genes, table$rows), match(cols$genes, table$cols), drop = FALSE]
  sums <- function(x) t(rowsum(t(rowsum(x, rows$bin, na.rm = TRUE)), cols$bin))
  means <- sums(scores) / sums(1 * !is.na(scores))
  cells <- data.frame(row = c(row(means)), col = c(col(means)), score = c(means))
  blocks <- merge(rows$blocks, cols$blocks, by = "module", suffixes = c("_row", "_col"))
  is_binned <- length(means) < length(scores)

  new_plot(cells) +
    ggplot2::geom_raster(aes(.data$col, .data$row, fill = .data$score)) +
    ggplot2::geom_rect(
      aes(xmin = .data$from_col, xmax = .data$to_col, ymin = .data$from_row, ymax = .data$to_row),
      blocks,
      fill = NA, colour = "black", linewidth = 0.25
    ) +
    scale_scores(cells$score, if (is_binned) "Mean score" else "Score") +
    score_axes(rows, cols) +
    ggplot2::labs(caption = paste0(
      "Genes are ordered by module (boxes), with those in none last. Grey: not measured.",
      if (is_binned) " Each cell is the mean of several pairs."
    ))
}

# The `genes` of one side in their order, each one's `bin`, each module's block of bins, and the
# axis.
score_side <- function(fit, genes, main) {
  width <- ceiling(length(genes) / max_score_cells)
  runs <- rle(main$module[genes])
  ends <- cumsum(runs$lengths) / width + 0.5
  blocks <- data.frame(module = runs$values, from = ends - runs$lengths / width, to = ends)
  blocks <- blocks[!is.na(blocks$module), ]
  blocks$middle <- (blocks$from + blocks$to) / 2
  # Where not all names fit, the first are kept.
  named <- utils::head(blocks[order(blocks$from - blocks$to), ], most_axis_names)
  axis <- if (length(genes) <= 50) {
    list(breaks = seq_along(genes), labels = shown_nodes(fit$network)[genes])
  } else {
    list(breaks = named$middle, labels = plot_labels(fit, Inf)[named$module])
  }
  c(list(genes = genes, bin = ceiling(seq_along(genes) / width), blocks = blocks), axis)
}

score_axes <- function(rows, cols) {
  # Columns that repeat the rows' modules need only their numbers.
  if (identical(rows$labels, cols$labels)) cols$labels <- sub("^([0-9]+): .*", "\\1", cols$labels)
  list(
    ggplot2::scale_x_continuous(
      NULL,
      breaks = cols$breaks, labels = fitted_labels(cols$labels, 0.2, 2), expand = c(0, 0),
      guide = ggplot2::guide_axis(angle = 90)
    ),
    ggplot2::scale_y_reverse(
      NULL, breaks = rows$breaks, labels = fitted_labels(rows$labels, 0.28), expand = c(0, 0)
    ),
    theme_chart(),
    theme_centred(),
    ggplot2::theme(panel.grid.major = ggplot2::element_blank(), aspect.ratio = 1)
  )
}

scale_scores <- function(scores, title) {
  colours <- c(module_colours[1], "white", module_colours[6])
  scale_numbers(title, scores, colours, TRUE, unmeasured_colour)
}

#' @rdname mixcom_map
#' @param x,object A map, or some of its rows.
#' @export
plot.mixcom_map <- function(x, ...) {
  draw(autoplot(x, ...))
}

#' @rdname mixcom_map
#' @param max_p The highest adjusted p-value that gets a dot.
#' @export
autoplot.mixcom_map <- function(object, ..., max_p = 0.05) {
  check_dots(list(...))
  check_number(max_p, 0, 1)
  if (nrow(object) == 0 || !all(c("module", "other", "score", "p_adjust") %in% names(object))) {
    stop_mixcom("The plot needs some rows of a map, with all their columns.", current_env())
  }
  modules <- sort(unique(c(object$module, object$other)))
  modules <- intersect(c(attr(object, "order"), modules), modules)
  labels <- attr(object, "labels")[modules] %||% as.character(modules)
  ends <- lapply(object[c("module", "other")], match, modules)
  cells <- unique(data.frame(
    row = c(ends$module, ends$other), col = c(ends$other, ends$module),
    score = object$score, p_adjust = object$p_adjust
  ))
  # Modules are numbered by links, so the largest keep their names where not all can.
  named <- utils::head(order(modules), most_axis_names)
  axis <- list(breaks = named, labels = labels[named])
  new_plot(cells, aes(.data$col, .data$row)) +
    ggplot2::geom_tile(aes(fill = .data$score), width = 1, height = 1) +
    ggplot2::geom_point(
      aes(size = min(2, 50 / length(modules)) * zoom()), cells[which(cells$p_adjust <= max_p), ],
      stroke = 0, colour = "grey10"
    ) +
    ggplot2::scale_size_identity() +
    scale_scores(cells$score, "Mean score") +
    score_axes(axis, axis) +
    ggplot2::labs(
      caption = sprintf("Dots: adjusted p-value up to %s. Grey: no pair was measured.", max_p)
    )
}
