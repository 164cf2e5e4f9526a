# Nodes and links: a small network, and some modules of any network. A `look` has the number `n` of
# nodes to name, and any `paint` (see node_paint()).

max_drawn_nodes <- 400
max_module_nodes <- 2000
# More would hide the links.
most_arrows <- 1000

plot_network <- function(fit, members, look, call) {
  if (nrow(fit$network$nodes) > max_drawn_nodes) {
    return(plot_overview(fit, members, look, call))
  }
  points <- node_points(fit, members, look)
  links <- link_modules(fit, FALSE, call)
  # Links inside a module pull harder, so that modules stand apart.
  inside <- points$module[links$from] == points$module[links$to]
  points[c("x", "y")] <- force_layout(nrow(points), links, ifelse(inside %in% TRUE, 1, 0.5))
  points$size <- if (nrow(points) <= 60) 4.5 else 2.6
  n <- look$n %||% if (nrow(points) <= 60) 60 else 0
  # Where colours do not tell the modules apart, their numbers do, and the key has their labels.
  is_numbered <- colours_repeat(fit$k) || !is.null(look$paint)
  names <- rbind(if (is_numbered) module_numbers(points), with_face(named_points(points, n)))
  draw_nodes(fit, points, links, look) + geom_names(points = names)
}

# Each module's number, among its nodes.
module_numbers <- function(points) {
  if (!all(is.na(points$module))) {
    centres <- stats::aggregate(cbind(x, y) ~ module, points, stats::median)
    data.frame(centres[-1], label = as.character(centres$module), size = 0, face = "bold")
  }
}

with_face <- function(names) {
  if (!is.null(names)) cbind(names, face = "plain")
}

plot_module <- function(fit, members, modules, look, call) {
  own <- members_drawn(fit, members, modules, call)
  own <- own[order(-own$links), ]
  shared <- unique(own$node[duplicated(own$node)])
  own <- own[!duplicated(own$node), ]
  total <- nrow(own)
  own <- utils::head(own, max_module_nodes)
  points <- node_points(fit, members, look)[own$node, ]
  points$links <- own$links
  is_plain <- if (length(modules) > 1) !own$node %in% shared else points$fill != several
  is_plain <- is_plain & points$fill != no_module
  points$fill[is_plain] <- own$module[is_plain]
  links <- module_links_drawn(fit, own, modules, call)

  group <- ifelse(own$node %in% shared, 0, own$module)
  points[c("x", "y")] <- group_layout(match(group, unique(group)), links)
  links$is_faint <- group[links$from] != group[links$to]
  least <- if (nrow(points) <= 60) 3.5 else if (nrow(points) <= 400) 1.6 else 1
  points$size <- least + (6 - least) * sqrt((own$links - min(own$links)) / max(own$links, 1e-9))
  is_one <- length(modules) == 1
  names <- with_face(named_points(points, look$n %||% if (nrow(points) <= 40) 40 else 12))
  if (!is_one && !is.null(look$paint)) {
    names <- rbind(module_numbers(replace(points, "module", list(own$module))[group > 0, ]), names)
  }
  draw_nodes(fit, points, links, look, modules) +
    geom_names(points = names) +
    ggplot2::labs(
      title = if (is_one) {
        paste("Module", plot_labels(fit, 60)[modules])
      } else {
        paste("Modules", preview(modules, 10))
      },
      subtitle = paste0(
        counted(total, "node"), ", sized by their links.",
        if (!is_one) sprintf(" In several of these modules: %s.", big_number(length(shared))),
        if (total > nrow(own)) sprintf(" The %s with most are drawn.", big_number(nrow(own)))
      )
    )
}

# A module that the rule leaves empty has the nodes whose main one it is.
members_drawn <- function(fit, members, modules, call) {
  columns <- c("node", "module", "links")
  own <- members[members$module %in% modules, columns]
  main <- main_modules(fit)[columns]
  own <- rbind(own, main[main$module %in% setdiff(modules, own$module), ])
  if (!all(modules %in% own$module)) {
    stop_mixcom("Module {setdiff(modules, own$module)[1]} has no members.", call)
  }
  own
}

