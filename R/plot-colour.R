# Colouring by a column of the nodes' data, for plots and the page.

no_value_colour <- "#E3E3E3"
no_number_colour <- "#8C8C8C"

# The `values` of a column as numbers or a factor, with its `title`, and the `colours` of its levels
# or along its range. Numbers of both signs diverge from 0, which is grey so as to show on white.
node_paint <- function(network, column, call) {
  values <- node_column(network, column, "colour", call)
  if (!is.numeric(values) || !any(is.finite(values))) {
    values <- commonest_levels(values)
    colours <- c(module_colours, "#8C8C8C")[seq_len(nlevels(values))]
    return(list(title = column, values = values, colours = colours))
  }
  values <- replace(as.double(values), !is.finite(values), NA)
  is_signed <- min(values, na.rm = TRUE) < 0 && max(values, na.rm = TRUE) > 0
  colours <- if (is_signed) signed_colours() else grDevices::hcl.colors(21, "YlGnBu")[19:3]
  list(title = column, values = values, is_signed = is_signed, colours = colours)
}

signed_colours <- function() {
  grDevices::colorRampPalette(c(module_colours[1], "#EDEDED", module_colours[6]))(17)
}

# The range that gets the colours. A few extreme values must not wash out the rest.
paint_limits <- function(values, is_signed) {
  values <- values[is.finite(values)]
  if (length(values) == 0 || !is_signed) {
    return(if (length(values) == 0) 0:1 else range(values))
  }
  sizes <- abs(values[values != 0])
  c(-1, 1) * max(stats::quantile(sizes, 0.98, names = FALSE, type = 1), 1e-12, na.rm = TRUE)
}

# A scale for these numbers. Those beyond its limits have the colour of its end.
scale_numbers <- function(title, values, colours, is_signed, missing = no_number_colour) {
  limits <- paint_limits(values, is_signed)
  breaks <- if (is_signed) c(-1, 0, 1) * max(pretty(limits, 8)[pretty(limits, 8) <= limits[2]])
  ggplot2::scale_fill_gradientn(
    title,
    colours = colours, limits = limits, na.value = missing, guide = bar_guide(),
    breaks = breaks %||% ggplot2::waiver(), n.breaks = 3,
    oob = function(x, range) pmin(pmax(x, range[1]), range[2])
  )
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

# `values` are those that are drawn, if they are not the nodes' own.
scale_paint <- function(paint, shape = 21, values = paint$values) {
  title <- shorten(paint$title, 20)
  if (!is.factor(values)) {
    return(scale_numbers(title, values, paint$colours, paint$is_signed))
  }
  ggplot2::scale_fill_manual(
    title,
    values = stats::setNames(paint$colours, levels(values)), na.value = no_value_colour,
    labels = function(x) shorten(ifelse(is.na(x), "no value", x), 24), guide = list_guide(1, shape)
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
