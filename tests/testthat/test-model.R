methods <- c("search", "fast", "paper")

test_that("logLik is eq. 11 at the returned parameters, converged or not", {
  for_each_kind(function(network) {
    for (method in methods) {
      for (max_iter in c(1, 3, 5000)) {
        fit <- suppressWarnings(
          mixcom_fit(network, 4, method = method, restarts = 2, max_iter = max_iter, seed = 1)
        )
        expected <- reference_loglik(network$adjacency, dense_theta(fit))
        expect_equal(as.numeric(logLik(fit)), expected, tolerance = 1e-12)
        expect_identical(fit$trace$loglik[nrow(fit$trace)], as.numeric(logLik(fit)))
      }
    }
  })
})

test_that("a converged fit satisfies eq. 14 and 15, with shared nodes tied", {
  for_each_kind(function(network) {
    for (method in methods) {
      fit <- mixcom_fit(network, 3, method = method, restarts = 2, tol = 1e-14, seed = 2)
      theta <- dense_theta(fit)
      expect_equal(reference_update(network, theta), theta, tolerance = 1e-5)
      shared <- shared_names(network)
      expect_identical(theta$row[shared, ], theta$col[shared, ])
    }
  })
})

test_that("at the search's maximum no absent module would raise the likelihood", {
  for_each_kind(function(network) {
    theta <- dense_theta(mixcom_fit(network, 4, tol = 1e-13, seed = 3))
    nudged <- lapply(theta, function(side) side + 1e-9 * rep(colSums(side), each = nrow(side)))
    growth <- unlist(reference_update(network, nudged)) / unlist(nudged)
    expect_lt(max(growth), 1.001)
  })
})

# A trace records only gains, so each fit is stopped ever later and scored here.
test_that("the likelihood never falls as EM goes on", {
  for_each_kind(function(network) {
    for (method in c("fast", "paper")) {
      fits <- lapply(c(1:4, 13, 25, 37), function(passes) {
        quietly(mixcom_fit(
          network, 4, method = method, restarts = 1, tol = 0, max_iter = passes, seed = 1
        ))
      })
      loglik <- vapply(fits, function(fit) reference_loglik(network$adjacency, dense_theta(fit)), 0)
      expect_gt(min(diff(loglik)), -1e-9)
      expect_gt(loglik[7], loglik[1])
      expect_false(is.unsorted(fits[[7]]$trace$iteration, strictly = TRUE))
    }
  })
})

test_that("the paper's method takes one plain EM step an iteration", {
  after <- function(passes) {
    suppressWarnings(
      mixcom_fit(southern_women, 3, method = "paper", restarts = 1, max_iter = passes, seed = 1)
    )
  }
  counts <- reference_counts(southern_women, dense_theta(after(4)))
  eq_19 <- lapply(counts, function(side) sweep(side, 2, sqrt(colSums(side)), "/"))
  expect_equal(expected_links(dense_theta(after(5))), expected_links(eq_19), tolerance = 1e-6)
  expect_identical(after(5)$trace$iteration, 1:5)
})

test_that("a module whose shared nodes are only targets, or only senders, stays finite", {
  targets <- c(paste("a", c("s", "x1", "x2", "x3")), paste("b", c("s", "x1", "x2", "x3")))
  edges <- edge_list(targets, paste("s", c("y1", "y2", "y3", "y4", "y5")))
  # Two complete blocks, which two modules can fit exactly.
  for (method in methods) {
    fit <- mixcom_fit(edges, 2, method = method, tol = 1e-13, seed = 1)
    theta <- dense_theta(fit)
    expect_true(all(is.finite(unlist(theta))))
    expect_equal(expected_links(theta), as.matrix(fit$network$adjacency), tolerance = 1e-5)
    expect_equal(as.numeric(logLik(fit)), -13, tolerance = 1e-6)
    expect_identical(theta$row["s", ], theta$col["s", ])
  }
})

test_that("one module gives the product of the degrees", {
  fit <- mixcom_fit(southern_women, 1)
  expected <- outer(rowSums(southern_women), colSums(southern_women)) / sum(southern_women)
  expect_equal(expected_links(dense_theta(fit)), expected)
})

test_that("scaling the weights scales the expected links", {
  plain <- expected_links(dense_theta(mixcom_fit(southern_women, 2, seed = 1)))
  for (scale in c(1e-12, 1e12)) {
    fit <- mixcom_fit(southern_women * scale, 2, seed = 1)
    expect_equal(expected_links(dense_theta(fit)) / scale, plain, tolerance = 1e-4)
  }
})
