# A large network as a map of its modules. Drawing every link would give a hairball.

max_mapped_modules <- 60

plot_map <- function(fit, points, links, n) {
  k <- min(fit$k, max_mapped_modules)
  ties <- module_ties(points$module[links$from], points$module[links$to], k)
  left_out <- sum(!points$module %in% seq_len(k))
  points <- points[points$module %in% seq_len(k), ]
  points <- points[order(
    points$module, points$role == "col", points$fill == several, -points$links
  ), ]

  # On a sunflower's spiral, node i lies at radius sqrt(i), and each has the same room.
  sizes <- tabulate(points$module, k)
  discs <- place_discs(sqrt(sizes), ties)
  turn <- sequence(sizes) - 0.5
  angle <- turn * pi * (3 - sqrt(5))
  points$x <- discs$x[points$module] + sqrt(turn) * cos(angle)
  points$y <- discs$y[points$module] + sqrt(turn) * sin(angle)
  size <- min(3, 190 / max(diff(range(points$x)), diff(range(points$y))))
  ties[c("x", "y")] <- discs[ties$from, c("x", "y")]
  ties[c("xend", "yend")] <- discs[ties$to, c("x", "y")]
  discs <- data.frame(discs, module = seq_len(k), radius = sqrt(sizes))[sizes > 0, ]
  tops <- data.frame(module = discs$module, x = discs$x, y = discs$y + discs$radius)

  # The few regulators of a large network would otherwise be lost among their targets.
  stand_out <- points$role != "col" & mean(points$role != "col") < 0.1
  node <- aes(fill = .data$fill, shape = .data$role)
  ggplot2::ggplot(points, aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      aes(xend = .data$xend, yend = .data$yend, linewidth = .data$links), ties,
      colour = "grey35", alpha = 0.5
    ) +
    ggplot2::geom_polygon(aes(group = .data$module), disc_outlines(discs), fill = "white") +
    ggplot2::geom_point(
      node, points[!stand_out, ], size = size, colour = "transparent", stroke = 0.1
    ) +
    ggplot2::geom_point(node, points[stand_out, ], size = size + 0.8, stroke = 0.3) +
    (if (colours_repeat(fit$k)) number_modules(tops)) +
    name_points(points, n) +
    scale_modules(fit$k, points$fill) +
    scale_roles(fit$network) +
    ggplot2::scale_linewidth("Links between\nmodules", range = c(0.2, 2.5)) +
    ggplot2::coord_equal() +
    ggplot2::labs(caption = paste0(
      "Each node is drawn in its main module. Lines are each module's two strongest ties.",
      if (left_out > 0) {
        sprintf("\nNot drawn: %s, in no module or beyond module %d.", counted(left_out, "node"), k)
      }
    )) +
    theme_picture()
}

# Each module's two strongest ties, given the main modules of the links' ends.
module_ties <- function(from, to, k) {
  across <- which(from != to & from <= k & to <= k)
  ones <- rep(1, length(across))
  counts <- Matrix::sparseMatrix(from[across], to[across], x = ones, dims = c(k, k))
  cells <- cells_of(counts + Matrix::t(counts))
  strongest <- stats::ave(-cells$x, cells$j, FUN = function(x) rank(x, ties.method = "first")) <= 2
  ties <- data.frame(from = pmin(cells$i, cells$j), to = pmax(cells$i, cells$j), links = cells$x)
  unique(ties[strongest, ])
}

# Centres for discs that do not touch, with tied ones near each other.
place_discs <- function(radii, ties) {
  room <- outer(radii, radii, "+") + 0.5 * mean(radii)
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
