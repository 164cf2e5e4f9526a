planted <- regulators(1)
network <- planted$network
fit <- mixcom(network, seed = 1)
nothing <- mixcom(random_edges(60, 6, seed = 1), model = "soft", seed = 1)

test_that("sparse regulators get the soft model, with the reason, and a factor in two modules", {
  expect_identical(c(fit$model, fit$k), c("soft", "6"))
  expect_output(print(fit), "broad modules .soft model.*chosen over tight modules")
  members <- mixcom_memberships(fit)
  expect_false(anyNA(mixcom_memberships(fit, overlap = FALSE)$module))
  expect_gt(mixcom_compare(fit, planted$truth)$f1, 0.75)
  expect_gte(sum(table(members$node)[paste0("g", 1:6)] > 1), 5)
})

test_that("dense planted modules keep the robust model, with the reason", {
  dense <- mixcom_benchmark("gn", mu = 0.2, seed = 1)
  for (x in list(dense, mixcom_generate(n = 500, k = 5, seed = 1))) {
    expect_output(print(mixcom(x, seed = 1)), "tight modules .robust model.*no clear lead")
  }
  expect_null(mixcom(network, model = "robust", seed = 1)$held_out)
})

test_that("an answer of no modules says what to try, and that works", {
  edges <- random_edges(60, 6, seed = 1)
  said <- utils::capture.output(print(mixcom(edges, seed = 1)))
  expect_match(said, "No module is clear", all = FALSE)
  advice <- regmatches(said, regexpr("mixcom\\(x, .*\\)", said))
  placed <- mixcom_memberships(eval(str2lang(advice), list(x = edges)))
  expect_setequal(placed$node, unlist(edges))
})

test_that("a soft fit has the fields and columns of a robust one", {
  robust <- mixcom(network, 6, model = "robust", seed = 1)
  expect_identical(setdiff(names(robust), names(fit)), character())
  for (view in list(tidy, glance, mixcom_links, \(x) x$trace, \(x) summary(x)$modules)) {
    expect_named(view(fit), names(view(robust)))
  }
  expect_identical(order(-summary(fit)$modules$links), 1:6)
  expect_false(anyNA(mixcom_links(fit)$module))
})

test_that("a gain of next to nothing is not clear, however small its error", {
  k <- vapply(1:12, function(seed) {
    edges <- random_edges(300, 10, seed)
    weights <- withr::with_seed(seed, stats::runif(nrow(edges)))
    suppressMessages(mixcom(edges, model = "soft", weights = weights, seed = seed))$k
  }, 0L)
  expect_identical(k, integer(12))
})

test_that("a soft fit predicts hidden links, and places new nodes", {
  edges <- mixcom_links(fit)[1:2]
  is_hidden <- seq_len(nrow(edges)) %% 10 == 0 & duplicated(edges$to)
  known <- mixcom(edges[!is_hidden, ], 6, model = "soft", seed = 1)
  hidden <- edges[is_hidden, ]
  chance <- expand.grid(from = hidden$from, to = hidden$to, stringsAsFactors = FALSE)
  expect_gt(mean(predict(known, hidden) > predict(known, chance)), 0.7)
  top <- predict(fit, n = 5)
  expect_equal(top$links, predict(fit, top))
  expect_true(all(top$probability > 0 & top$probability < 1))
  new <- predict(fit, edge_list("g7 new", "g13 new"), type = "modules")
  main <- mixcom_memberships(fit, overlap = FALSE)
  expect_identical(new$module, main$module[main$node == "g7"])
})

test_that("a soft fit can be named, supported, coarsened, simulated, written and started from", {
  processes <- split(planted$truth$node, planted$truth$module)
  expect_setequal(mixcom_name(fit, mixcom_enrich(fit, processes))$labels, names(processes))
  expect_gt(min(mixcom_stability(fit, resamples = 3, seed = 1)$modules$support), 0.6)
  coarse <- mixcom_coarsen(fit, 2)
  expect_equal(sum(coarse$links), sum(fit$links))
  expect_false(anyNA(mixcom_memberships(coarse, overlap = FALSE)$module))
  links <- vapply(simulate(fit, nsim = 5, seed = 1), function(x) sum(x$adjacency), 0)
  expect_equal(mean(links), sum(network$adjacency), tolerance = 0.15)
  for (extension in c(".csv", ".gmt", ".graphml", ".html")) {
    path <- withr::local_tempfile(fileext = extension)
    expect_gt(file.size(suppressMessages(mixcom_write(fit, path))), 1000)
  }
  for (model in c("paper", "robust", "soft")) {
    again <- quietly(mixcom_fit(network, 6, model = model, init = fit, seed = 2))
    expect_gt(mixcom_compare(again, fit)$f1, 0.7)
  }
})

test_that("every plot of a soft fit can be drawn, with modules or without", {
  for (x in list(fit, nothing)) {
    for (type in c("network", "matrix", "memberships", "convergence")) {
      expect_s3_class(expect_silent(ggplot2::ggplot_build(autoplot(x, type))), "ggplot_built")
    }
  }
})

test_that("a soft fit without modules is an answer", {
  expect_output(print(nothing), "0 modules.*No module is clear")
  expect_identical(mixcom_memberships(nothing), mixcom_memberships(fit)[0, ])
  expect_true(all(is.na(mixcom_links(nothing)$module)))
  expect_identical(c(ncol(coef(nothing)$row), nrow(predict(nothing, n = 2))), c(0L, 2L))
  expect_identical(nrow(mixcom_generate(nothing, seed = 1)$truth), 0L)
  expect_mixcom_error(mixcom_stability(nothing), "found no module")
})

test_that("one seed gives one answer, on any threads or workers", {
  expect_identical(mixcom(network, seed = 1, threads = 1), fit)
  skip_if_not_installed("BiocParallel")
  restarted <- function(...) mixcom(network, 6, model = "soft", restarts = 3, seed = 1, ...)
  expect_identical(restarted(BPPARAM = BiocParallel::SerialParam()), restarted())
})

test_that("a chain that is cut short, stopped or too large says so", {
  expect_warning(short <- mixcom(network, 6, model = "soft", max_iter = 40), "chain did not")
  expect_false(short$converged)
  endless <- function() {
    setTimeLimit(elapsed = 0.5, transient = TRUE)
    withr::defer(setTimeLimit())
    mixcom(network, 6, model = "soft", restarts = 1e9)
  }
  expect_error(endless(), "time limit")
  expect_mixcom_error(mixcom(network, model = "sofft"), "`model` must be")
  expect_mixcom_error(quietly(mixcom(planted_screen()$scores, model = "soft")), "signed scores")
  withr::local_options(mixcom.max_memory = 1000)
  expect_error(mixcom(network, model = "soft"), class = "mixcom_error_memory")
})
