#' @rdname mixcom_traits
#' @param x,object A result of `mixcom_traits()`, or some of its rows.
#' @export
plot.mixcom_traits <- function(x, ...) {
  draw(autoplot(x, ...))
}

#' @rdname mixcom_traits
#' @param n The most modules, and the most traits, to draw. Those with the least p-values are.
#' @param max_p The highest adjusted p-value at which an effect is written in its tile.
#' @export
autoplot.mixcom_traits <- function(object, ..., n = 30, max_p = 0.05) {
  check_dots(list(...))
  check_count(n)
  check_number(max_p, 0, 1)
  fields <- c("module", "trait", "effect", "p_value", "p_adjust", "highest")
  if (nrow(object) == 0 || !all(fields %in% names(object))) {
    stop_mixcom("The plot needs some rows of the traits, with all their columns.", current_env())
  }
  tiles <- as.data.frame(object)
  best <- function(x) utils::head(unique(x[order(tiles$p_value)]), n)
  traits <- intersect(tiles$trait, best(tiles$trait))
  tiles <- tiles[tiles$module %in% best(tiles$module) & tiles$trait %in% traits, ]
  tiles$x <- match(tiles$trait, traits)
  # Modules go by their strongest trait, and then by its effect.
  leads <- tiles[order(tiles$p_value), ]
  leads <- leads[!duplicated(leads$module), ]
  modules <- leads$module[order(leads$x, -leads$effect)]
  tiles$y <- match(tiles$module, modules)
  names <- shorten(traits, 20)
  labels <- attr(object, "labels")[modules] %||% as.character(modules)
  new_plot(tiles, aes(.data$x, .data$y)) +
    ggplot2::geom_tile(aes(fill = .data$effect), colour = "white", width = 1, height = 1) +
    geom_names(effect_names(tiles, max_p), is_backed = FALSE) +
    ggplot2::scale_fill_gradient2(
      "Effect", low = "#56A0D3", mid = "grey96", high = "#E8894A", limits = c(-1, 1),
      breaks = -1:1, na.value = "grey80", guide = bar_guide()
    ) +
    ggplot2::scale_x_continuous(
      NULL, seq_along(traits), labels = names, expand = c(0, 0), position = "top",
      guide = column_guide(names)
    ) +
    ggplot2::scale_y_reverse(
      NULL, seq_along(modules), labels = fitted_labels(labels, 0.38),
      expand = c(0, 0)
    ) +
    ggplot2::labs(caption = traits_caption(object, tiles, max_p)) +
    theme_chart() +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}

# The effect where it is significant, and if there is room the group that scores highest.
effect_names <- function(tiles, max_p) {
  effect <- ifelse((tiles$p_adjust <= max_p) %in% TRUE, sprintf("%.2f", tiles$effect), "")
  group <- ifelse(is.na(tiles$highest) | effect == "", "", paste0(" ", shorten(tiles$highest, 10)))
  data.frame(
    tiles[c("x", "y")], xmin = tiles$x - 0.5, xmax = tiles$x + 0.5, ymin = tiles$y - 0.5,
    ymax = tiles$y + 0.5, label = paste0(effect, group), short = effect
  )
}

traits_caption <- function(all, tiles, max_p) {
  count <- function(table) lengths(lapply(table[c("module", "trait")], unique))
  paste(collapse = " ", c(
    sprintf("The effect is a correlation. It is written where the adjusted p is up to %s.", max_p),
    if (!all(is.na(tiles$highest))) "Beside it, given room, is the group that scores highest.",
    sprintf(
      "The %d strongest of %d %s are drawn.", count(tiles), count(all), c("modules", "traits")
    )[count(tiles) < count(all)]
  ))
}