# The modules' own links among the nodes that are drawn, and any from one module to another.
module_links_drawn <- function(fit, own, modules, call) {
  links <- link_modules(fit, TRUE, call)
  links[c("from", "to")] <- lapply(links[c("from", "to")], match, own$node)
  links <- links[!is.na(links$from + links$to), ]
  is_between <- own$module[links$from] != own$module[links$to]
  links$probability[is_between] <- 1
  links <- links[links$module %in% modules | is_between, ]
  links <- links[order(-links$probability), ]
  links <- links[!duplicated(pair_key(links$from, links$to, nrow(own))), ]
  # A node whose links are all doubtful keeps its likeliest.
  is_first <- colSums(matrix(!duplicated(c(rbind(links$from, links$to))), 2)) > 0
  links[links$probability >= 0.25 | is_first, ]
}

# A row for each node as it is shown, with its main `module`, its `fill`, all its `links`, and any
# `value` to paint it by.
node_points <- function(fit, members, look) {
  points <- data.frame(node = shown_nodes(fit$network), role = fit$network$nodes$role)
  points$module <- main_modules(fit)$module
  points$links <- node_links(fit)
  memberships <- tabulate(members$node, nrow(points))
  points$fill <- as.character(points$module)
  points$fill[memberships > 1] <- several
  points$fill[memberships == 0] <- no_module
  points$value <- look$paint$values
  points
}

draw_nodes <- function(fit, points, links, look, modules = seq_len(fit$k)) {
  fill <- if (is.null(look$paint)) "fill" else "value"
  ends <- function(at) points[at, c("x", "y")]
  segments <- stats::setNames(cbind(ends(links$from), ends(links$to)), c("x", "y", "xend", "yend"))
  is_faint <- links[["is_faint"]] %||% logical(nrow(links))
  alpha <- min(0.6, 6 / sqrt(nrow(links))) * ifelse(is_faint & nrow(links) > 300, 0.4, 1)
  new_plot(points[order(points$links), ], aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      aes(xend = .data$xend, yend = .data$yend), segments,
      colour = "grey50", linewidth = 0.25, alpha = if (nrow(links) > 0) alpha else 1
    ) +
    (if (has_arrows(fit) && nrow(links) <= most_arrows) arrow_heads(segments)) +
    ggplot2::geom_point(
      aes(fill = .data[[fill]], shape = .data$role, size = .data$size * zoom()),
      colour = "grey20", stroke = 0.2
    ) +
    ggplot2::scale_size_identity() +
    (if (fill == "fill") scale_modules(fit, points$fill, modules = modules, is_numbered = TRUE)) +
    (if (fill == "value") scale_paint(look$paint)) +
    scale_roles(fit$network) +
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(0.08)) +
    theme_picture()
}

# Between two kinds of node, their shapes say which way a link goes.
has_arrows <- function(fit) {
  about <- describe_fit(fit)
  about$directed && !about$is_bipartite
}

# Heads along the links, where no node hides them.
arrow_heads <- function(segments) {
  starts <- segments[c("x", "y")]
  segments <- segments[rowSums(starts != segments[c("xend", "yend")]) > 0, ]
  along <- function(share) (1 - share) * segments[1:2] + share * segments[3:4]
  heads <- stats::setNames(cbind(along(0.6), along(0.65)), names(segments))
  is_crowded <- nrow(heads) > 300
  ggplot2::geom_segment(
    aes(xend = .data$xend, yend = .data$yend), heads,
    colour = "grey45", linewidth = 0.15, alpha = if (is_crowded) 0.4 else 0.9,
    arrow = ggplot2::arrow(20, ggplot2::unit(if (is_crowded) 0.9 else 1.4, "mm"), type = "closed")
  )
}
