#' Plot a fit
#'
#' `plot()` draws a fit, and `autoplot()` returns the 'ggplot2' object for you to change.
#'
#' | `type` | Shows |
#' |---|---|
#' | `"network"` | The nodes by module, with overlapping ones in grey and roles as shapes. |
#' | `"map"` | An overview of the modules. For a screen, the heat map of [mixcom_map()]. |
#' | `"module"` | The members and links of one module, or of several with their overlap. |
#' | `"drivers"` | Modules x their `n` leading rows, such as regulators, as dots sized by targets. |
#' | `"node"` | One node between its sources and its targets, about `n` of each, by module. |
#' | `"tree"` | The [tree][mixcom_coarsen] of the first `n` modules, by default 40. |
#' | `"matrix"` | The adjacency matrix, or a screen's scores, ordered by module. |
#' | `"memberships"` | How each node's links divide among the modules. |
#' | `"convergence"` | The log-likelihood, or the `objective`, along the run. A screen has none. |
#'
#' A network of more than 400 nodes is drawn as the overview. Up to 40 modules are discs of their
#' nodes, with the hubs in the middle and the overlapping nodes at the rim, and lines show the
#' strongest ties between them. More modules, or over 20 with long labels, are tiles, placed and
#' coloured by their [tree][mixcom_coarsen], with as much of each [label][mixcom_name] as fits;
#' [mixcom_explore()] shows them all.
#'
#' Every plot fits itself to its figure when it is drawn, down to one column of a journal (85 mm).
#' Text shrinks to 5 points, and is then shortened or left out, so that none overprints. A figure
#' under 120 mm wide has its key below. Give a plot with many rows about 2 mm of height for each:
#' `ggplot2::ggsave("modules.pdf", autoplot(fit), width = 85, height = 110, units = "mm")`.
#'
#' The colours are safe for colour-blind readers. There are seven, so with more discs they repeat.
#' Among tiles, they go to the seven largest groups of related modules, and the rest are grey.
#'
#' @param x,object A result of [mixcom_fit()].
#' @param type What to draw. See Details. The default is `"module"` with `module`, `"node"` with
#'   `node`, `"memberships"` with `nodes`, and for a screen `"matrix"`.
#' @param ... Options of [mixcom_memberships()], such as `overlap` and `rule`, for the
#'   network and module plots. `plot()` passes all its options on to `autoplot()`.
#' @param module The modules to draw, by their numbers or [labels][mixcom_name].
#' @param colour The name of a column of [mixcom_annotate()], to colour the nodes or tiles by.
#' @param nodes For membership bars, the ids or labels of the nodes to show.
#' @param node The id or label of one node to draw with its partners.
#' @param n How many nodes to name, or to give bars, taking those with most links. By default all
#'   of a small network.
#' @param seed The seed of the layout. R's generator is left alone.
#' @param stability A result of [mixcom_stability()], to show the modules' support.
#' @returns A ggplot. `plot()` returns it invisibly.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' plot(fit, "matrix")
plot.mixcom_fit <- function(x, ...) {
  draw(autoplot(x, ...))
}

#' @rdname plot.mixcom_fit
#' @export
autoplot.mixcom_fit <- function(object, type = NULL, ..., module = NULL, nodes = NULL, n = NULL,
                                seed = 1, stability = NULL, colour = NULL, node = NULL) {
  call <- current_env()
  fit <- check_fit(object)
  about <- describe_fit(fit)
  is_asked <- !vapply(list(module = module, node = node, memberships = nodes), is.null, TRUE)
  type <- check_choice(type %||% c(names(which(is_asked)), about$plot)[1], plot_types, "type")
  is_ignored <- is_asked & names(is_asked) != type
  warn_ignored(c(node = is_ignored[[2]], nodes = is_ignored[[3]]), "for this plot", call)
  if (!is.null(n)) check_count(n, 0)
  shown <- if (type == "module") find_modules(module, fit, call) else seq_len(min(fit$k, 60))
  members <- usual_members(fit, list(...), call)
  support <- stability_support(stability, fit, call)
  has_nodes <- type %in% c("network", "module", if (about$plot == "network") "map")
  warn_ignored(c(colour = !is.null(colour) && !has_nodes), "for this plot", call)
  look <- list(n = n, paint = if (!is.null(colour)) node_paint(fit$network, colour, call))
  plot <- with_seed(check_seed(seed), switch(type,
    network = plot_network(fit, members, look, call),
    module = plot_module(fit, members, shown, look, call),
    matrix = ,
    map = plot_whole(fit, type, members, look, call),
    drivers = plot_drivers(fit, n, call),
    node = plot_node(fit, node, n, call),
    tree = plot_tree(fit, n, call),
    memberships = plot_memberships(fit, nodes, n %||% 40, call),
    convergence = plot_convergence(fit, about$trace, call)
  ))
  with_notes(plot, type, setdiff(which(about$is_light), members$node), support, shown)
}

plot_types <- c(
  "network", "module", "matrix", "memberships", "convergence", "map", "tree", "drivers", "node"
)

# The numbers of modules that are given by number or by label.
find_modules <- function(module, fit, call) {
  check_has_modules(fit, "draw", call)
  if (!is.character(module) || length(module) == 0) {
    modules <- if (length(module) > 1) as.list(module) else list(module)
    return(unique(vapply(modules, check_number, 0, 1, fit$k, TRUE, arg = "module", call = call)))
  }
  labels <- module_labels(fit)
  found <- match(module, labels)
  found[is.na(found)] <- match(module[is.na(found)], without_part(labels))
  if (anyNA(found)) {
    stop_mixcom(
      c(
        "{.arg module} must be numbers or labels, but none is {describe(module[is.na(found)][1])}.",
        i = "The labels include {preview(labels)}"
      ),
      call
    )
  }
  unique(found)
}

# `light` nodes weigh too little to be in a module.
with_notes <- function(plot, type, light, support, shown) {
  light <- length(light)
  notes <- c(
    if (type %in% c("network", "module") && light > 0) {
      sprintf(
        "In no module, for weighing under one link: %s. See min_links.", counted(light, "node")
      )
    },
    if (!is.null(support) && type != "convergence") support_lines(support, shown)
  )
  if (is.null(notes)) {
    return(plot)
  }
  plot + ggplot2::labs(caption = paste(c(plot$labels$caption, notes), collapse = "\n"))
}

support_lines <- function(support, modules) {
  paste("Support of module", paste(sprintf("%d: %.2f", modules, support[modules]), collapse = "; "))
}

# `shown` is the title of a column of the trace, named by that column.
plot_convergence <- function(fit, shown, call) {
  if (is.null(shown)) {
    stop_mixcom(
      "This fit was not made by iteration, so it has no convergence to plot.", call,
      "mixcom_error_model"
    )
  }
  score <- fit$trace[[names(shown)]]
  new_plot(cbind(fit$trace, score), aes(.data$iteration, .data$score)) +
    (if (nrow(fit$trace) > 1) ggplot2::geom_line(colour = module_colours[1])) +
    (if (nrow(fit$trace) <= 100) ggplot2::geom_point(colour = module_colours[1])) +
    ggplot2::labs(
      x = "Passes over the links, along the winning run",
      y = unname(shown),
      subtitle = sprintf(
        "%s at %.2f", if (fit$converged) "Converged" else "Not converged", score[length(score)]
      )
    ) +
    theme_chart()
}
