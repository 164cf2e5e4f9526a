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
  tiles$text <- ifelse((tiles$p_adjust <= max_p) %in% TRUE, tile_text(tiles), "")
  ggplot2::ggplot(tiles, aes(.data$x, .data$y)) +
    ggplot2::geom_tile(aes(fill = .data$effect), colour = "white", width = 1, height = 1) +
    ggplot2::geom_text(aes(label = .data$text), size = 2.9) +
    ggplot2::scale_fill_gradient2(
      "Effect", low = "#56A0D3", mid = "grey96", high = "#E8894A", limits = c(-1, 1),
      na.value = "grey80"
    ) +
    ggplot2::scale_x_continuous(
      NULL, seq_along(traits), labels = shorten(traits, 20), expand = c(0, 0), position = "top",
      guide = ggplot2::guide_axis(angle = if (length(traits) > 5) 45 else 0)
    ) +
    ggplot2::scale_y_reverse(
      NULL, seq_along(modules), labels = attr(object, "labels")[modules] %||% modules,
      expand = c(0, 0)
    ) +
    ggplot2::labs(caption = traits_caption(object, tiles, max_p)) +
    theme_chart() +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}

# Many columns leave no room for the group.
tile_text <- function(tiles) {
  is_named <- !is.na(tiles$highest) & max(tiles$x) <= 5
  paste0(sprintf("%.2f", tiles$effect), ifelse(is_named, paste0(" ", shorten(tiles$highest, 10)), ""))
}

traits_caption <- function(all, tiles, max_p) {
  count <- function(table) lengths(lapply(table[c("module", "trait")], unique))
  paste(collapse = "\n", c(
    sprintf("The effect is a correlation. It is written where the adjusted p is up to %s.", max_p),
    if (!all(is.na(tiles$highest)) && max(tiles$x) <= 5) "Beside it is the group that scores highest.",
    sprintf(
      "The %d strongest of %d %s are drawn.", count(tiles), count(all), c("modules", "traits")
    )[count(tiles) < count(all)]
  ))
}
