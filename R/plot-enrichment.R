#' Plot enriched terms
#'
#' A dot plot of each module's strongest terms, led by the one that [names][mixcom_name] it. A term
#' that leads in one module also gets a dot in every other module where it is significant. At most
#' 30 modules are drawn: those with the strongest terms. For others, give their rows.
#'
#' @param x,object A result of [mixcom_enrich()], or some of its rows.
#' @param ... Must be empty. `plot()` passes all its options on to `autoplot()`.
#' @param n The number of terms for each module. By default enough for about 30 in all.
#' @param max_p The highest adjusted p-value that gets a dot.
#' @returns A ggplot. `plot()` returns it invisibly.
#' @export
#' @examples
#' net <- mixcom_generate(n = 300, k = 3, seed = 1)
#' pathways <- split(net$truth$node, paste("pathway", net$truth$module))
#' plot(mixcom_enrich(mixcom_fit(net, k = 3, seed = 1), pathways))
plot.mixcom_enrichment <- function(x, ...) {
  draw(autoplot(x, ...))
}

max_enriched_modules <- 30

#' @rdname plot.mixcom_enrichment
#' @export
autoplot.mixcom_enrichment <- function(object, ..., n = NULL, max_p = 0.05) {
  call <- current_env()
  check_dots(list(...))
  check_number(max_p, 0, 1)
  absent <- setdiff(c("module", "term", "description", "count", "p_adjust"), names(object))
  if (length(absent) > 0) {
    stop_mixcom("The plot needs the column {.field {absent[1]}}.", call)
  }
  dots <- as.data.frame(object)[object$p_adjust <= max_p, ]
  if (nrow(dots) == 0) {
    stop_mixcom(
      c("No term has an adjusted p-value up to {max_p}.", i = "Raise {.arg max_p}."), call
    )
  }
  dots$members <- dots[["module_size"]] %||% dots$count
  best <- dots[order(dots$module, dots$p_adjust), ]
  best <- best[!duplicated(best$module), ]
  dots <- ranked_terms(dots)
  modules <- utils::head(best$module[order(best$p_adjust)], max_enriched_modules)
  dots <- dots[dots$module %in% modules, ]
  n <- check_count(n %||% max(1, min(10, 30 %/% length(unique(dots$module)))), arg = "n")
  leading <- dots[sequence(rle(dots$module)$lengths) <= n, ]
  terms <- leading[!duplicated(leading$term), ]
  dots <- dots[dots$term %in% terms$term, ]
  dots$term <- factor(dots$term, rev(terms$term))
  dots$strength <- -log10(pmax(dots$p_adjust, .Machine$double.xmin))
  caption <- if (length(modules) < nrow(best)) {
    sprintf("The %d of %s modules with the strongest terms.", length(modules), nrow(best))
  }
  # A narrow figure cannot number so many columns.
  is_many <- length(modules) > 12
  labels <- paste0(if (is_many) paste0(terms$module, ": "), terms$description)

  new_plot(dots, aes(factor(.data$module), .data$term)) +
    ggplot2::geom_point(aes(size = .data$count, fill = .data$strength), shape = 21, stroke = 0.3) +
    ggplot2::scale_y_discrete(labels = fitted_labels(rev(labels), 0.5)) +
    ggplot2::scale_x_discrete(guide = ggplot2::guide_axis(angle = if (is_many) 90)) +
    scale_dots("Genes", function() min(6, figure_size()[1] / 28)) +
    ggplot2::scale_fill_viridis_c(
      "-log10 adjusted p", direction = -1, n.breaks = 3, guide = bar_guide()
    ) +
    ggplot2::labs(x = "Module", y = NULL, caption = caption) +
    theme_chart()
}
