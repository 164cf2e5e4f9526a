# The ways that only a large network takes.

test_that("a large table of counts is fitted to a maximum of its true likelihood", {
  withr::local_seed(1)
  theta <- list(row = matrix(stats::rexp(1500)^2, 500), col = matrix(stats::rexp(1800)^2, 600))
  a <- matrix(stats::rpois(3e5, expected_links(theta) / 4), 500)
  fits <- lapply(1:2, function(n) mixcom_fit(a, 3, method = "fast", seed = 1, threads = n))
  expect_gt(sum(a > 0), 2^17)
  expect_identical(fits[[1]], fits[[2]])
  expect_equal(as.numeric(logLik(fits[[1]])), reference_loglik(a, dense_theta(fits[[1]])))
  expect_gt(as.numeric(logLik(fits[[1]])), reference_loglik(a, lapply(theta, `/`, 2)))

  fine <- mixcom_fit(a, init = fits[[1]], method = "fast", tol = 1e-9, seed = 1)
  expect_true(fine$converged)
  found <- dense_theta(fine)
  expect_equal(reference_update(fine$network, found), found, tolerance = 1e-4)
})

test_that("a hub that is in every module leaves the likelihood exact and the fit stationary", {
  cliques <- kronecker(diag(100), matrix(1, 4, 4) - diag(4))
  a <- rbind(cbind(cliques, 1), c(rep(1, 400), 0))
  start <- c(rep(1:100, each = 4), 1)
  fit <- mixcom_fit(a, init = start, method = "fast", tol = 1e-10, seed = 1)
  theta <- dense_theta(fit)
  expect_identical(sum(theta$row[401, ] > 0), 100L)
  expect_equal(as.numeric(logLik(fit)), reference_loglik(a, theta))
  expect_lt(max(abs(reference_update(fit$network, theta)$row - theta$row)), 1e-4)
  # No absent propensity would grow.
  pull <- ifelse(a > 0, a / expected_links(theta), 0) %*% theta$col
  expect_lt(max(sweep(pull, 2, colSums(theta$col), "/")), 1 + 1e-4)
})

test_that("a large network gets its k from both models", {
  skip_on_cran()
  network <- mixcom_generate(n = 27000, k = 30, degree = 20, seed = 1)
  expect_gt(count_links(network), large_links)
  fit <- mixcom(network, seed = 1)
  expect_identical(fit$k, 30L)
  expect_gt(mixcom_compare(fit, network)$nmi_max, 0.98)
  choice <- mixcom_select_k(network, seed = 1)
  expect_identical(choice$k, 30L)
  expect_lte(nrow(choice$scores), 8)
})

test_that("the short bracket finds a peak on either side of where it starts", {
  network <- mixcom_generate(n = 400, k = 10, seed = 1)
  job <- new_job("Testing", NULL)
  for (peak in c(1, 4, 100, 1000)) {
    score <- function(k, gains = NULL) {
      k <- sort(union(k, tried_k(gains)))
      matrix(-abs(log(k / peak)), dimnames = list(k, NULL))
    }
    found <- best_k(bracket_from_robust(network, score, 400, 1, job))
    expect_lt(abs(log(found / min(peak, 400))), log(sqrt(3)))
  }
})

test_that("plain and quoted text give the same network", {
  skip_if_not_installed("data.table")
  for (seed in 1:8) {
    edges <- withr::with_seed(seed, data.frame(
      from = sample(c("a", "b b", " c", "\u00e9", "NA"), 30, TRUE), to = sample(letters, 30, TRUE),
      weight = sample(9, 30, TRUE), note = sample(c("", "x"), 30, TRUE)
    ))
    read <- function(quote) {
      path <- withr::local_tempfile()
      data.table::fwrite(edges, path, quote = quote, sep = c("\t", ",", ";", "|")[seed %% 4 + 1])
      mixcom_read(path, quiet = TRUE)
    }
    expect_identical(read(FALSE), read(TRUE))
    expect_equal(sum(read(FALSE)$adjacency), sum(edges$weight))
  }
})
