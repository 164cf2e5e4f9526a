# Any number of modules, as tiles with a dot for each node.

# More dots than this could not be told apart.
max_tile_dots <- 30000

plot_tiles <- function(fit, points, look, call) {
  points$module[points$fill == no_module] <- NA
  tiles <- module_tiles(fit, tabulate(points$module, fit$k), sum(is.na(points$module)), call)
  points$tile <- match(points$module, tiles$module)
  points <- in_tiles(points[order(points$tile, points$fill == several, -points$links), ], tiles)
  has_dots <- nrow(points) <= max_tile_dots
  points$size <- min(1.5, 50 / sqrt(nrow(points)))
  paint <- look$paint
  tiles$fill <- tile_colours(tiles$branch)
  if (!is.null(paint)) tiles$fill <- group_values(points$value, points$tile, nrow(tiles))
  scale <- ggplot2::scale_fill_identity()
  if (!is.null(paint)) scale <- scale_paint(paint, NA, tiles$fill)
  new_plot(tiles) +
    ggplot2::geom_rect(
      aes(xmin = .data$x0, xmax = .data$x1, ymin = .data$y0, ymax = .data$y1, fill = .data$fill),
      colour = "white", linewidth = min(0.4, 6 / sqrt(fit$k))
    ) +
    scale +
    (if (has_dots) {
      ggplot2::geom_point(
        aes(.data$x, .data$y, size = .data$size * zoom()), points,
        stroke = 0, colour = "white", alpha = if (is.null(paint)) 0.55 else 0.15
      )
    }) +
    ggplot2::scale_size_identity() +
    geom_names(
      tile_names(fit, tiles, scale), named_points(points, look$n %||% 0), !is.null(look$n)
    ) +
    ggplot2::scale_y_reverse() +
    ggplot2::coord_cartesian(expand = FALSE) +
    ggplot2::labs(caption = sprintf(
      "%s, each a tile%s. %s", counted(fit$k, "module"),
      if (has_dots) " with a dot for each node" else "", tile_key(paint)
    )) +
    theme_picture()
}

tile_key <- function(paint) {
  if (is.null(paint)) {
    return("Modules of one colour are related; grey ones need not be.")
  }
  sprintf("A tile has its nodes' %s value.", if (is.factor(paint$values)) "commonest" else "mean")
}

# The points, which are sorted by `tile`, on a grid within it.
in_tiles <- function(points, tiles) {
  tile <- tiles[points$tile, ]
  width <- tile$x1 - tile$x0
  height <- tile$y1 - tile$y0
  columns <- pmin(pmax(round(sqrt(tile$size * width / height)), 1), tile$size)
  place <- sequence(rle(points$tile)$lengths) - 1
  points$x <- tile$x0 + width * (place %% columns + 0.5) / columns
  points$y <- tile$y0 + height * (place %/% columns + 0.5) / ceiling(tile$size / columns)
  points
}

# Each tile's number and label, in an ink that shows on the colour which the `scale` gives it.
tile_names <- function(fit, tiles, scale) {
  scale <- scale$clone()
  scale$train(tiles$fill)
  is_module <- !is.na(tiles$module)
  labels <- c(plot_labels(fit, Inf), sub(", drawn.*", ", not to scale", attr(tiles, "unplaced")))
  data.frame(
    x = (tiles$x0 + tiles$x1) / 2, y = (tiles$y0 + tiles$y1) / 2,
    xmin = tiles$x0, xmax = tiles$x1, ymin = tiles$y0, ymax = tiles$y1,
    label = labels[seq_along(is_module)],
    short = ifelse(is_module, tiles$module, "none"), ink = ink_on(scale$map(tiles$fill))
  )
}
