# Any number of modules, as tiles with a dot for each node.

# More dots than this could not be told apart.
max_tile_dots <- 30000
# Text is fitted to a plot of about this many millimetres for the tiles' height of 1.
tiles_scale <- 125

plot_tiles <- function(fit, points, look, call) {
  points$module[points$fill == no_module] <- NA
  tiles <- module_tiles(fit, tabulate(points$module, fit$k), sum(is.na(points$module)), call)
  points$tile <- match(points$module, tiles$module)
  points <- in_tiles(points[order(points$tile, points$fill == several, -points$links), ], tiles)
  texts <- tile_texts(tiles, c(module_labels(fit), "")[seq_len(nrow(tiles))])
  has_dots <- nrow(points) <= max_tile_dots
  paint <- look$paint
  tiles$fill <- tile_colours(tiles$branch)
  if (!is.null(paint)) tiles$fill <- group_values(points$value, points$tile, nrow(tiles))
  ggplot2::ggplot(tiles) +
    ggplot2::geom_rect(
      aes(xmin = .data$x0, xmax = .data$x1, ymin = .data$y0, ymax = .data$y1, fill = .data$fill),
      colour = if (is.null(paint)) "white" else "grey75", linewidth = min(0.6, 10 / sqrt(fit$k))
    ) +
    (if (is.null(paint)) ggplot2::scale_fill_identity() else scale_paint(paint, NA)) +
    (if (has_dots) {
      ggplot2::geom_point(
        aes(.data$x, .data$y), points,
        size = min(1.5, 50 / sqrt(nrow(points))), stroke = 0, colour = "white", alpha = 0.7
      )
    }) +
    ggplot2::geom_text(
      aes(.data$x, .data$y, label = .data$text), texts, size = texts$size, lineheight = 0.9
    ) +
    name_points(points, look$n %||% 0) +
    ggplot2::scale_y_reverse() +
    ggplot2::coord_equal(expand = FALSE) +
    ggplot2::labs(caption = sprintf(
      "%s, each a tile%s.\n%s", counted(fit$k, "module"),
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

# Each tile's number and label at the largest size that fits, or its number alone, or nothing.
tile_texts <- function(tiles, labels) {
  width <- tiles_scale * (tiles$x1 - tiles$x0)
  height <- tiles_scale * (tiles$y1 - tiles$y0)
  # A character is about 0.62 of the text's size wide, and a line 1.15 high.
  size_of <- function(lines, at) {
    min(3, width[at] / (0.62 * max(nchar(lines)) + 0.5), height[at] / (1.15 * length(lines) + 0.3))
  }
  number <- ifelse(is.na(tiles$module), attr(tiles, "unplaced"), tiles$module)
  labels <- paste0(ifelse(is.na(tiles$module), "", ": "), shorten(labels, 44))
  roomy <- which(width > 2 & height > 2)
  texts <- lapply(roomy, function(at) {
    label <- paste0(number[at], labels[at])
    may_fit <- width[at] * height[at] > 1.7 * nchar(label)
    forms <- if (may_fit) lapply(c(80, 24, 16, 10), function(n) strwrap(label, n)) else list(label)
    sizes <- vapply(forms, size_of, 0, at)
    lines <- if (max(sizes) >= 1.7) forms[[which.max(sizes)]] else number[at]
    list(text = paste(lines, collapse = "\n"), size = min(size_of(lines, at), max(sizes, 2)))
  })
  texts <- data.frame(
    x = (tiles$x0 + tiles$x1)[roomy] / 2, y = (tiles$y0 + tiles$y1)[roomy] / 2,
    text = vapply(texts, `[[`, "", "text"), size = vapply(texts, `[[`, 0, "size")
  )
  # A device loads its font anew for each size.
  texts$size <- floor(10 * texts$size) / 10
  texts[texts$size >= 1.2, ]
}
