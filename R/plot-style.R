# What the plots have in common.

# Okabe and Ito's colours, without their black and grey.
module_colours <- c("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442")
several <- "several"
no_module <- "none"
stray <- "stray"

module_colour <- function(module) {
  module_colours[(module - 1) %% length(module_colours) + 1]
}

colours_repeat <- function(k) {
  k > length(module_colours)
}

# The values are modules as text, `several`, `no_module` or `stray`. Colours that repeat get no key.
scale_modules <- function(fit, shown, shape = 21, has_key = TRUE) {
  k <- fit$k
  values <- c(module_colour(seq_len(k)), "grey72", "white", "grey65")
  names(values) <- c(seq_len(k), several, no_module, stray)
  keyed <- intersect(names(values), shown)
  if (!has_key || anyDuplicated(values[keyed])) {
    keyed <- intersect(keyed, c(several, no_module, stray))
  }
  look <- if (is.na(shape)) list() else list(shape = shape, size = 4)
  key <- if (length(keyed) > 0) ggplot2::guide_legend(order = 1, override.aes = look) else "none"
  labels <- c(plot_labels(fit), several, no_module, stray)
  ggplot2::scale_fill_manual(
    "Module",
    values = values, breaks = keyed, labels = labels[match(keyed, names(values))], guide = key
  )
}

scale_roles <- function(network) {
  ggplot2::scale_shape_manual(
    "Role",
    values = c(row = 21, both = 23, col = 22), breaks = c("row", "both", "col"),
    labels = c(row = "row", both = "row and column", col = "column"),
    guide = if (network$type == "unipartite") {
      "none"
    } else {
      ggplot2::guide_legend(
        order = 2, override.aes = list(size = 4, fill = "white", colour = "grey20")
      )
    }
  )
}

# ggrepel seeds R's generator as it draws.
draw <- function(plot) {
  force(plot)
  invisible(withr::with_preserve_seed(print(plot)))
}

theme_chart <- function() {
  ggplot2::theme_minimal() +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.caption.position = "plot"
    )
}

theme_picture <- function() {
  theme_chart() +
    ggplot2::theme(
      panel.grid.major = ggplot2::element_blank(),
      axis.text = ggplot2::element_blank(),
      axis.title = ggplot2::element_blank()
    )
}

# Names beside the `n` points with most links. ggrepel, if it is there, keeps them apart.
name_points <- function(points, n) {
  named <- utils::head(points[order(-points$links), ], n)
  mapping <- aes(.data$x, .data$y, label = shorten(.data$node))
  if (nrow(named) == 0) {
    NULL
  } else if (rlang::is_installed("ggrepel")) {
    ggrepel::geom_text_repel(
      mapping, named,
      size = 2.9, seed = 1, max.overlaps = Inf, point.size = 6, box.padding = 0.2,
      bg.colour = "white", segment.colour = "grey30", segment.size = 0.25
    )
  } else {
    ggplot2::geom_text(mapping, named, size = 2.9, vjust = -1.2, check_overlap = TRUE)
  }
}
