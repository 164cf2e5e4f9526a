# Nodes and links: a small network, and some modules of any network. A `look` has the number `n` of
# nodes to name, and any `paint` (see node_paint()).

max_drawn_nodes <- 400
max_module_nodes <- 2000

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
  draw_nodes(fit, points, links, look) + name_points(points, n, if (is_numbered) seq_len(fit$k))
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

  points[c("x", "y")] <- force_layout(nrow(points), links)
  least <- if (nrow(points) <= 60) 3.5 else 1.6
  points$size <- least + (7 - least) * sqrt((own$links - min(own$links)) / max(own$links, 1e-9))
  hubs <- sum(own$links > 3 * stats::median(own$links))
  is_one <- length(modules) == 1
  draw_nodes(fit, points, links, look, modules) +
    name_points(points, look$n %||% if (nrow(points) <= 40) 40 else min(12, hubs)) +
    ggplot2::labs(
      title = if (is_one) {
        paste("Module", plot_labels(fit, 60)[modules])
      } else {
        paste("Modules", preview(modules, 10))
      },
      subtitle = paste0(
        counted(total, "node"), ", sized by their links in ",
        if (is_one) "it" else sprintf("them. In several of these: %s", big_number(length(shared))),
        if (total > nrow(own)) sprintf(". The %s with most are drawn", big_number(nrow(own)))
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

# Each connected part is laid out alone, so that a stray pair does not push the rest into a corner.
force_layout <- function(nodes, links, weights = rep(1, nrow(links))) {
  graph <- igraph::make_graph(rbind(links$from, links$to), n = nodes, directed = FALSE)
  graph <- igraph::set_edge_attr(graph, "weight", value = weights)
  layout <- igraph::layout_components(graph, function(part) {
    igraph::layout_with_fr(part, grid = "nogrid", niter = if (nodes > 1000) 200 else 500)
  })
  # The long axis lies across the page.
  as.data.frame(if (nodes > 2) stats::prcomp(layout)$x else layout)
}

draw_nodes <- function(fit, points, links, look, modules = seq_len(fit$k)) {
  fill <- if (is.null(look$paint)) "fill" else "value"
  ends <- function(at) points[at, c("x", "y")]
  segments <- stats::setNames(cbind(ends(links$from), ends(links$to)), c("x", "y", "xend", "yend"))
  ggplot2::ggplot(points[order(points$links), ], aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      aes(xend = .data$xend, yend = .data$yend), segments,
      colour = "grey55", linewidth = 0.3, alpha = if (nrow(links) > 300) 0.25 else 0.6
    ) +
    (if (has_arrows(fit)) arrow_heads(segments)) +
    ggplot2::geom_point(
      aes(fill = .data[[fill]], shape = .data$role, size = .data$size),
      colour = "grey20", stroke = 0.3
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
    arrow = ggplot2::arrow(20, ggplot2::unit(if (is_crowded) 1.2 else 2, "mm"), type = "closed")
  )
}
