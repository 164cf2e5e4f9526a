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
  is_roomy <- bars$end - bars$start > 0.011 * (nchar(bars$module) + 1) * max(bars$end)
  ggplot2::ggplot(bars) +
    ggplot2::geom_rect(
      aes(
        xmin = .data$start, xmax = .data$end, ymin = .data$level - 0.45, ymax = .data$level + 0.45
      ),
      fill = tile_colours(bars$branch), colour = "white",
      linewidth = pmin(0.5, 80 * (bars$end - bars$start) / max(bars$end))
    ) +
    ggplot2::geom_text(
      aes((.data$start + .data$end) / 2, .data$level, label = .data$module), bars[is_roomy, ],
      size = 3
    ) +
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
  # A coarse fit's `merged` goes by the model's modules, which the finest level may group too.
  own <- match(seq_len(fit$k), fit[["merged"]] %||% seq_len(fit$k))
  groups <- c(list(seq_len(fit$k)), lapply(levels[-1], function(level) level$merged[own]))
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
