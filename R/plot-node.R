# One node in the middle of its partners, which stand in a ring by the modules of their links.

plot_node <- function(fit, node, n, call) {
  if (length(node) != 1) {
    stop_mixcom("{.arg node} must be one id or label. For several, use {.arg nodes}.", call)
  }
  node <- find_nodes(fit$network, node, "node", call)
  name <- shown_nodes(fit$network)
  links <- link_modules(fit, FALSE, call)
  links <- links[xor(links$from == node, links$to == node), ]
  if (nrow(links) == 0) {
    stop_mixcom("{describe(name[node])} has no link to another node.", call)
  }
  links$partner <- links$from + links$to - node
  all <- links[!duplicated(links$partner), c("partner", "module")]
  # The six modules with most partners have a colour each.
  counts <- tabulate(all$module, fit$k)
  modules <- utils::head(order(-counts), min(6, sum(counts > 0)))
  groups <- c(plot_labels(fit, 34)[modules], "other modules", "no module")
  all$group <- ifelse(is.na(all$module), length(groups), match(all$module, modules, length(groups) - 1))
  sizes <- tabulate(all$group, length(groups))
  all <- all[order(all$group, -node_links(fit)[all$partner]), ]
  # Each group keeps its share of the ring, and at least one place.
  ring <- all[sequence(sizes) <= ceiling(sizes * max(n %||% 60, 1) / nrow(all))[all$group], ]
  place <- seq_len(nrow(ring)) + match(ring$group, unique(ring$group)) * 0.8
  angle <- pi / 2 - 2 * pi * place / max(place)
  ring[c("x", "y")] <- list(cos(angle), sin(angle))
  ring$fill <- factor(ring$group, seq_along(groups))
  ring$name <- shorten(name[ring$partner], 16)
  ring$turn <- angle * 180 / pi + 180 * (ring$x < 0)
  colours <- stats::setNames(c(module_colour(seq_along(modules)), "grey60", "white"), levels(ring$fill))
  ggplot2::ggplot(ring, aes(.data$x, .data$y)) +
    ggplot2::geom_segment(aes(xend = 0, yend = 0), colour = "grey80", linewidth = 0.3) +
    (if (has_arrows(fit)) arrow_heads(spokes(links, ring, node))) +
    ggplot2::geom_point(aes(fill = .data$fill), shape = 21, size = 3, stroke = 0.3) +
    ggplot2::geom_text(
      aes(1.07 * .data$x, 1.07 * .data$y, label = .data$name, angle = .data$turn),
      hjust = as.double(ring$x < 0), size = 2.7
    ) +
    ggplot2::annotate("label", 0, 0, label = shorten(name[node], 20), fontface = "bold") +
    ggplot2::scale_fill_manual(
      "Module of the link [partners]", values = colours,
      labels = stats::setNames(sprintf("%s [%s]", groups, big_number(sizes)), names(colours))
    ) +
    ggplot2::coord_fixed(xlim = c(-1.4, 1.4), ylim = c(-1.4, 1.4), clip = "off") +
    ggplot2::labs(caption = if (nrow(ring) < nrow(all)) {
      sprintf("%d of %s are drawn: those with most links.", nrow(ring), counted(nrow(all), "partner"))
    }) +
    theme_picture()
}

# The drawn links as segments from source to target.
spokes <- function(links, ring, node) {
  links <- links[links$partner %in% ring$partner, ]
  ends <- ring[match(links$partner, ring$partner), c("x", "y")]
  is_out <- links$from == node
  segments <- cbind(ends * ifelse(is_out, 0.6, 1), ends * ifelse(is_out, 1, 0.5))
  stats::setNames(segments, c("x", "y", "xend", "yend"))
}
