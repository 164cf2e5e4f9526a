test_that("the objective and likelihood reported are those of the returned fit", {
  for (unmeasured in c(FALSE, TRUE)) {
    for_each_noisy(unmeasured = unmeasured, function(network) {
      for (evidence in c("presence", "confidence", "counts")) {
        fit <- mixcom(network, evidence = evidence, seed = 1)
        expected <- reference_robust(fit)
        expect_identical(fit$k, 3L)
        expect_equal(objective_of(fit), expected$objective, tolerance = 1e-9)
        expect_equal(as.numeric(logLik(fit)), expected$loglik, tolerance = 1e-9)
        expect_equal(attr(logLik(fit), "nobs"), expected$pairs)
      }
    })
  }
})

test_that("they are so with overlap, with a given k, and with no module", {
  network <- mixcom_generate(n = 200, k = 5, degree = 16, overlap = 0.3, seed = 1)
  fits <- list(
    mixcom(network, seed = 1), mixcom(network, k = 2, seed = 1), mixcom(network, k = 9, seed = 1),
    mixcom(random_edges(80, 6, seed = 1), seed = 1)
  )
  expect_identical(vapply(fits, `[[`, 0L, "k"), c(5L, 2L, 9L, 0L))
  for (fit in fits) {
    expect_equal(objective_of(fit), reference_robust(fit)$objective, tolerance = 1e-9)
  }
})

test_that("no step lowers the objective, as computed in R from fits stopped along the way", {
  network <- mixcom_benchmark("lfr", n = 250, mu = 0.4, seed = 1)
  nodes <- network$nodes$node
  start <- withr::with_seed(1, stats::setNames(sample(3, length(nodes), TRUE), nodes))
  whole <- mixcom(network, init = start, seed = 1)
  expect_true(all(diff(whole$trace$objective) > -1e-8))
  expect_gt(objective_of(whole), whole$trace$objective[1] + 100)

  # The rebate comes from a first fit, which needs four sweeps to be the same in all.
  stopped <- vapply(4:10, function(sweeps) {
    fit <- suppressWarnings(mixcom(network, init = start, seed = 1, max_iter = sweeps))
    reference_robust(fit)$objective
  }, 0)
  expect_true(all(diff(c(stopped, objective_of(whole))) > -1e-6))
  expect_lt(stopped[1], objective_of(whole))
})

test_that("links and strays add up to each node's weight, and follow the rates", {
  for_each_noisy(function(network) {
    fit <- mixcom(network, evidence = "confidence", seed = 1)
    links <- mixcom_links(fit, overlap = TRUE)
    links <- links[links$from != links$to, ]
    weight <- as.matrix(network$adjacency)[cbind(links$from, links$to)] * links$probability
    ends <- factor(c(links$from, links$to), network$nodes$node)
    module <- addNA(factor(rep(links$module, 2), seq_len(fit$k)))
    expected <- tapply(rep(weight, 2), list(ends, module), sum, default = 0)
    expect_equal(cbind(as.matrix(fit$links), fit$strays), expected, ignore_attr = TRUE)

    pairs <- unique(links[c("from", "to")])
    rates <- expected_links(dense_theta(fit))[as.matrix(pairs)] +
      fit$background[pairs$from] * fit$background[pairs$to]
    expect_equal(predict(fit, pairs), unname(rates))
  })
})

test_that("the unit of the weights does not matter", {
  a <- noisy_matrix("mixture", TRUE, 1)
  for (evidence in c("confidence", "counts")) {
    fits <- lapply(c(1, 1 / 64), function(unit) mixcom(a * unit, evidence = evidence, seed = 1))
    expect_equal(fits[[2]]$members, fits[[1]]$members)
  }
  expect_equal(64 * fits[[2]]$theta^2, fits[[1]]$theta^2)
})

test_that("a link that is listed both ways is one finding", {
  edges <- mixcom_links(mixcom(noisy_matrix("unipartite", FALSE, 1) > 0, seed = 1))[1:2]
  both <- unique(rbind(edges, data.frame(from = edges$to, to = edges$from)))
  once <- mixcom(edges, directed = FALSE, seed = 1)
  expect_equal(objective_of(mixcom(both, seed = 1)), objective_of(once), tolerance = 1e-4)
})

test_that("the same seed gives the same fit on any threads or workers, and restarts only help", {
  network <- mixcom_benchmark("lfr", n = 600, mu = 0.5, seed = 1)
  fit <- mixcom(network, seed = 1, threads = 1)
  expect_identical(mixcom(network, seed = 1, threads = 3), fit)
  more <- mixcom(network, seed = 1, restarts = 2)
  expect_gte(objective_of(more), objective_of(fit))
  skip_if_not_installed("BiocParallel")
  serial <- BiocParallel::SerialParam()
  expect_identical(mixcom(network, seed = 1, restarts = 2, BPPARAM = serial), more)
})
