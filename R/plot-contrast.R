#' @rdname mixcom_contrast
#' @param x,object A contrast, or some of its rows.
#' @export
plot.mixcom_contrast <- function(x, ...) {
  draw(autoplot(x, ...))
}

#' @rdname mixcom_contrast
#' @param n The most modules to draw.
#' @param max_p The highest adjusted p-value at which a module is there, or differs.
#' @export
autoplot.mixcom_contrast <- function(object, ..., n = 30, max_p = 0.05) {
  check_dots(list(...))
  check_count(n)
  check_number(max_p, 0, 1)
  fields <- c("module", "network", "links", "expected", "p_adjust", "p_change")
  if (nrow(object) == 0 || !all(fields %in% names(object))) {
    stop_mixcom("The plot needs some rows of a contrast, with all their columns.", current_env())
  }
  all <- as.data.frame(object)[!duplicated(object$module), ]
  all$differs <- (stats::p.adjust(all$p_change, "BH") <= max_p) %in% TRUE
  shown <- utils::head(all[order(all$p_change), ], n)
  labels <- attr(object, "labels")[shown$module] %||% shown$module
  dots <- as.data.frame(object)[object$module %in% shown$module & object$expected > 0, ]
  dots$network <- factor(dots$network, unique(object$network))
  # Half a link keeps a module with none on the scale.
  dots$fold <- (dots$links + 0.5) / (dots$expected + 0.5)
  dots$row <- match(dots$module, shown$module)
  networks <- nlevels(dots$network)
  dots$y <- dots$row + 0.4 * ((as.integer(dots$network) - 0.5) / networks - 0.5)
  dots$there <- factor(dots$p_adjust <= max_p, c(TRUE, FALSE), c("present", "not shown to be"))
  ggplot2::ggplot(dots, aes(.data$fold, .data$y)) +
    ggplot2::geom_vline(xintercept = 1, colour = "grey40", linetype = 2) +
    ggplot2::geom_point(aes(colour = .data$network, shape = .data$there), size = 2.2, stroke = 1) +
    ggplot2::scale_colour_manual(
      "Network", values = some_colours(networks), labels = shorten(levels(dots$network)),
      drop = FALSE
    ) +
    ggplot2::scale_shape_manual("Module", values = c(present = 16, `not shown to be` = 1)) +
    ggplot2::scale_x_log10("Links inside, over what the degrees would give") +
    ggplot2::scale_y_reverse(
      NULL,
      breaks = seq_along(labels), labels = paste0(labels, ifelse(shown$differs, " *", "  ")),
      limits = c(length(labels) + 0.5, 0.5), expand = c(0, 0)
    ) +
    ggplot2::labs(caption = contrast_caption(all, nrow(shown), max_p)) +
    theme_chart()
}

contrast_caption <- function(all, shown, max_p) {
  is_tested <- !all(is.na(all$p_change))
  paste(collapse = "\n", c(
    if (is_tested) {
      sprintf(
        "* Differs between the networks, at an adjusted p-value up to %s: %s of %s.", max_p,
        big_number(sum(all$differs)), counted(nrow(all), "module")
      )
    },
    if (shown < nrow(all)) {
      sprintf(if (is_tested) "The %d that differ most are drawn." else "The first %d.", shown)
    },
    "Half a link is added to both counts."
  ))
}
