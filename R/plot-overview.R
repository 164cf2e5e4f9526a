# A large network as an overview of its modules. Drawing every link would give a hairball.

# More modules are drawn as tiles, since discs leave too little room for their labels. Half as many
# fit if those are long.
max_discs <- 40

plot_overview <- function(fit, members, look, call) {
  check_has_modules(fit, "draw", call)
  points <- node_points(fit, members, look)
  has_long_labels <- mean(nchar(module_labels(fit))) > 20
  if (fit$k > max_discs / (1 + has_long_labels)) {
    return(plot_tiles(fit, points, look, call))
  }
  links <- link_modules(fit, FALSE, call)
  ties <- module_ties(points$module[links$from], points$module[links$to], fit$k)
  # The nodes in no module have the last disc.
  k <- fit$k + anyNA(points$module)
  points$module[is.na(points$module)] <- k
  points <- points[order(
    points$module, points$role == "col", points$fill == several, -points$links
  ), ]

  # On a sunflower's spiral, node i lies at radius sqrt(i), and each has the same room.
  sizes <- tabulate(points$module, k)
  # Nodes in no module may be most of a network, so they are packed closer.
  scale <- c(rep(1, fit$k), min(1, sqrt(0.2 * sum(sizes[-k]) / sizes[k])))[seq_len(k)]
  radii <- scale * sqrt(sizes)
  discs <- place_discs(radii, ties)
  turn <- sequence(sizes) - 0.5
  angle <- turn * pi * (3 - sqrt(5))
  points$x <- discs$x[points$module] + scale[points$module] * sqrt(turn) * cos(angle)
  points$y <- discs$y[points$module] + scale[points$module] * sqrt(turn) * sin(angle)
  size <- min(3, 170 / max(diff(range(points$x)), diff(range(points$y))))
  ties[c("x", "y")] <- discs[ties$from, c("x", "y")]
  ties[c("xend", "yend")] <- discs[ties$to, c("x", "y")]
  discs <- data.frame(discs, module = seq_len(k), radius = radii)[sizes > 0, ]

  # The few regulators of a large network would otherwise be lost among their targets.
  stand_out <- points$role != "col" & mean(points$role != "col") < 0.1
  points$size <- ifelse(stand_out, size + 0.8, size * scale[points$module])
  fill <- if (is.null(look$paint)) "fill" else "value"
  node <- aes(fill = .data[[fill]], shape = .data$role, size = .data$size * zoom())
  labels <- c(plot_labels(fit, Inf), paste(counted(sizes[k], "node"), "in no module"))
  new_plot(points, aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      aes(xend = .data$xend, yend = .data$yend, linewidth = .data$links), ties,
      colour = "grey70"
    ) +
    ggplot2::geom_polygon(
      aes(group = .data$module), disc_outlines(discs),
      fill = "white", colour = "grey70", linewidth = 0.3
    ) +
    ggplot2::geom_point(
      node, points[!stand_out, ],
      colour = ifelse(points$fill[!stand_out] == no_module, "grey60", "transparent"), stroke = 0.1
    ) +
    ggplot2::geom_point(node, points[stand_out, ], stroke = 0.3) +
    geom_names(disc_names(discs, labels, fit$k), named_points(points, look$n %||% 0)) +
    ggplot2::scale_size_identity() +
    (if (fill == "fill") scale_modules(fit, points$fill, has_key = FALSE)) +
    (if (fill == "value") scale_paint(look$paint)) +
    scale_roles(fit$network) +
    ggplot2::scale_linewidth(
      "Links between", range = c(0.2, 1.5), breaks = whole_breaks(4), guide = list_guide(4)
    ) +
    ggplot2::coord_equal(expand = FALSE) +
    ggplot2::labs(
      caption = "Each node is drawn in its main module. Lines are each module's two strongest ties."
    ) +
    theme_picture() +
    theme_centred()
}

# Each module's two strongest ties, given the main modules of the links' ends.
module_ties <- function(from, to, k) {
  across <- which(from != to)
  ones <- rep(1, length(across))
  counts <- Matrix::sparseMatrix(from[across], to[across], x = ones, dims = c(k, k))
  cells <- cells_of(counts + Matrix::t(counts))
  strongest <- stats::ave(-cells$x, cells$j, FUN = function(x) rank(x, ties.method = "first")) <= 2
  ties <- data.frame(from = pmin(cells$i, cells$j), to = pmax(cells$i, cells$j), links = cells$x)
  unique(ties[strongest, ])
}

# The space between discs holds two lines of a label, and a tie that is plainly a line.
disc_gap <- function(radii) {
  sqrt(sum(radii^2)) * (0.16 + length(radii) / 400)
}

# Each label stands above its disc, and reaches down over it if it needs more room.
disc_names <- function(discs, labels, k) {
  gap <- disc_gap(discs$radius)
  reach <- discs$radius + 0.6
  data.frame(
    x = discs$x, y = discs$y + reach, vjust = 0,
    xmin = discs$x - reach - 0.7 * gap, xmax = discs$x + reach + 0.7 * gap,
    ymin = discs$y - reach, ymax = discs$y + reach + 0.6 * gap,
    label = labels[discs$module], short = ifelse(discs$module > k, "none", discs$module)
  )
}

# Centres for discs that do not touch, with tied ones near each other.
place_discs <- function(radii, ties, gap = disc_gap(radii)) {
  room <- outer(radii, radii, "+") + gap
  diag(room) <- 0
  start <- force_layout(length(radii), ties, ties$links / max(1, ties$links))
  at <- complex(real = start[[1]], imaginary = start[[2]])
  at <- (at - mean(at)) / max(Mod(at - mean(at)), 1e-9) * sum(radii)
  for (step in seq_len(400)) {
    at <- at * if (step <= 300) 0.985 else 1
    apart <- outer(at, at, "-")
    at <- at + rowSums(apart / pmax(Mod(apart), 1e-9) * pmax(room - Mod(apart), 0)) / 2
  }
  data.frame(x = Re(at), y = Im(at))
}

disc_outlines <- function(discs) {
  angle <- seq(0, 2 * pi, length.out = 48)
  discs <- discs[rep(seq_len(nrow(discs)), each = length(angle)), ]
  data.frame(
    module = discs$module,
    x = discs$x + (discs$radius + 0.5) * cos(angle),
    y = discs$y + (discs$radius + 0.5) * sin(angle)
  )
}
