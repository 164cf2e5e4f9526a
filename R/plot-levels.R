#' @rdname mixcom_levels
#' @export
plot.mixcom_levels <- function(x, ...) {
  draw(autoplot(x, ...))
}

#' @rdname mixcom_levels
#' @export
autoplot.mixcom_levels <- function(object, ...) {
  call <- current_env()
  check_dots(list(...))
  check_has_modules(object[[1]], "draw", call)
  bars <- level_bars(object)
  sizes <- vapply(object, function(fit) counted(fit$k, "module"), "")
  new_plot(bars) +
    ggplot2::geom_rect(
      aes(
        xmin = .data$start, xmax = .data$end, ymin = .data$level - 0.45, ymax = .data$level + 0.45
      ),
      fill = tile_colours(bars$branch), colour = "white",
      linewidth = pmin(0.3, 25 * (bars$end - bars$start) / max(bars$end))
    ) +
    geom_names(is_backed = FALSE, data.frame(
      x = (bars$start + bars$end) / 2, xmin = bars$start, xmax = bars$end, y = bars$level,
      ymin = bars$level - 0.45, ymax = bars$level + 0.45, label = as.character(bars$module)
    )) +
    ggplot2::scale_y_continuous(
      breaks = seq_along(object), labels = paste0("Level ", seq_along(object), "\n", sizes)
    ) +
    ggplot2::labs(
      x = "Nodes, each in its main module", y = NULL,
      caption = if (length(object) > 1) {
        "Each bar is a module, under the one that holds it. The largest groups have colours."
      } else {
        "Each bar is a module. The links support no coarser level."
      }
    ) +
    theme_chart() +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}

# A row for each module of each level, with its `start` and `end` among the nodes.
level_bars <- function(levels) {
  fit <- levels[[1]]
  sizes <- pmax(tabulate(strongest_members(usual_members(fit), fit)$module, fit$k), 1)
  groups <- level_groups(levels)
  order <- do.call(order, rev(groups))
  end <- cumsum(sizes[order])
  top <- groups[[length(groups)]][order]
  bars <- lapply(seq_along(groups), function(level) {
    group <- groups[[level]][order]
    is_last <- !duplicated(group, fromLast = TRUE)
    data.frame(
      level, module = group[is_last], start = c(0, utils::head(end[is_last], -1)),
      end = end[is_last], branch = top[is_last]
    )
  })
  bars <- do.call(rbind, bars)
  bars$branch[bars$branch > length(module_colours) | length(levels) == 1] <- 0
  bars
}
