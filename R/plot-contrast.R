#' @rdname mixcom_contrast
#' @param x,object A contrast, or some of its rows.
#' @export
plot.mixcom_contrast <- function(x, ...) {
  draw(autoplot(x, ...))
}

#' @rdname mixcom_contrast
#' @param n The most modules to draw.
#' @param max_p The highest adjusted p-value at which a module is there, or differs.
#' @param ordered Whether the networks have an order, as times do. They then stand along an axis,
#'   and not in colours. By default they do if there are over seven, or if three or more have names
#'   that differ only by a number, such as `day 1` and `day 10`.
#' @export
autoplot.mixcom_contrast <- function(object, ..., n = 30, max_p = 0.05, ordered = NULL) {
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
  labels <- attr(object, "labels")[shown$module] %||% as.character(shown$module)
  dots <- as.data.frame(object)[object$module %in% shown$module & object$expected > 0, ]
  dots$network <- factor(dots$network, unique(object$network))
  # Half a link keeps a module with none on the scale.
  dots$fold <- (dots$links + 0.5) / (dots$expected + 0.5)
  # Profiles are tested by their correlation, so that is drawn.
  is_fold <- is.null(dots[["correlation"]])
  dots$value <- if (is_fold) dots$fold else dots$correlation
  dots <- dots[!is.na(dots$value), ]
  dots$row <- match(dots$module, shown$module)
  dots$there <- factor(dots$p_adjust <= max_p, c(TRUE, FALSE), c("present", "not shown to be"))
  times <- series_numbers(levels(dots$network))
  if (!is.null(times)) dots$network <- factor(dots$network, levels(dots$network)[order(times)])
  ordered <- ordered %||% (!is.null(times) || colours_repeat(nlevels(dots$network)))
  check_flag(ordered)
  labels <- fitted_labels(labels, 0.4)
  (if (ordered) contrast_tiles else contrast_dots)(dots, is_fold) +
    ggplot2::scale_y_reverse(
      NULL,
      breaks = seq_len(nrow(shown)), limits = c(nrow(shown) + 0.5, 0.5), expand = c(0, 0),
      labels = function(breaks) paste0(labels(), ifelse(shown$differs, " *", "  "))
    ) +
    ggplot2::labs(caption = contrast_caption(all, nrow(shown), max_p, is_fold))
}

# The numbers in three or more names that differ only by those, or NULL.
series_numbers <- function(names) {
  number <- "[0-9]+([.][0-9]+)?"
  is_series <- all(grepl(number, names)) && length(unique(sub(number, "", names))) == 1
  if (length(names) >= 3 && is_series) {
    as.double(regmatches(names, regexpr(number, names)))
  }
}

contrast_dots <- function(dots, is_fold) {
  networks <- nlevels(dots$network)
  dots$y <- dots$row + 0.4 * ((as.integer(dots$network) - 0.5) / networks - 0.5)
  new_plot(dots, aes(.data$value, .data$y)) +
    ggplot2::geom_vline(
      xintercept = 1 * is_fold, colour = "grey40", linetype = 2, linewidth = 0.3
    ) +
    ggplot2::geom_point(aes(colour = .data$network, shape = .data$there, size = 2.2 * zoom())) +
    ggplot2::scale_size_identity() +
    ggplot2::scale_colour_manual(
      "Network", values = some_colours(networks), labels = shorten(levels(dots$network), 24),
      drop = FALSE, guide = list_guide(1)
    ) +
    ggplot2::scale_shape_manual(
      "Module", values = c(present = 16, `not shown to be` = 1), guide = list_guide(2)
    ) +
    (if (is_fold) ggplot2::scale_x_log10()) +
    ggplot2::labs(x = if (is_fold) "Links inside, over chance" else "Mean correlation") +
    theme_chart()
}

contrast_tiles <- function(dots, is_fold) {
  if (is_fold) dots$value <- log2(dots$value)
  title <- if (is_fold) "Links over\nchance, log2" else "Mean\ncorrelation"
  names <- shorten(levels(dots$network), 16)
  new_plot(dots, aes(as.integer(.data$network), .data$row)) +
    ggplot2::geom_tile(aes(fill = .data$value), width = 1, height = 1, colour = "white") +
    ggplot2::geom_point(aes(shape = .data$there), dots[dots$there %in% "present", ], size = 0.7) +
    ggplot2::scale_shape_manual("Module", values = c(present = 16), guide = list_guide(4)) +
    scale_numbers(title, dots$value, signed_colours(), TRUE) +
    ggplot2::scale_x_continuous(
      NULL, seq_along(names), labels = names, expand = c(0, 0), guide = column_guide(names)
    ) +
    theme_chart() +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}

contrast_caption <- function(all, shown, max_p, is_fold) {
  is_tested <- !all(is.na(all$p_change))
  paste(collapse = " ", c(
    if (is_tested) {
      sprintf(
        "* Differs between the networks, at an adjusted p-value up to %s: %s of %s.", max_p,
        big_number(sum(all$differs)), counted(nrow(all), "module")
      )
    },
    if (shown < nrow(all)) {
      sprintf(if (is_tested) "The %d that differ most are drawn." else "The first %d.", shown)
    },
    if (is_fold) "Half a link is added to both counts."
  ))
}
