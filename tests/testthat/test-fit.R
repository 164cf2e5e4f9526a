test_that("the southern women come out as in the paper, for each of 20 seeds", {
  women <- rownames(southern_women)
  for (seed in 1:20) {
    fit <- mixcom_fit(southern_women, 2, seed = seed)
    expect_identical(round(as.numeric(logLik(fit)), 3), -126.794)
    expect_identical(
      mixcom_memberships(fit, overlap = FALSE, format = "list"),
      list(`1` = c(women[1:9], paste0("E", 1:8)), `2` = c(women[10:18], paste0("E", 9:14)))
    )
    members <- mixcom_memberships(fit)
    expect_identical(members$node[duplicated(members$node)], c(women[8:9], paste0("E", 6:9)))
  }
})

test_that("the paper's method reaches the same maximum", {
  expect_equal(
    loglik_of(southern_women, 2, method = "paper", seed = 1), -126.7944, tolerance = 5e-6
  )
})

test_that("the search beats the paper's method on a network of uneven degrees", {
  edges <- withr::with_seed(1, data.frame(
    from = paste0("g", sample(60, 2500, TRUE, prob = 1 / (1:60))),
    to = paste0("g", sample(1200, 2500, TRUE, prob = 1 / sqrt(1:1200)))
  ))
  paper <- loglik_of(edges, 10, method = "paper", restarts = 10, seed = 1)
  expect_gt(loglik_of(edges, 10, seed = 1), paper)
})

test_that("planted modules are found in all three types", {
  for (shared in c(0, 0.5, 1)) {
    network <- mixcom_generate(n = 1500, k = 12, degree = 14, shared = shared, seed = 4)
    expect_gt(planted_nmi(mixcom_fit(network, 12, method = "fast", seed = 1)), 0.98)
    expect_gt(planted_nmi(mixcom_fit(network, 12, seed = 1)), 0.99)
  }
})

test_that("each component of a disconnected network gets a module", {
  clique <- function(name, size) t(utils::combn(paste0(name, seq_len(size)), 2))
  edges <- do.call(rbind, Map(clique, letters[1:12], 4:15))
  for (method in c("search", "fast")) {
    found <- mixcom_memberships(edges, 12, directed = FALSE, method = method, seed = 1)
    expect_identical(found$module, 13L - match(substr(found$node, 1, 1), letters))
  }
})

test_that("a module for each row fits a matrix exactly", {
  saturated <- sum(stats::dpois(southern_women, southern_women, log = TRUE))
  for (k in c(14, 18, 32)) {
    expect_equal(loglik_of(southern_women, k, seed = 1), saturated, tolerance = 1e-6)
    expect_equal(
      loglik_of(southern_women, k, method = "fast", seed = 1), saturated, tolerance = 1e-4
    )
  }
})

test_that("modules are numbered by decreasing number of links", {
  fit <- mixcom_fit(mixcom_generate(n = 600, sizes = c(1, 3, 2), seed = 1), 3, seed = 1)
  links <- summary(fit)$modules$links
  expect_false(is.unsorted(rev(links)))
  expect_equal(sum(links), sum(fit$network$adjacency))
})

test_that("more restarts never give a lower likelihood", {
  network <- mixcom_generate(n = 300, k = 6, degree = 4, seed = 1)
  for (method in c("search", "fast")) {
    best <- function(restarts) loglik_of(network, 6, method = method, restarts = restarts, seed = 1)
    scores <- vapply(c(1, 2, 16), best, numeric(1))
    expect_false(is.unsorted(scores))
    if (method == "fast") expect_gt(scores[3], scores[1])
  }
})

test_that("the same seed gives the same fit on any number of threads", {
  network <- mixcom_generate(n = 4000, k = 9, degree = 12, seed = 1)
  for (method in c("search", "fast", "paper")) {
    fit <- function(threads) {
      mixcom_fit(network, 9, method = method, restarts = 2, tol = 1e-5, seed = 7, threads = threads)
    }
    expect_identical(fit(1), fit(2))
  }
})

