# Colouring by a column of the nodes' data, for plots and the page.

no_value_colour <- "#E3E3E3"

# The `values` of a column as numbers or a factor, with its `title`, and the `colours` of its levels
# or along its `limits`. Numbers of both signs diverge from 0.
node_paint <- function(network, column, call) {
  values <- node_column(network, column, "colour", call)
  if (!is.numeric(values) || !any(is.finite(values))) {
    values <- commonest_levels(values)
    colours <- c(module_colours, "#8C8C8C")[seq_len(nlevels(values))]
    return(list(title = column, values = values, colours = colours))
  }
  limits <- range(values, finite = TRUE)
  colours <- grDevices::hcl.colors(21, "YlGnBu", rev = TRUE)[1:17]
  if (limits[1] < 0 && limits[2] > 0) {
    # A few extreme values must not wash out the rest.
    sizes <- abs(values[is.finite(values) & values != 0])
    limits <- c(-1, 1) * stats::quantile(sizes, 0.98, names = FALSE)
    colours <- grDevices::colorRampPalette(c(module_colours[1], "white", module_colours[6]))(17)
  }
  values <- pmin(pmax(as.double(values), limits[1]), limits[2])
  list(title = column, values = values, limits = limits, colours = colours)
}

# There are seven colours, so rarer values share one.
commonest_levels <- function(values) {
  values <- droplevels(as.factor(values))
  if (!colours_repeat(nlevels(values))) {
    return(values)
  }
  kept <- levels(values)[sort(order(-tabulate(values))[seq_along(module_colours)])]
  other <- utils::tail(make.unique(c(kept, "others")), 1)
  factor(ifelse(values %in% c(kept, NA), as.character(values), other), c(kept, other))
}

scale_paint <- function(paint, shape = 21) {
  title <- shorten(paint$title, 20)
  if (!is.factor(paint$values)) {
    return(ggplot2::scale_fill_gradientn(
      title, colours = paint$colours, limits = paint$limits, na.value = "grey65"
    ))
  }
  look <- if (is.na(shape)) list() else list(shape = shape, size = 4)
  ggplot2::scale_fill_manual(
    title,
    values = stats::setNames(paint$colours, levels(paint$values)), na.value = no_value_colour,
    labels = function(x) shorten(ifelse(is.na(x), "no value", x), 24),
    guide = ggplot2::guide_legend(order = 1, override.aes = look)
  )
}

# The mean of each of `k` groups' values, or their commonest level.
group_values <- function(values, group, k) {
  groups <- split(values, factor(group, seq_len(k)))
  if (!is.factor(values)) {
    return(vapply(groups, mean, 0, na.rm = TRUE, USE.NAMES = FALSE))
  }
  commonest <- function(x) if (all(is.na(x))) NA_integer_ else which.max(tabulate(x))
  factor(levels(values)[vapply(groups, commonest, 0L)], levels(values))
}
