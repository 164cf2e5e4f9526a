kinds <- lapply(reading_kinds(1), `[[`, "x")
expect_same_reading <- function(x, like, ...) {
  fit <- fit_quietly(x, ...)
  testthat::expect_identical(fit$evidence, like$evidence)
  testthat::expect_gt(fit_agreement(fit, like), 0.95)
  invisible(fit)
}

test_that("no change of unit, rounding, few odd cells or list changes a reading or its modules", {
  draws <- reading_draws(2)
  expect_gte(mean(draws$stays & draws$agreement >= 0.9), 0.98)
})

test_that("finding a reading says nothing, and the fit keeps it and prints it", {
  input <- as_input(kinds$evalues, list(signed = NA), NULL, NULL)
  expect_silent(reading <- find_reading(input, list(), new_job("Reading", NULL)))
  fit <- fit_quietly(kinds$evalues)
  expect_identical(fit$reading[c("evidence", "reason")], reading[c("evidence", "reason")])
  expect_output(print(fit), "read as distance: of the weights")
  expect_identical(fit$network, input$network)
  expect_identical(fit_quietly(kinds$links, evidence = "counts")$reading$evidence, "counts")
})

test_that("a network holds one table of numbers at most", {
  both <- cbind(kinds$links[1:2], score = kinds$signs$weight * kinds$counts$weight, confidence = 1)
  for (x in c(kinds, list(both))) {
    network <- fit_quietly(x, runs = if (is.data.frame(x)) 1)$network
    tables <- Filter(function(field) methods::is(field, "Matrix"), network)
    expect_lte(length(setdiff(names(tables), c("adjacency", "unmeasured"))), 1)
  }
})

test_that("confidences are confidences on any scale, and the fit can be repeated", {
  first <- fit_quietly(kinds$confidences)
  for (unit in c(1.5, 1000)) {
    scaled <- transform(kinds$confidences, weight = signif(weight * unit, 3))
    fit <- expect_same_reading(scaled, first)
    expect_same_reading(fit$network, first, evidence = fit$evidence)
  }
})

test_that("correlations stay correlations in every damaged form", {
  r <- coexpression(8, 20, 60)
  dimnames(r) <- rep(list(paste0("g", 1:160)), 2)
  first <- fit_quietly(r)
  constant <- r
  constant[1:9 * 17, ] <- constant[, 1:9 * 17] <- NA
  diag(constant) <- 1
  pairs <- long_scores(replace(r, !upper.tri(r), NA), c("a", "b", "r"))
  forms <- list(
    constant, r * lower.tri(r), r * upper.tri(r, diag = TRUE), round(100 * r), pairs[-7, ],
    transform(pairs, r = round(100 * r)), as.data.frame(constant), as.data.frame(round(100 * r))
  )
  for (x in forms) expect_false(expect_same_reading(x, first)$network$directed)
})

test_that("a file of correlations is read as the matrix is", {
  path <- weights_file("correlations.tsv")
  from_matrix <- fit_quietly(as.matrix(utils::read.delim(path, row.names = 1)))
  expect_identical(fit_quietly(path)$network, from_matrix$network)
})

test_that("a screen whose scores could be correlations gets a warning", {
  small <- kinds$screen / max(abs(kinds$screen), na.rm = TRUE)
  expect_warning(fit <- fit_quietly(small), "\"strength\"", class = "mixcom_warning_reading")
  expect_identical(fit$evidence, "scores")
})

test_that("one negative cell makes no screen of a complete table", {
  expect_same_reading(replace(kinds$abundances, 5, -0.001), fit_quietly(kinds$abundances))
})

test_that("every regulator and target of a table of importances is placed", {
  fit <- fit_quietly(weights_file("importances.tsv"))
  expect_identical(c(fit$k, summary(fit)$unassigned), c(3L, 0L))
})

test_that("abundances are not distances, though the rare kinds fall into groups", {
  # Common kinds are in every sample. Each batch of samples detects its own rare ones.
  withr::local_seed(1)
  is_seen <- outer(1:120 %% 3, 1:60 %% 3, "==") & stats::runif(7200) < 0.7
  x <- rbind(matrix(stats::rlnorm(1200, 0, 1.5), 20), is_seen * stats::rlnorm(7200, -8))
  for (table in list(x, x + 1e-6)) {
    expect_false(suppressWarnings(fit_quietly(proportions(table, 2)))$evidence == "distance")
  }
})

test_that("weights of 1 and 2 have an order if the user says so", {
  pairs <- planted_weights(FALSE, FALSE, 1, shift = 4, odds = 1.5)
  pairs$weight <- 1 + (pairs$weight > 0.5)
  expect_identical(fit_quietly(pairs)$evidence, "presence")
  expect_gt(groups_nmi(pairs, evidence = "strength"), groups_nmi(pairs) + 0.3)
})

test_that("e-values of any range are distances", {
  pairs <- transform(kinds$evalues, weight = replace(weight, 1:3, c(1, 1e-180, 0)))
  fit <- expect_same_reading(pairs, fit_quietly(kinds$evalues))
  expect_identical(glance(fit)$links, nrow(pairs))
})

test_that("random weights leave the karate club its modules", {
  karate <- igraph::make_graph("Zachary")
  plain <- fit_quietly(karate)
  for (seed in 1:10) {
    expect_same_reading(karate, plain, weights = withr::with_seed(seed, stats::runif(78, 0.4, 1)))
  }
})

test_that("one wild number is named, and does no harm", {
  wild <- list(
    counts = transform(kinds$counts, weight = replace(weight, 9, 1e12)),
    confidences = transform(kinds$confidences, weight = replace(weight, 9, 1e12)),
    screen = replace(kinds$screen, 9, 10000.5)
  )
  for (name in names(wild)) {
    first <- fit_quietly(kinds[[name]])
    expect_warning(expect_same_reading(wild[[name]], first), class = "mixcom_warning_code")
  }
})

test_that("any input can be annotated, and is then read as before", {
  genes <- data.frame(id = c(rownames(kinds$correlations), rownames(kinds$screen)), size = 1)
  for (x in list(kinds$correlations, stats::as.dist(kinds$distances), kinds$screen, kinds$signs)) {
    fit <- fit_quietly(suppressMessages(mixcom_annotate(x, genes)))
    expect_gt(fit_agreement(fit, fit_quietly(x)), 0.95)
    expect_identical(names(fit$network$node_data), "size")
  }
})

test_that("stability gives no p-value for links that were cut from a complete table", {
  fit <- fit_quietly(kinds$correlations)
  expect_message(support <- mixcom_stability(fit, resamples = 2, seed = 1), "p_value is `NA`")
  expect_true(all(is.na(support$modules$p_value) & support$modules$support > 0.8))
})