test_that("forked children fit as their parent did", {
  skip_on_os("windows")
  parent <- mixcom_fit(southern_women, 3, seed = 1)
  children <- parallel::mclapply(
    1:2, function(i) mixcom_fit(southern_women, 3, seed = 1), mc.cores = 2
  )
  expect_identical(children, list(parent, parent))
})

test_that("set.seed() works, and a given seed leaves R's generator alone", {
  fit <- function() withr::with_seed(1, mixcom_fit(southern_women, 4, method = "fast"))
  expect_identical(fit(), fit())
  withr::local_seed(1)
  before <- .Random.seed
  simulate(mixcom_fit(mixcom_generate(n = 100, seed = 1), 2, seed = 2), seed = 3)
  expect_identical(.Random.seed, before)
})

test_that("not converging is a warning, and init goes on from that fit", {
  network <- mixcom_generate(n = 300, k = 4, seed = 1)
  expect_warning(
    early <- mixcom_fit(network, 4, method = "paper", restarts = 1, max_iter = 20, seed = 1),
    class = "mixcom_warning"
  )
  expect_false(early$converged)
  for (method in c("search", "fast", "paper")) {
    resumed <- mixcom_fit(network, init = early, method = method, seed = 1)
    expect_true(resumed$converged)
    expect_gte(resumed$trace$loglik[1], as.numeric(logLik(early)))
    expect_lt(resumed$trace$loglik[1], as.numeric(logLik(early)) + 30)
  }
})

test_that("init takes a partition in each of its forms", {
  fit <- mixcom_fit(southern_women, 3, seed = 1)
  table <- mixcom_memberships(fit, overlap = FALSE)
  from <- function(init, ...) {
    mixcom_fit(southern_women, init = init, method = "fast", seed = 1, ...)
  }
  expected <- from(table)
  expect_identical(expected$k, 3L)
  expect_identical(from(table$module), expected)
  expect_identical(from(rev(stats::setNames(letters[table$module], table$node))), expected)
  expect_identical(from(mixcom_memberships(fit, overlap = FALSE, format = "communities")), expected)
  for (k in c(2, 5)) {
    expect_true(all(summary(from(fit, k = k))$modules$links > 1))
  }
  expect_warning(from(c(E1 = 1, E14 = 2, nobody = 1)), "nobody", class = "mixcom_warning")
  expect_mixcom_error(from(1:3), "each of 32 nodes")
  expect_mixcom_error(from(c(nobody = 1)), "none of the network's nodes")
})

test_that("a fit is plain data whose size follows the memberships", {
  network <- mixcom_generate(n = 4000, k = 200, seed = 1)
  fit <- mixcom_fit(network, 200, method = "fast", seed = 1)
  expect_identical(unserialize(serialize(fit, NULL)), fit)
  expect_lt(as.numeric(object.size(fit) - object.size(network)), 60 * 4000)
})

test_that("bad arguments are errors that name the cause", {
  fit <- function(...) mixcom_fit(southern_women, ...)
  expect_mixcom_error(mixcom_fit(matrix(0, 3, 4), 2), "no links")
  expect_mixcom_error(fit(0), "`k` must be a whole number of at least 1, not 0")
  expect_mixcom_error(fit(2.5), "not 2.5")
  expect_mixcom_error(fit(NA), "not NA")
  expect_mixcom_error(fit("5% {x}"), "5% {x}")
  expect_mixcom_error(fit(33), "only 32 nodes")
  expect_mixcom_error(fit(2, restart = 5), "Did you mean `restarts`?")
  expect_mixcom_error(fit(2, "fast"), "must be named")
  expect_mixcom_error(fit(2, method = "quick"), "`method`")
  expect_mixcom_error(fit(2, threads = 0), "`threads`")
  expect_mixcom_error(fit(2, seed = 1.5), "`seed`")
  expect_mixcom_error(fit(2, tol = NaN), "`tol`")
  expect_mixcom_error(mixcom_fit(diag(c(1e-80, 1e80)), 2), "within a factor")
  expect_mixcom_error(mixcom_fit(k = 2), "`x` is missing")
  error <- expect_mixcom_error(mixcom_memberships(southern_women, k = 0), "`k`")
  expect_identical(error$call[[1]], quote(mixcom_memberships))
})

