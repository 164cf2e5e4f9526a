# The experiments of the paper's sections 3 to 6: a row for each point of each figure.
#
# `r` networks are drawn for a point, and `s` samples from each. `starts` is for the paper's
# procedure. `quick` is the number of replicates at the quick setting. The text gives these settings
# but not the grids, which are ours.

grid <- function(...) {
  expand.grid(..., stringsAsFactors = FALSE)
}

mixing <- list(gn = 1:6 / 10, lfr = c(1, 3:8) / 10)

figure_2 <- function() {
  degrees <- c(1:6, 8, 10, 15, 20)
  set <- function(panel, x, k = 2, spread = 2) {
    grid(
      figure = "2", panel = panel, x = x, k = k, spread = spread, shared = unname(types), r = 50,
      s = 1, starts = 30, quick = 10
    )
  }
  rbind(
    set("degree", degrees), set("balance", 5:9 / 10), set("overlap", c(1:6, 8, 9) / 10),
    set("5 modules", degrees[-1], 5), set("10 modules", degrees[-1], 10),
    set("10 modules, in 2 to 10", degrees[-1], 10, 10)
  )
}

# With `shared` fixed, `x` is the fraction of the other nodes that are rows.
heat_maps <- function(figure, model, s, starts, quick) {
  set <- function(panel, x) {
    grid(
      figure = figure, panel = panel, x = x, model = model, mu = mixing[[model]],
      directed = c(FALSE, TRUE), r = 10, s = s, starts = starts, quick = quick
    )
  }
  rbind(
    set("symmetric", 0:4 / 4), set("c = 0.2", c(1, 3, 5, 7, 9) / 10),
    set("c = 0.8", c(1, 3, 5, 7, 9) / 10)
  )
}

curve <- function(figure, model, mu, r, s, starts, quick) {
  data.frame(figure, panel = model, x = mu, model, mu, r, s, starts, quick)
}

designs <- list(
  figure_2(),
  heat_maps("4", "gn", s = 10, starts = 50, quick = 10),
  heat_maps("5", "lfr", s = 5, starts = 10, quick = 5),
  curve("6", "gn", 0:7 / 10, r = 100, s = 1, starts = 100, quick = 10),
  curve("6", "lfr", c(0, 2, 4:8) / 10, r = 100, s = 1, starts = 10, quick = 8),
  curve("7", "barber", 0:8 / 10, r = 100, s = 1, starts = 100, quick = 20),
  curve("7", "gn", 0:6 / 10, r = 10, s = 10, starts = 50, quick = 10),
  curve("7", "lfr", 0:7 / 10, r = 10, s = 5, starts = 10, quick = c(20, rep(10, 7)))
)

planted_network <- function(point, seed) {
  settings <- switch(point$panel,
    balance = list(sizes = c(point$x, 1 - point$x)),
    overlap = list(overlap = point$x),
    list(degree = point$x, overlap_modules = c(2, point$spread))
  )
  do.call(mixcom::mixcom_generate, c(settings, k = point$k, shared = point$shared, seed = seed))
}

draw_network <- function(point, replicate) {
  if (point$figure == "2") {
    return(planted_network(point, replicate))
  }
  # The planted bipartite networks keep their mean degree as the modules fade.
  settings <- if (point$model == "barber") list(p_in = 0.9 / (1 + 4 * point$mu))
  whole <- do.call(mixcom::mixcom_benchmark, c(
    list(point$model), settings,
    mu = point$mu, directed = isTRUE(point$directed) || point$figure == "6",
    seed = (replicate - 1) %% point$r + 1
  ))
  fractions <- switch(point$panel,
    symmetric = list(point$x),
    `c = 0.2` = list(0.2, 0.8 * point$x),
    `c = 0.8` = list(0.8, 0.2 * point$x),
    list(0)
  )
  if (point$s == 1) {
    whole
  } else {
    do.call(mixcom::mixcom_sample, c(list(whole), fractions, seed = replicate))
  }
}
