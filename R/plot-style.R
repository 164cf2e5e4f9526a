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
  labels <- c(plot_labels(fit, 50), several, no_module, stray)[match(keyed, names(values))]
  columns <- 1 + (length(keyed) > 9)
  ggplot2::scale_fill_manual(
    "Module",
    values = values, breaks = keyed, labels = key_labels(labels, columns),
    guide = if (length(keyed) > 0) list_guide(1, shape, ncol = columns) else "none"
  )
}

# A key below the panel has more of the width than one beside it.
key_labels <- function(labels, columns = 1) {
  force(labels)
  function(breaks) fitted_labels(labels, if (is_narrow()) 0.5 / columns else 0.3 / columns)()
}

scale_roles <- function(network) {
  roles <- c("row", "both", "col")
  words <- shorten(replace(role_words(network), "both", "both")[roles], 16)
  ggplot2::scale_shape_manual(
    "Role",
    values = c(row = 21, both = 23, col = 22), breaks = roles,
    labels = stats::setNames(words, roles),
    guide = if (network$type == "unipartite") {
      "none"
    } else {
      list_guide(2, look = list(size = 2.5, fill = "white", colour = "grey20"))
    }
  )
}

# A key that lists its entries downwards, wherever it stands.
list_guide <- function(order, shape = NA, ..., look = list()) {
  if (!is.na(shape)) look <- list(shape = shape, size = 2.5)
  ggplot2::guide_legend(order = order, direction = "vertical", override.aes = look, ...)
}

key_guide <- function(order) {
  ggplot2::guide_legend(order = order, title.position = "top")
}

bar_guide <- function() {
  ggplot2::guide_colourbar(order = 3, title.position = "top")
}

# About `n` whole numbers, for a scale of counts.
whole_breaks <- function(n) {
  function(limits) {
    breaks <- unique(round(pretty(limits, n)))
    breaks[breaks >= 1]
  }
}

theme_chart <- function() {
  text <- function(points, ...) ggplot2::element_text(size = ggplot2::rel(points / base_font), ...)
  theme <- ggplot2::theme_minimal(base_font) +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.margin = ggplot2::margin(5, 8, 4, 5),
      plot.title.position = "plot", plot.caption.position = "plot",
      plot.title = text(10), plot.subtitle = text(8), plot.caption = text(7, hjust = 0),
      axis.title = text(8), axis.text = text(7, colour = "grey15"),
      legend.title = text(8), legend.text = text(7), legend.key.size = grid::unit(3.6, "mm"),
      legend.margin = ggplot2::margin(), legend.box.spacing = grid::unit(2, "mm"),
      legend.spacing = grid::unit(4, "mm")
    )
  # It is chosen when the plot is drawn.
  theme$legend.position <- NULL
  theme
}

theme_picture <- function() {
  theme_chart() +
    ggplot2::theme(
      panel.grid.major = ggplot2::element_blank(),
      axis.text = ggplot2::element_blank(),
      axis.title = ggplot2::element_blank()
    )
}

# A panel of fixed shape is centred in its figure, so its titles must be too.
theme_centred <- function() {
  centred <- ggplot2::element_text(hjust = 0.5)
  ggplot2::theme(plot.title = centred, plot.subtitle = centred, plot.caption = centred)
}

# The names of a heat map's columns stand upright if they might not fit side by side.
column_guide <- function(names) {
  ggplot2::guide_axis(angle = if (length(names) * (max(nchar(names)) + 1) > 40) 90)
}
