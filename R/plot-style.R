# What the plots have in common.

# Okabe and Ito's colours, without their black and grey.
module_colours <- c("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442")
several <- "several"
no_module <- "none"
stray <- "stray"

module_colour <- function(module) {
  module_colours[(module - 1) %% length(module_colours) + 1]
}

# Distinct colours, which up to seven are those of modules.
some_colours <- function(n) {
  if (colours_repeat(n)) grDevices::hcl.colors(n, "Dark 3") else module_colours[seq_len(n)]
}

colours_repeat <- function(k) {
  k > length(module_colours)
}

# The values are modules as text, `several`, `no_module` or `stray`. Colours that repeat get no key,
# unless the drawing `is_numbered`. The `modules` that are drawn get different colours if they can.
scale_modules <- function(fit, shown, shape = 21, has_key = TRUE, modules = seq_len(fit$k),
                          is_numbered = FALSE) {
  k <- fit$k
  colours <- module_colour(seq_len(k))
  if (anyDuplicated(colours[modules])) colours[modules] <- module_colour(seq_along(modules))
  values <- c(colours, "grey72", "white", "grey65")
  names(values) <- c(seq_len(k), several, no_module, stray)
  keyed <- intersect(names(values), shown)
  if (!has_key || (anyDuplicated(values[keyed]) && !(is_numbered && length(keyed) <= 22))) {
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

# Names beside the `n` points with most links, and any numbers of `modules` among their nodes.
# ggrepel, if it is there, keeps them off each other and off every point.
name_points <- function(points, n, modules = NULL) {
  texts <- points[order(-points$links), c("x", "y", "node")]
  texts$node <- ifelse(seq_len(nrow(texts)) <= n, shorten(texts$node), "")
  texts$face <- "plain"
  if (!is.null(modules) && !all(is.na(points$module))) {
    centres <- stats::aggregate(cbind(x, y) ~ module, points, stats::median)
    texts <- rbind(texts, data.frame(centres[-1], node = modules[centres$module], face = "bold"))
  }
  if (!any(nzchar(texts$node))) {
    return(NULL)
  }
  mapping <- aes(.data$x, .data$y, label = .data$node, fontface = .data$face)
  is_dense <- nrow(texts) > 2 * max_drawn_nodes
  if (is_dense || !rlang::is_installed("ggrepel")) texts <- texts[nzchar(texts$node), ]
  if (!rlang::is_installed("ggrepel")) {
    return(ggplot2::geom_text(mapping, texts, size = 2.9, vjust = -1.2, check_overlap = TRUE))
  }
  ggrepel::geom_text_repel(
    mapping, texts,
    size = ifelse(texts$face == "bold", 3.6, 2.9), seed = 1, max.overlaps = Inf,
    point.size = if (nrow(points) <= 60) 6 else 3, box.padding = 0.2, bg.colour = "white",
    segment.colour = "grey30", segment.size = 0.25
  )
}
