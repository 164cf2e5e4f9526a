# A bar for each node, divided among its modules.

plot_memberships <- function(fit, labels, n, call) {
  all <- fit$network$nodes$node
  shown <- shown_nodes(fit$network)
  total <- node_links(fit)
  if (is.null(labels)) {
    nodes <- utils::head(order(-total), min(max(n, 1), sum(total > 0)))
    caption <- if (length(nodes) < length(all)) {
      sprintf("The %d of %s with most links.", length(nodes), counted(length(all), "node"))
    }
  } else {
    labels <- as_labels(labels, "`nodes`", call)
    if (length(labels) == 0 || !all(labels %in% c(all, shown))) {
      stop_mixcom(
        "{.arg nodes} must be in the network. Not there: {preview(setdiff(labels, c(all, shown)))}",
        call
      )
    }
    nodes <- which(all %in% labels | shown %in% labels)
    caption <- NULL
  }
  main <- main_modules(fit)
  nodes <- nodes[order(main$module[nodes], -round(main$share[nodes], 3))]
  links <- cbind(fit$links, unname(fit[["strays"]] %||% 0))
  bars <- all_members(links[nodes, , drop = FALSE])
  place <- if (colours_repeat(fit$k)) -bars$share else bars$module
  bars <- bars[order(bars$node, bars$module > fit$k, place), ]
  bars$fill <- ifelse(bars$module > fit$k, stray, as.character(bars$module))
  bars$end <- stats::ave(bars$share, bars$node, FUN = cumsum)

  new_plot(bars, aes(.data$end - .data$share / 2, .data$node)) +
    ggplot2::geom_tile(
      aes(width = .data$share, fill = .data$fill),
      height = 0.85, colour = "white", linewidth = 0.3
    ) +
    (if (colours_repeat(fit$k)) geom_names(bar_names(bars), is_backed = FALSE)) +
    scale_modules(fit, bars$fill, shape = NA) +
    ggplot2::scale_x_continuous(labels = function(x) paste0(100 * x, "%"), expand = c(0.025, 0)) +
    ggplot2::scale_y_reverse(
      breaks = seq_along(nodes), labels = fitted_labels(shown[nodes], 0.3),
      limits = c(length(nodes) + 0.5, 0.5), expand = c(0, 0)
    ) +
    ggplot2::labs(x = "Share of the node's links", y = NULL, caption = caption) +
    theme_chart() +
    ggplot2::theme(panel.grid.major = ggplot2::element_blank())
}

bar_names <- function(bars) {
  bars <- bars[bars$fill != stray, ]
  if (nrow(bars) > 0) {
    data.frame(
      x = bars$end - bars$share / 2, xmin = bars$end - bars$share, xmax = bars$end,
      y = bars$node, ymin = bars$node - 0.5, ymax = bars$node + 0.5,
      label = as.character(bars$module), ink = ink_on(module_colour(bars$module))
    )
  }
}
