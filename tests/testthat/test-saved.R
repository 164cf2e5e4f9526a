# Each fixture was saved by the version that introduced its format. Never write one again.
saved <- readRDS(test_path("fixtures", "format-1.rds"))

test_that("a network and a fit of format 1 open whole", {
  expect_identical(mixcom_network(saved$network)$adjacency, saved$adjacency)
  expect_output(print(saved$network), "undirected mixture network.*3 unmeasured pairs.*3 planted")
  fit <- saved$fit
  expect_equal(mixcom_memberships(fit), saved$memberships)
  expect_equal(mixcom_links(fit), saved$links)
  expect_equal(coef(fit), saved$coef)
  expect_equal(as.numeric(logLik(fit)), saved$loglik)
  expect_identical(c(fit$k, fit$selection$k), c(3L, 3L))
  expect_gte(loglik_of(saved$network, init = fit, seed = 1), saved$loglik - 1e-6)
  expect_identical(nrow(predict(fit, n = 3)), 3L)
  expect_output(print(summary(fit, stability = saved$stability)), "support")
  expect_mixcom_error(mixcom_links(replace(fit, "format_version", 99L)), "Update mixcom")
})

test_that("a fit of format 1 is of the paper's model, and the robust one can start from it", {
  expect_identical(summary(saved$fit)$model, "paper")
  expect_identical(mixcom(saved$network, 3, init = saved$fit, evidence = "presence")$k, 3L)
})

test_that("a robust fit of format 2 opens whole", {
  robust <- readRDS(test_path("fixtures", "format-2.rds"))
  fit <- robust$fit
  expect_equal(mixcom_memberships(fit), robust$memberships)
  expect_equal(mixcom_links(fit), robust$links)
  expect_equal(predict(fit, n = 5), robust$predicted)
  expect_equal(as.numeric(logLik(fit)), reference_robust(fit)$loglik)
  expect_output(print(fit), "3 modules.*robust model")
})

test_that("a screen and a coarsened fit of format 3 open whole", {
  third <- readRDS(test_path("fixtures", "format-3.rds"))
  expect_equal(mixcom_memberships(third$screen), third$genes)
  expect_equal(mixcom_map(third$screen), third$map)
  expect_equal(predict(third$screen, n = 5), third$predicted, tolerance = 1e-4)
  expect_identical(fit_scores(third$screen$network)$k, third$screen$k)
  expect_equal(mixcom_memberships(third$coarse), third$memberships)
  expect_equal(mixcom_links(third$coarse), third$links)
  expect_output(print(third$coarse), "2 modules.*first")
})

test_that("a soft fit of format 4 opens whole", {
  soft <- readRDS(test_path("fixtures", "format-4.rds"))
  expect_equal(mixcom_memberships(soft$fit), soft$memberships)
  expect_equal(mixcom_links(soft$fit), soft$links)
  expect_equal(predict(soft$fit, n = 5), soft$predicted)
  expect_output(print(soft$fit), "3 modules.*soft model")
})

test_that("a nested fit of format 5 opens whole", {
  nested <- readRDS(test_path("fixtures", "format-5.rds"))
  expect_equal(mixcom_memberships(nested$fit), nested$memberships)
  expect_equal(predict(nested$fit, n = 5), nested$predicted)
  expect_equal(as.numeric(logLik(nested$fit)), reference_robust(nested$fit)$loglik)
  expect_output(print(nested$fit), "6 modules.*levels have 3")
})

test_that("a fit by order or confidence of format 2 has the weights that it was fitted with", {
  for (old in readRDS(test_path("fixtures", "format-2-order.rds"))) {
    fit <- check_fit(old$fit)
    expect_equal(as_weighed(fit$network, fit$reading)$adjacency, old$weights)
    expect_equal(as.hclust(old$fit)$merge, old$merge)
    expect_equal(mixcom_memberships(old$fit), old$memberships)
  }
})

test_that("a consensus of format 6 opens whole", {
  for (sixth in readRDS(test_path("fixtures", "format-6.rds"))) {
    expect_equal(mixcom_memberships(sixth$fit), sixth$memberships)
    expect_equal(mixcom_memberships(sixth$fit, overlap = FALSE), sixth$main)
    expect_equal(summary(sixth$fit)$modules[names(sixth$modules)], sixth$modules)
    expect_equal(predict(sixth$fit, n = 5), sixth$predicted)
    expect_output(print(sixth$fit), "came back")
  }
})

test_that("every function gives a saved fit the result that it gives with its class", {
  third <- readRDS(test_path("fixtures", "format-3.rds"))
  fits <- list(saved$fit, readRDS(test_path("fixtures", "format-2.rds"))$fit, third$screen)
  kinds <- list("mixcom_paper", "mixcom_robust", "mixcom_screen")
  coarse <- c("mixcom_coarse", paste0("mixcom_", third$coarse$model))
  uses <- list(
    tidy, glance, summary, logLik, as.hclust, mixcom_links, mixcom_name,
    function(x) predict(x, n = 3), function(x) mixcom_coarsen(x, 1),
    function(x) igraph::as_data_frame(as.igraph(x), "both"), function(x) mixcom_compare(x, x),
    function(x) autoplot(x, "matrix")$data,
    function(x) mixcom_enrich(x, mixcom_memberships(x, format = "list"), min_size = 1),
    function(x) readLines(mixcom_write(x, withr::local_tempfile(fileext = ".html")))
  )
  Map(c(fits, list(third$coarse)), c(kinds, list(coarse)), f = function(old, kind) {
    expect_identical(class(old), "mixcom_fit")
    new <- structure(old, class = c(kind, "mixcom_fit"))
    for (use in uses) expect_identical(quietly(use(old)), quietly(use(new)))
  })
})

test_that("a new R process opens a saved fit, and can show every result, without library()", {
  skip_if_not_installed("callr")
  shown <- callr::r(args = list(test_path("fixtures", "format-1.rds")), function(path) {
    saved <- readRDS(path)
    fit <- saved$fit
    members <- mixcom::mixcom_memberships(fit)
    results <- list(
      saved, summary(fit), stats::predict(fit), stats::simulate(fit),
      mixcom::mixcom_memberships(fit, overlap = FALSE, refine = TRUE, format = "communities"),
      mixcom::mixcom_compare(fit, saved$network), mixcom::mixcom_sample(saved$network, 0.5),
      mixcom::mixcom_enrich(fit, split(members$node, members$module)),
      mixcom::mixcom_benchmark("gn")
    )
    list(members = members, text = utils::capture.output(utils::str(results), print(results)))
  })
  expect_equal(shown$members, saved$memberships)
  expect_match(shown$text, "<mixcom_fit> 3 modules", all = FALSE)
})
