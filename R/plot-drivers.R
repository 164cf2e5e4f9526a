# Rows x modules as dots, sized by the rows' targets.

# So many names fit across a figure of one column.
most_driven <- 24

plot_drivers <- function(fit, n, call) {
  check_has_modules(fit, "draw", call)
  if (!has_drivers(fit)) {
    stop_mixcom("Only a bipartite or a directed mixture network has rows that lead.", call)
  }
  dots <- driver_table(fit, call)
  modules <- seq_len(min(fit$k, max(n, most_driven)))
  dots <- dots[dots$module %in% modules, ]
  # Every module's first row is taken before any module's second.
  rank <- sequence(rle(dots$module)$lengths)
  rows <- utils::head(unique(dots$node[order(rank, -dots$targets)]), max(n %||% most_driven, 1))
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
  words <- shorten(role_words(fit$network), 16)
  caption <- c(
    if (length(rows) < all) {
      sprintf("The leading %d of %s.", length(rows), counted_role(all, words[1]))
    },
    if (length(modules) < fit$k) {
      sprintf("The largest %d of %s.", max(modules), counted(fit$k, "module"))
    }
  )
  new_plot(dots, aes(.data$x, .data$module)) +
    ggplot2::geom_point(aes(size = .data$targets, fill = .data$share), shape = 21, stroke = 0.2) +
    scale_dots(paste("Number of", plural(words[2])), function() min(6, figure_size()[1] / 28)) +
    ggplot2::scale_fill_gradient(
      "Share of them", low = "white", high = module_colours[1], limits = 0:1, guide = bar_guide(),
      breaks = c(0, 0.5, 1), labels = c("0%", "50%", "100%")
    ) +
    ggplot2::scale_x_continuous(
      NULL, seq_along(rows), labels = shorten(shown_nodes(fit$network)[rows], 16),
      expand = c(0, 0.8), position = "top", guide = ggplot2::guide_axis(angle = 90)
    ) +
    ggplot2::scale_y_reverse(
      NULL, modules, labels = fitted_labels(plot_labels(fit, Inf)[modules], 0.36),
      limits = c(max(modules), 1) + c(0.7, -0.7), expand = c(0, 0)
    ) +
    ggplot2::labs(caption = paste(collapse = " ", c(
      sprintf("A dot is one %s's %s in a module.", words[1], plural(words[2])), caption
    ))) +
    theme_chart()
}
