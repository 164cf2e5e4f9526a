women <- mixcom_fit(southern_women, 2, seed = 1)

# The data of a plot's layers of this geom, as drawn.
drawn <- function(plot, geom) {
  layer <- which(vapply(plot$layers, function(layer) inherits(layer$geom, geom), logical(1)))
  do.call(rbind, lapply(layer, function(i) ggplot2::layer_data(plot, i)))
}

test_that("the network plot greys the overlapping nodes and shapes the roles", {
  plot <- autoplot(women)
  points <- drawn(plot, "GeomPoint")
  expect_identical(sum(points$fill == "grey72"), 6L)
  expect_identical(as.vector(table(points$shape)), c(18L, 14L))
  expect_identical(nrow(drawn(plot, "GeomSegment")), 89L)
  partition <- drawn(autoplot(women, overlap = FALSE), "GeomPoint")
  expect_identical(as.vector(table(partition$fill)), c(17L, 15L))
  expect_identical(partition[c("x", "y")], points[c("x", "y")])
})

test_that("the other plots show every member, link, share and step", {
  expect_identical(nrow(drawn(autoplot(women, module = 2), "GeomPoint")), 20L)
  expect_identical(nrow(drawn(autoplot(women, "matrix"), "GeomTile")), 89L)
  bars <- drawn(autoplot(women, "memberships"), "GeomTile")
  expect_equal(as.vector(tapply(bars$xmax - bars$xmin, bars$y, sum)), rep(1, 32))
  expect_identical(drawn(autoplot(women, "convergence"), "GeomLine")$y, women$trace$loglik)
})

test_that("a large network is a map of discs that do not touch", {
  fit <- mixcom_fit(mixcom_generate(n = 1200, k = 12, seed = 1), 12, method = "fast", seed = 1)
  points <- drawn(autoplot(fit), "GeomPoint")
  expect_identical(nrow(points), 1200L)
  expect_gt(min(stats::dist(points[c("x", "y")])), 1)
})

test_that("every plot draws for awkward fits, and leaves R's generator alone", {
  withr::local_pdf(NULL)
  withr::local_seed(1)
  before <- .Random.seed
  star <- data.frame(from = "5% {x}", to = paste0("a^", 1:450))
  fits <- list(
    mixcom_fit(edge_list("a b"), 1, seed = 1),
    mixcom_fit(diag(3) / 10, 3, seed = 1),
    mixcom_fit(star, 1, cols = c(star$to, "lone"), seed = 1),
    mixcom_fit(random_matrix("mixture", FALSE, 1), 9, seed = 1)
  )
  for (fit in fits) {
    for (type in c("network", "module", "matrix", "memberships", "convergence")) {
      expect_silent(plot(fit, type, module = 1))
    }
  }
  expect_identical(.Random.seed, before)
})

test_that("the enrichment plot has a dot for each significant term", {
  sets <- mixcom_memberships(women, overlap = FALSE, format = "list")
  terms <- mixcom_enrich(women, sets, nodes = "all")
  expect_identical(nrow(drawn(autoplot(terms), "GeomPoint")), 2L)
  expect_mixcom_error(autoplot(terms, max_p = 1e-30), "Raise `max_p`")
})

test_that("bad options are errors", {
  expect_mixcom_error(autoplot(women, "pie"), "`type`")
  expect_mixcom_error(autoplot(women, module = 3), "from 1 to 2")
  expect_mixcom_error(autoplot(women, "memberships", nodes = "E99"), "E99")
  expect_mixcom_error(autoplot(women, modul = 1), "Did you mean `module`?")
})
