# One node between two columns of its partners, which have the colours of their links' modules.

plot_node <- function(fit, node, n, call) {
  if (length(node) != 1) {
    stop_mixcom("{.arg node} must be one id or label. For several, use {.arg nodes}.", call)
  }
  node <- find_nodes(fit$network, node, "node", call)[1]
  name <- shown_nodes(fit$network)
  all <- link_modules(fit, FALSE, call)
  all <- all[xor(all$from == node, all$to == node), ]
  if (nrow(all) == 0) {
    stop_mixcom("{describe(name[node])} has no link to another node.", call)
  }
  all$partner <- all$from + all$to - node
  # The five modules with most links have a colour each.
  counts <- tabulate(all$module, fit$k)
  modules <- utils::head(order(-counts), min(5, sum(counts > 0)))
  groups <- c(plot_labels(fit, 50)[modules], "other modules", "no module")
  all$group <- match(all$module, modules, length(groups) - 1) + is.na(all$module)
  all <- all[order(all$group, -node_links(fit)[all$partner]), ]
  sides <- partner_sides(fit, all, node)
  shown <- do.call(rbind, lapply(split(cbind(all, x = sides$x), sides$x), in_column, n %||% 24))
  shown$name <- name[shown$partner]
  shown$fill <- factor(shown$group, seq_along(groups))
  axis <- function(x) {
    own <- shown[shown$x == x, ]
    list(breaks = if (nrow(own) > 0) own$y, labels = if (nrow(own) > 0) shorten(own$name, 16))
  }
  colours <- c(module_colour(seq_along(modules)), "grey60", "white")
  keyed <- sort(unique(shown$group))
  new_plot(shown, aes(.data$x, .data$y)) +
    ggplot2::geom_segment(aes(xend = 0, yend = 0), colour = "grey75", linewidth = 0.25) +
    (if (has_arrows(fit)) arrow_heads(spokes(shown))) +
    ggplot2::geom_point(aes(fill = .data$fill, size = 2.8 * zoom()), shape = 21, stroke = 0.2) +
    ggplot2::scale_size_identity() +
    geom_names(data.frame(
      x = 0, y = 0, xmin = -0.4, xmax = 0.4, ymin = -0.3, ymax = 0.3, label = name[node],
      face = "bold"
    )) +
    ggplot2::scale_fill_manual(
      "Module of the link", breaks = keyed, guide = list_guide(1, 21),
      values = stats::setNames(colours, levels(shown$fill)),
      labels = key_labels(groups[keyed])
    ) +
    ggplot2::scale_x_continuous(NULL, breaks = sides$at, labels = sides$titles, position = "top") +
    ggplot2::scale_y_continuous(
      NULL, breaks = axis(-1)$breaks, labels = axis(-1)$labels, limits = c(-1, 1), expand = c(0, 0),
      sec.axis = do.call(ggplot2::dup_axis, axis(1))
    ) +
    ggplot2::labs(caption = if (nrow(shown) < nrow(all)) {
      sprintf(
        "%d of %s are drawn, to the partners with most links.", nrow(shown),
        counted(nrow(all), "link")
      )
    }) +
    theme_chart() +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}

# The side `x` of each link's partner: -1 if it sends, and 1 if it receives. Without roles, half go
# on each. The columns' `titles` stand `at` these places.
partner_sides <- function(fit, links, node) {
  about <- describe_fit(fit)
  if (!about$directed && !about$is_bipartite) {
    x <- ifelse(seq_len(nrow(links)) <= nrow(links) / 2, -1, 1)
    return(list(x = x, at = 0, titles = counted(nrow(links), "partner")))
  }
  x <- ifelse(links$from == node, 1, -1)
  counts <- c(sum(x < 0), sum(x > 0))
  titles <- mapply(counted_role, counts, shorten(role_words(fit$network)[1:2], 16))
  list(x = x, at = c(-0.75, 0.75)[counts > 0], titles = titles[counts > 0])
}

# About `n` of one side's links, with their heights `y`. Each group keeps its share, and one at
# least.
in_column <- function(links, n) {
  sizes <- tabulate(links$group)
  quotas <- pmax(round(sizes * n / nrow(links)), 1)
  links <- links[sequence(sizes) <= quotas[links$group], ]
  links$y <- 1 - (2 * seq_len(nrow(links)) - 1) / nrow(links)
  links
}

# The outer half of each link, from left to right.
spokes <- function(partners) {
  along <- function(shares) partners[c("x", "y")] * ifelse(partners$x < 0, shares[1], shares[2])
  stats::setNames(cbind(along(c(1, 0.5)), along(c(0.5, 1))), c("x", "y", "xend", "yend"))
}
