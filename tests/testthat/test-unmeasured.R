# Runs a test on every kind of network with a fifth of its pairs unmeasured.
for_each_partly_measured <- function(check) {
  for_each_kind(function(network) {
    a <- as.matrix(network$adjacency)
    cells <- withr::with_seed(1, which(a > -1 & stats::runif(length(a)) < 0.2, arr.ind = TRUE))
    pairs <- data.frame(rownames(a)[cells[, 1]], colnames(a)[cells[, 2]])
    check(suppressWarnings(mixcom_network(network, unmeasured = pairs)))
  })
}

# The weight of each cell in the likelihood, and the factor on its rate.
cell_factors <- function(network, once) {
  counted <- if (is.null(network$unmeasured)) 1 else 1 - as.matrix(network$unmeasured)
  counted <- counted + 0 * as.matrix(network$adjacency)
  rate <- 1 + 0 * counted
  if (once) {
    shared <- shared_names(network)
    counted[shared, shared] <- counted[shared, shared] * !lower.tri(diag(length(shared)))
    rate[cbind(shared, shared)] <- 0.5
  }
  list(counted = counted, rate = rate)
}

# A fit must have the likelihood of its measured pairs, and no slope where it has a propensity.
expect_maximum <- function(network, once = FALSE) {
  a <- as.matrix(network$adjacency)
  factors <- cell_factors(network, once)
  for (method in c("search", "paper")) {
    fit <- suppressWarnings(
      mixcom_fit(
        network, 3, method = method, restarts = 2, count_once = once, tol = 1e-13, seed = 1
      )
    )
    theta <- dense_theta(fit)
    rate <- expected_links(theta) * factors$rate
    terms <- ifelse(a > 0, a * log(rate), 0) - rate - lgamma(a + 1)
    testthat::expect_equal(as.numeric(logLik(fit)), sum(terms * factors$counted))
    testthat::expect_equal(attr(logLik(fit), "nobs"), sum(factors$counted))
    testthat::expect_true(all(diff(fit$trace$loglik) > -1e-4))
    slope <- factors$counted * (ifelse(a > 0, a / rate, 0) - 1) * factors$rate
    slopes <- rbind(theta$row * (slope %*% theta$col), theta$col * (t(slope) %*% theta$row))
    testthat::expect_lt(max(abs(rowsum(slopes, rownames(slopes)))), 0.01)
  }
}

test_that("a fit maximises the likelihood of the measured pairs", {
  for_each_partly_measured(expect_maximum)
})

test_that("count_once maximises the likelihood in which each pair stands once", {
  check <- function(network) {
    if (network$type == "bipartite") {
      expect_identical(
        loglik_of(network, 2, count_once = TRUE, seed = 1), loglik_of(network, 2, seed = 1)
      )
    } else if (network$directed) {
      expect_mixcom_error(mixcom_fit(network, 2, count_once = TRUE), "undirected")
    } else {
      expect_maximum(network, once = TRUE)
      links <- mixcom_memberships(network, 1, count_once = TRUE)$links
      expect_equal(links, mixcom_memberships(network, 1)$links)
    }
  }
  for_each_kind(check)
  for_each_partly_measured(check)
})

test_that("NA cells and a table of pairs give the same network, which samples and draws keep", {
  for_each_partly_measured(function(network) {
    a <- as.matrix(network$adjacency)
    a[as.matrix(network$unmeasured) > 0] <- NA
    for (form in list(a, Matrix::Matrix(a, sparse = TRUE))) {
      expect_identical(mixcom_network(form, directed = network$directed), network)
    }
    expect_identical(mixcom_network(network, weights = NA)$unmeasured, network$unmeasured)
    expect_gte(length(mixcom_sample(network, 1)$unmeasured@x), sum(is.na(a)))
    drawn <- simulate(mixcom_fit(network, 2, method = "fast", seed = 1), seed = 1)[[1]]
    expect_identical(drawn$unmeasured, network$unmeasured)
    expect_identical(sum(drawn$adjacency * network$unmeasured), 0)
  })
})

test_that("modules are found across two batches, where zeros would give the batches", {
  withr::local_seed(1)
  module <- stats::setNames(rep(1:4, each = 100), paste0("v", 1:400))
  batch <- rep(1:2, 200)
  a <- ifelse(outer(module, module, "=="), 0.2, 0.02) > stats::runif(400^2)
  a[outer(batch, batch, "!=") & stats::runif(400^2) < 0.9] <- NA
  a[lower.tri(a)] <- t(a)[lower.tri(a)]
  nmi <- function(a, ...) {
    mixcom_compare(mixcom_fit(a, 4, seed = 1), module, overlap = FALSE, ...)$nmi
  }
  expect_gt(nmi(a), 0.9)
  expect_gt(nmi(a, refine = TRUE), 0.9)
  expect_lt(nmi(a & !is.na(a)), 0.6)
})

test_that("an undirected pair that was measured one way round is measured", {
  half <- named_matrix(c(0, 1, NA, NA, 0, 2, NA, NA, 0), c("a", "b", "c"))
  network <- mixcom_network(half, directed = FALSE)
  expect_identical(
    sorted_dense(network), named_matrix(c(0, 1, 0, 1, 0, 2, 0, 2, 0), c("a", "b", "c"))
  )
  expect_output(print(network), "1 unmeasured pair")
  half[lower.tri(half)] <- 0
  expect_identical(suppressMessages(mixcom_network(half, directed = FALSE)), network)
})

test_that("a table of unmeasured pairs hides nothing in silence", {
  edges <- edge_list("a x", "b x", "b y")
  expect_warning(mixcom_network(edges, unmeasured = edge_list("a x")), "1 link")
  expect_message(mixcom_network(edges, unmeasured = edge_list("y a")), "Skipped 1 pair")
  expect_mixcom_error(mixcom_network(edges, unmeasured = edge_list("a {z}")), "{z}")
  expect_mixcom_error(mixcom_network(edges, unmeasured = "a"), "a table")
  expect_identical(mixcom_network(edges, unmeasured = edges[0, ]), mixcom_network(edges))
  expect_mixcom_error(mixcom_fit(matrix(NA, 2, 2), 1), "no links")
})
