# The tree of modules, on its side so that the labels can be read.

plot_tree <- function(fit, n, call) {
  tree <- checked_tree(fit, call)
  leaves <- min(fit$k, max(n %||% 40, 2))
  shown <- intersect(tree$order, seq_len(leaves))
  labels <- fitted_labels(plot_labels(fit, Inf)[shown], 0.45)
  new_plot(tree_segments(tree, match(seq_len(fit$k), shown))) +
    ggplot2::geom_segment(
      aes(.data$x, .data$y, xend = .data$xend, yend = .data$yend),
      colour = "grey25", linewidth = 0.3, lineend = "square"
    ) +
    ggplot2::scale_x_continuous(
      if (is.null(tree$links)) "Cost of merging" else "Height", n.breaks = 4,
      trans = "reverse", expand = ggplot2::expansion(c(0.03, 0))
    ) +
    ggplot2::scale_y_reverse(
      NULL, breaks = seq_len(leaves), labels = labels, position = "right",
      expand = ggplot2::expansion(add = 0.6)
    ) +
    ggplot2::labs(caption = paste(collapse = " ", c(
      if (!is.null(tree$links)) {
        "Height is expected / (expected + observed) links. Below 0.5, chance would give fewer."
      },
      if (leaves < fit$k) sprintf("The first %d of %s.", leaves, counted(fit$k, "module"))
    ))) +
    theme_chart() +
    ggplot2::theme(panel.grid.major.y = ggplot2::element_blank())
}

# Three lines for each merge of two branches that are drawn. `place` is each module's, or NA.
tree_segments <- function(tree, place) {
  k <- length(place)
  children <- merge_children(tree$merge)
  y <- c(place, numeric(k - 1))
  x <- numeric(2 * k - 1)
  for (step in seq_len(k - 1)) {
    own <- children[step, !is.na(y[children[step, ]])]
    y[k + step] <- mean(y[own])
    x[k + step] <- if (length(own) == 2) tree$height[step] else sum(x[own])
  }
  drawn <- which(!is.na(y[children[, 1]] + y[children[, 2]]))
  one <- children[drawn, 1]
  other <- children[drawn, 2]
  data.frame(
    x = c(x[one], x[other], x[k + drawn]), xend = rep(x[k + drawn], 3),
    y = c(y[one], y[other], y[one]), yend = c(y[one], y[other], y[other])
  )
}
