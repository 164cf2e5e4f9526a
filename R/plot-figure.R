# A plot fits itself to its figure when it is drawn: its key, captions, axes and marks. Text within
# the panel is fitted by plot-names.R. Sizes are in millimetres, and those of fonts in points.

base_font <- 9
# The smallest that journals accept.
least_font <- 5
point_mm <- 25.4 / 72

# As ggplot().
new_plot <- function(...) {
  add_class(ggplot2::ggplot(...), "mixcom_plot")
}

add_class <- function(x, class) {
  class(x) <- c(class, class(x))
  x
}

drop_class <- function(x, class) {
  class(x) <- setdiff(class(x), class)
  x
}

# The width and height of what is being drawn on, or of a figure of two columns.
figure_size <- function() {
  getOption("mixcom.figure_size") %||%
    if (grDevices::dev.cur() > 1) 10 * grDevices::dev.size("cm") else c(174, 130)
}

is_narrow <- function() {
  figure_size()[1] < 120
}

# The factor for the sizes of marks.
zoom <- function() {
  min(figure_size() / 130, 1.3)
}

viewport_size <- function() {
  whole <- grid::unit(1, "npc")
  c(grid::convertWidth(whole, "mm", TRUE), grid::convertHeight(whole, "mm", TRUE))
}

draw <- function(plot) {
  invisible(print(plot))
}

# The plot is built within makeContent(), which grid calls again if a window is resized.
#' @export
print.mixcom_plot <- function(x, newpage = is.null(vp), vp = NULL, ...) {
  ggplot2::set_last_plot(x)
  if (newpage) grid::grid.newpage()
  if (is.character(vp)) {
    grid::seekViewport(vp)
    withr::defer(grid::upViewport())
  }
  grid::grid.draw(grid::gTree(plot = x, vp = if (!is.character(vp)) vp, cl = "mixcom_figure"))
  invisible(x)
}

#' @export
makeContent.mixcom_figure <- function(x) {
  withr::local_options(mixcom.figure_size = viewport_size())
  grid::setChildren(x, grid::gList(ggplot2::ggplotGrob(x$plot)))
}

# A narrow figure has smaller text and its key below, unless the user has chosen those.
#' @export
ggplot_build.mixcom_plot <- function(plot, ...) {
  plot <- drop_class(plot, "mixcom_plot")
  if (is.null(plot$theme$legend.position)) {
    place <- if (is_narrow()) "bottom" else "right"
    plot <- plot + ggplot2::theme(legend.position = place)
  }
  if (is_narrow() && identical(plot$theme$text$size, base_font)) {
    plot <- plot + ggplot2::theme(text = ggplot2::element_text(size = base_font - 1))
  }
  add_class(ggplot_build(plot, ...), "mixcom_built")
}

#' @export
ggplot_gtable.mixcom_built <- function(data) {
  data <- drop_class(data, "mixcom_built")
  size <- figure_size()
  rooms <- c(title = size[1] - 8, subtitle = size[1] - 8, caption = size[1] - 8, 0.6 * size)
  parts <- c(names(rooms)[1:3], "x", "y")
  elements <- c(paste0("plot.", parts[1:3]), "axis.title.x", "axis.title.y")
  for (at in seq_along(parts)) {
    text <- data$plot$labels[[parts[at]]]
    font <- ggplot2::calc_element(elements[at], data$plot$theme)$size
    if (!rlang::is_string(text) || !nzchar(text) || is.null(font)) next
    paragraphs <- strsplit(text, "\n", fixed = TRUE)[[1]]
    # A module's number stays with what follows it.
    lines <- wrap_text(paragraphs, rooms[[at]], font, "(?<![0-9]:) +")$text
    data$plot$labels[[parts[at]]] <- paste(lines, collapse = "\n")
  }
  table <- ggplot_gtable(data)
  for (at in grep("^axis-[lrtb]", table$layout$name)) {
    is_upright <- grepl("^axis-[lr]", table$layout$name[at])
    table$grobs[[at]] <- with_fitted_axis(table$grobs[[at]], is_upright)
  }
  # A key under a narrow panel needs the room under the axis too.
  is_below <- grepl("^guide-box", table$layout$name) &
    table$layout$t > max(ggplot2::panel_rows(table)$b)
  table$layout[is_below, c("l", "r")] <- list(1, ncol(table))
  table
}

with_fitted_axis <- function(grob, is_upright) {
  if (inherits(grob, "text") && is.character(grob$label)) {
    grob$is_upright <- is_upright
    return(add_class(grob, "mixcom_axis"))
  }
  for (field in intersect(c("grobs", "children"), names(unclass(grob)))) {
    grob[[field]][] <- lapply(grob[[field]], with_fitted_axis, is_upright)
  }
  grob
}

# An axis's labels shrink until they are clear of each other. At the least size the first stay.
#' @export
makeContext.mixcom_axis <- function(x) {
  place <- if (x$is_upright) "y" else "x"
  at <- (if (x$is_upright) grid::convertY else grid::convertX)(x[[place]], "mm", TRUE)
  is_stacked <- xor(x$is_upright, x$rot %% 180 != 0)
  for (font in fonts_from(x$gp$fontsize)) {
    extents <- if (is_stacked) {
      font * point_mm * lengths(strsplit(x$label, "\n", fixed = TRUE))
    } else {
      text_widths(x$label, font) + 0.8
    }
    kept <- spaced_out(at, extents)
    if (length(kept) == length(at)) break
  }
  x$gp$fontsize <- font
  x$label[-kept] <- ""
  x
}

# Whole sizes, since a PDF has no others.
fonts_from <- function(largest) {
  seq(round(largest), min(least_font, round(largest)))
}

# Which of some stretches, centred `at` these places, are clear of all that come before them.
spaced_out <- function(at, extents) {
  kept <- integer()
  for (one in seq_along(at)) {
    if (all(abs(at[kept] - at[one]) >= (extents[kept] + extents[one]) / 2)) kept <- c(kept, one)
  }
  kept
}

# For a scale's `labels`: these, shortened to a `share` of the figure's width, or of its height.
fitted_labels <- function(labels, share, side = 1) {
  force(labels)
  function(breaks) {
    letter <- if (is_narrow()) 1.05 else 1.2
    letters <- min(50, floor(share * figure_size()[side] / letter))
    # shorten() keeps names apart, which their numbers would hide, and does not count "(3 of 14)".
    names <- sub("^[0-9]+: ", "", labels)
    numbers <- substr(labels, 1, nchar(labels) - nchar(names))
    extra <- nchar(labels) - nchar(without_part(names))
    for (own in split(seq_along(names), names == without_part(names))) {
      names[own] <- shorten(names[own], max(9, letters - max(extra[own])))
    }
    paste0(numbers, names)
  }
}

# Dots whose area is their number. The largest is `most()` across.
scale_dots <- function(title, most, ...) {
  scale <- ggplot2::scale_size_area(title, breaks = whole_breaks(3), guide = key_guide(1), ...)
  scale$palette <- function(x) most() * sqrt(x)
  scale
}
