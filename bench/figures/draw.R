# The figures of vignettes/accuracy.md, from the results of run.R.

library(ggplot2)

method_colours <- c(
  paper = "#E69F00", `paper, refined` = "#D55E00", default = "#56B4E9",
  `default, refined` = "#0072B2",
  DM = "black", LPAb = "black", `SVD (k-means)` = "grey55", Leiden = "#009E73", Infomap = "#CC79A7"
)
method_shapes <- stats::setNames(c(1, 16, 2, 17, 4, 4, 3, 0, 5), names(method_colours))
model_names <- c(barber = "Planted bipartite", gn = "Girvan-Newman", lfr = "LFR")

# The mean of `scores` over the replicates, with a row for each score of each group.
means <- function(results, by, scores) {
  do.call(rbind, Map(names(scores), scores, f = function(title, score) {
    groups <- stats::aggregate(list(value = results[[score]]), results[by], mean, na.rm = TRUE)
    data.frame(groups, score = factor(title, names(scores)))
  }))
}

by_method <- function(data, ...) {
  data$method <- factor(data$method, names(method_colours))
  ggplot(data, aes(.data$x, .data$value, colour = .data$method, ...)) +
    scale_colour_manual(NULL, values = method_colours) +
    labs(y = NULL) +
    theme_bw() +
    theme(
      legend.position = "bottom", panel.grid.minor = element_blank(),
      strip.background = element_blank(), strip.placement = "outside",
      panel.spacing.x = unit(1, "lines")
    )
}

draw_planted <- function(results, panels, scores) {
  data <- means(results[results$panel %in% panels, ], c("panel", "x", "shared", "method"), scores)
  data$panel <- factor(data$panel, panels, names(panels))
  data$type <- factor(data$shared, c(0, 0.5, 1), c("bipartite", "mixture", "unipartite"))
  by_method(data, shape = .data$type, group = paste(.data$method, .data$type)) +
    geom_line(linewidth = 0.4) +
    geom_point() +
    scale_shape_manual(NULL, values = c(0, 2, 1)) +
    facet_grid(score ~ panel, scales = "free_x", switch = "both") +
    labs(x = NULL) +
    ylim(0, 1)
}

draw_heat_maps <- function(results) {
  data <- means(results, c("panel", "x", "mu", "directed", "method"), c(NMI = "nmi_lfk"))
  data$panel <- factor(
    data$panel, c("symmetric", "c = 0.2", "c = 0.8"),
    c("Shared fraction c", "Rows' part, c = 0.2", "Rows' part, c = 0.8")
  )
  data$method <- factor(data$method, names(method_colours))
  data$directed <- factor(data$directed, c(FALSE, TRUE), c("undirected", "directed"))
  ggplot(data, aes(factor(.data$mu), factor(.data$x), fill = .data$value)) +
    geom_tile() +
    scale_fill_viridis_c("NMI", limits = c(0, 1), oob = scales::squish) +
    facet_grid(directed + panel ~ method, scales = "free_y", switch = "y") +
    labs(x = "Mixing, mu", y = NULL) +
    theme_minimal(10) +
    theme(panel.grid = element_blank(), strip.placement = "outside")
}

draw_curves <- function(results, x_title) {
  results$ratio <- log2(results$modules / results$true_k)
  scores <- c(NMI = "nmi_lfk", `log2 of modules found / planted` = "ratio")
  data <- means(results, c("model", "x", "method"), scores)
  data$model <- model_names[data$model]
  by_method(data, shape = .data$method) +
    geom_line(linewidth = 0.4) +
    geom_point() +
    scale_shape_manual(NULL, values = method_shapes) +
    facet_grid(score ~ model, scales = "free", switch = "y") +
    labs(x = x_title)
}
