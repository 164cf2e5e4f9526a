# Rows x modules as dots, sized by the rows' targets.

most_driven <- 30

plot_drivers <- function(fit, n, call) {
  check_has_modules(fit, "draw", call)
  if (!has_drivers(fit)) {
    stop_mixcom("Only a bipartite or a directed mixture network has rows that lead.", call)
  }
  dots <- driver_table(fit, call)
  dots <- dots[dots$module <= most_driven, ]
  modules <- seq_len(min(fit$k, most_driven))
  # Every module's first row is taken before any module's second.
  rank <- sequence(rle(dots$module)$lengths)
  rows <- utils::head(unique(dots$node[order(rank, -dots$targets)]), max(n %||% 40, 1))
  all <- nrow(fit$network$adjacency)
  dots <- dots[dots$node %in% rows, ]
  dots <- dots[order(-dots$targets), ]
  mains <- dots[!duplicated(dots$node), ]
  # A row stands under the first module that it leads, or else under the one with most of its links.
  led <- dots[!duplicated(dots$module), ]
  mains <- rbind(led[order(led$module), ], mains)
  mains <- mains[!duplicated(mains$node), ]
  rows <- mains$node[order(mains$module, -mains$targets)]
  dots$x <- match(dots$node, rows)
  dots$share <- dots$targets / stats::ave(dots$targets, dots$node, FUN = sum)
  caption <- c(
    if (length(rows) < all) sprintf("The leading %d of %s.", length(rows), counted(all, "row")),
    if (length(modules) < fit$k) sprintf("The largest %d of %s.", most_driven, counted(fit$k, "module"))
  )
  ggplot2::ggplot(dots, aes(.data$x, .data$module)) +
    ggplot2::geom_point(aes(size = .data$targets, fill = .data$share), shape = 21, stroke = 0.2) +
    ggplot2::scale_size_area("Targets", max_size = 6, breaks = whole_breaks) +
    ggplot2::guides(
      size = ggplot2::guide_legend(order = 1, title.position = "top", label.position = "bottom"),
      fill = ggplot2::guide_colourbar(order = 2, title.position = "top", barheight = 0.8, barwidth = 7)
    ) +
    ggplot2::scale_fill_gradient(
      "Share of the row's targets", low = "white", high = module_colours[1], limits = 0:1,
      breaks = c(0, 0.5, 1), labels = c("0%", "50%", "100%")
    ) +
    ggplot2::scale_x_continuous(
      NULL, seq_along(rows), labels = shorten(shown_nodes(fit$network)[rows], 20),
      expand = c(0, 0.9), position = "top", guide = ggplot2::guide_axis(angle = 90)
    ) +
    ggplot2::scale_y_reverse(
      NULL, modules, labels = plot_labels(fit, 34)[modules], limits = c(max(modules), 1) + c(0.7, -0.7),
      expand = c(0, 0)
    ) +
    ggplot2::labs(caption = if (length(caption) > 0) paste(caption, collapse = " ")) +
    theme_chart() +
    ggplot2::theme(axis.text = ggplot2::element_text(size = 7.5), legend.position = "bottom")
}

whole_breaks <- function(limits) {
  breaks <- unique(round(pretty(limits, 3)))
  breaks[breaks >= 1]
}