test_that("a problem too big for memory is refused before it starts", {
  n <- 3e5
  ring <- Matrix::sparseMatrix(seq_len(n), c(2:n, 1), x = 1)
  expect_error(mixcom_fit(ring, n, method = "paper"), class = "mixcom_error_memory")
  withr::local_options(mixcom.max_memory = 1000)
  expect_mixcom_error(mixcom_fit(southern_women, 2), "mixcom.max_memory")
})

test_that("a damaged network is an error, not a crash", {
  network <- mixcom_network(southern_women)
  network$adjacency@i[1] <- 99L
  expect_mixcom_error(mixcom_fit(network, 2), "well formed")
  network$adjacency <- mixcom_network(southern_women[, 1:3])$adjacency
  expect_mixcom_error(mixcom_fit(network, 2), "each column must have a node")
})

test_that("an interrupt stops a fit that shows progress, and R carries on", {
  skip_on_cran()
  skip_if_not_installed("callr")
  child <- callr::r_bg(function() {
    options(cli.progress_show_after = 0)
    endless <- function() {
      mixcom::mixcom_fit(mixcom::southern_women, 4, restarts = 1e9, verbose = TRUE)
    }
    outcome <- tryCatch(endless(), interrupt = function(condition) "interrupted")
    list(outcome, mixcom::mixcom_fit(mixcom::southern_women, 2)$k)
  })
  withr::defer(child$kill())
  shown <- ""
  has_more <- function() child$is_alive() && child$poll_io(60000)[["error"]] == "ready"
  while (!grepl("passes", shown) && has_more()) {
    shown <- paste0(shown, child$read_error())
  }
  expect_match(shown, "Fitting.*passes")
  child$interrupt()
  child$wait(60000)
  expect_identical(child$get_result(), list("interrupted", 2L))
})

test_that("an interrupt that the handlers miss is not taken for an error that was caught", {
  stopped_after <- function(message) {
    engine <- function(job) {
      try(stop(message), silent = TRUE)
      list(failure = "interrupt")
    }
    tryCatch(run_engine(engine, new_job("Fitting", NULL)), interrupt = function(condition) "stop")
  }
  expect_identical(stopped_after("Cannot determine terminal size"), "stop")
  expect_mixcom_error(stopped_after("reached elapsed time limit"), "time limit")
})

test_that("the smallest and oddest networks reach the likelihood that they plainly have", {
  # A model that repeats a matrix of n ones has the log-likelihood -n.
  star <- data.frame(from = "hub", to = paste0("leaf", 1:30), note = NA)
  expect_equal(loglik_of(star, 1), -30)
  expect_equal(loglik_of(edge_list("a b"), 1), -1)
  expect_equal(loglik_of(edge_list("a a", "b b", "c c"), 3, seed = 1), -3)
  huge <- Matrix::sparseMatrix(c(1, 5e4), c(9e4, 1e5), x = 1, dims = c(1e5, 1e5))
  expect_equal(loglik_of(huge, 2, type = "bipartite", seed = 1), -2)
  expect_identical(nrow(mixcom_memberships(huge, 2, overlap = FALSE, seed = 1)), 100000L)
  for (unit in c(1e-12, 1e12)) {
    shares <- mixcom_memberships(southern_women * unit, 2, overlap = FALSE, seed = 1)$share
    expect_equal(shares, mixcom_memberships(southern_women, 2, overlap = FALSE, seed = 1)$share)
  }
})
