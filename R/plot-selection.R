#' Plot the choice of k, or the support of modules
#'
#' For [mixcom_select_k()], the held-out score against `k`, with the choice marked. For
#' [mixcom_stability()], each module's support, over the agreement of every refit, with the level
#' that rewired networks reach. `plot()` draws, and `autoplot()` returns the 'ggplot2' object.
#'
#' @param x,object A result of [mixcom_select_k()] or [mixcom_stability()].
#' @param ... Must be empty.
#' @returns A ggplot. `plot()` returns it invisibly.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, method = "fast", seed = 1)
#' plot(mixcom_stability(fit, resamples = 10, seed = 1))
plot.mixcom_selection <- function(x, ...) {
  draw(autoplot(x, ...))
}

#' @rdname plot.mixcom_selection
#' @export
autoplot.mixcom_selection <- function(object, ...) {
  check_dots(list(...))
  scores <- object$scores
  deciding <- scores[scores$stage == "decide", ]
  curve <- scores[scores$stage == scores$stage[nrow(scores)], ]
  is_wide <- max(scores$k) > 20 * min(scores$k)
  new_plot(deciding, aes(.data$k, .data$score, colour = .data$stage)) +
    ggplot2::geom_vline(xintercept = object$k, linetype = "dashed", colour = "grey40") +
    (if (nrow(curve) > 1) ggplot2::geom_line(data = curve)) +
    ggplot2::geom_point(data = curve, size = 1) +
    ggplot2::geom_pointrange(
      aes(ymin = .data$score - .data$se, ymax = .data$score + .data$se),
      size = 0.25
    ) +
    ggplot2::scale_colour_manual(
      NULL,
      values = c(bracket = "grey60", decide = module_colours[1]),
      labels = c(bracket = "first look", decide = "deciding folds")
    ) +
    ggplot2::scale_x_continuous(
      trans = if (is_wide) "sqrt" else "identity",
      breaks = if (is_wide) c(outer(c(1, 2, 5), 10^(0:6))) else whole_breaks(8)
    ) +
    ggplot2::labs(
      x = "Number of modules, k", y = "Held-out log-likelihood per link, above the degrees alone",
      subtitle = paste0("Chosen: k = ", object$k),
      caption = paste(
        c(
          "Bars: one standard error of the difference from the best.",
          selection_notes[c(object$flat, object$edge)]
        ),
        collapse = " "
      )
    ) +
    theme_chart() +
    ggplot2::theme(legend.position = "bottom")
}

#' @rdname plot.mixcom_selection
#' @export
plot.mixcom_stability <- plot.mixcom_selection

#' @rdname plot.mixcom_selection
#' @export
autoplot.mixcom_stability <- function(object, ...) {
  check_dots(list(...))
  refits <- data.frame(module = c(row(object$agreement)), support = c(object$agreement))
  is_few <- nrow(object$modules) <= 40
  line <- chance_line(object[["chance"]])
  is_supported <- (object$modules[["supported"]] %||% NA) %in% TRUE
  new_plot(object$modules, aes(.data$module, .data$support)) +
    ggplot2::geom_hline(
      yintercept = c(line, same_module), linetype = c("dashed", "dotted"), colour = "grey30",
      na.rm = TRUE
    ) +
    (if (is_few) ggplot2::geom_point(data = refits, colour = "grey50", alpha = 0.35, size = 1)) +
    ggplot2::geom_point(
      shape = 21, colour = module_colours[1], size = if (is_few) 2 else 1.2,
      fill = ifelse(is_supported, module_colours[1], "white")
    ) +
    ggplot2::scale_x_continuous(breaks = if (is_few) object$modules$module else whole_breaks(8)) +
    ggplot2::scale_y_continuous(limits = c(0, 1)) +
    ggplot2::labs(
      x = "Module", y = "Support", subtitle = describe_support(object),
      caption = paste(
        c(
          if (is_few) "Grey: each refit.",
          if (!is.na(line)) "Dashed: what chance seldom passes. Filled: supported."
        ),
        collapse = " "
      )
    ) +
    theme_chart()
}
