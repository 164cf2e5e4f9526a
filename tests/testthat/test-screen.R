screen <- planted_screen()
scores <- screen$scores
fit <- fit_scores(scores)

test_that("the planted modules are found with no settings, and the other genes are in none", {
  expect_message(mixcom(scores), "evidence = \"scores\"")
  expect_identical(module_sets(fit), module_sets(screen$truth))
  expect_gt(min(mixcom_memberships(fit)$probability), 0.9)
  expect_false(is.unsorted(-summary(fit)$modules$links))
  expect_output(print(fit), "8 modules in a screen of 94 genes")
})

test_that("a few large modules are found, even if their profiles differ only in size", {
  designs <- list(
    matrix(c(2, -2, -2, 0), 2), matrix(c(3, 2, -2, 2, 0, -3, -2, -3, 1), 3),
    matrix(c(0, 0, -2, 0, 0, -5, -2, -5, 0), 3)
  )
  for (means in designs) {
    few <- planted_screen(nrow(means), 25, 0, share = 0)
    few$scores <- few$scores + means[few$truth$module, few$truth$module]
    expect_identical(module_sets(fit_scores(few$scores)), module_sets(few$truth))
  }
})

test_that("the result depends on no seed, thread, unit, sign or order of the genes", {
  large <- planted_screen(30, 8, 60)$scores
  expected <- fit_scores(large, seed = 1, threads = 1)
  expect_identical(fit_scores(large, seed = 1, threads = 2), expected)
  expect_identical(fit_scores(large, seed = 2)$members, expected$members)
  shuffled <- withr::with_seed(1, scores[sample(94), sample(94)])
  for (same in list(-scores, scores * 1e200, scores * 1e-200, shuffled)) {
    expect_identical(module_sets(fit_scores(same)), module_sets(fit))
  }
})

test_that("correlations are those of plain R where no component stands above the noise", {
  weak <- withr::with_seed(1, matrix(stats::rnorm(300 * 300), 300))
  weak[1, ] <- weak[2, ] + 0.3 * weak[1, ]
  weak[5:20, 40:60] <- NA
  weak <- mirrored(weak)
  diag(weak) <- NA
  links <- mixcom_links(fit_scores(weak))
  centred <- weak - rowMeans(weak, na.rm = TRUE)
  cosine <- function(a, b) {
    both <- stats::na.omit(t(centred[as.integer(c(a, b)), ]))
    sum(both[, 1] * both[, 2]) / sqrt(prod(colSums(both^2)))
  }
  expect_equal(links$correlation, unname(mapply(cosine, links$from, links$to)), tolerance = 1e-4)
  expect_gt(max(links$correlation), 0.9)
})

test_that("a screen with nothing to find has next to no gene in a module", {
  noises <- list(stats::rnorm, function(n) stats::rt(n, 2), function(n) 1 - stats::rexp(n))
  placed <- vapply(1:24, FUN.VALUE = 0, function(seed) {
    null <- planted_screen(2, 10, 20 * (1 + seed %% 8), seed, 0, noises[[1 + seed %% 3]])$scores
    nrow(mixcom_memberships(fit_scores(null))) / nrow(null)
  })
  expect_lt(mean(placed), 0.02)
  effects <- withr::with_seed(1, stats::rnorm(200))
  null <- planted_screen(2, 10, 180, share = 0)$scores + outer(effects, effects, "+")
  expect_identical(fit_scores(null)$k, 0L)
  expect_mixcom_error(mixcom_map(fit_scores(null)), "no module")
})

test_that("every form of the same scores gives the same modules", {
  long <- long_scores(scores)
  triangle <- replace(scores, lower.tri(scores), 0)
  graph <- igraph::graph_from_data_frame(
    long_scores(replace(scores, lower.tri(scores), NA), c("from", "to", "weight")), FALSE
  )
  file <- function(x, ...) {
    path <- withr::local_tempfile(fileext = ".csv", .local_envir = parent.frame())
    utils::write.csv(x, path, ...)
    path
  }
  with_gaps <- stats::setNames(as.data.frame(as.table(scores)), c("gene1", "gene2", "weight"))
  forms <- list(
    long, long[3:1], stats::setNames(long, c("a", "b", "S")), with_gaps, graph, triangle,
    replace(scores, upper.tri(scores), NA), replace(scores, is.na(scores), NaN),
    as.data.frame(scores), Matrix::Matrix(scores, sparse = TRUE), fit$network,
    file(scores), file(scores, na = ""), file(long, row.names = FALSE), file(with_gaps)
  )
  for (form in forms) expect_identical(module_sets(fit_scores(form)), module_sets(fit))
  expect_identical(module_sets(fit_scores(long, directed = FALSE)), module_sets(fit))
  expect_identical(module_sets(fit_scores(scores + 20, evidence = "scores")), module_sets(fit))
})

test_that("genes that are both a query and an array join the two sides' modules", {
  wide <- planted_screen(8, 12, 24)
  third <- (seq_len(120) - 1) %/% 8 %% 3
  part <- wide$scores[third != 0, third != 2]
  tied <- fit_scores(part)
  expect_identical(tied$network$type, "mixture")
  expect_identical(module_sets(tied), module_sets(wide$truth))
  untied <- mixcom_memberships(fit_scores(part, type = "bipartite"))
  expect_true(all(tapply(untied$role, untied$module, function(x) length(unique(x))) == 1))
})

test_that("odd scores get a right answer or a clear error", {
  others <- function(x) module_sets(x[x$node != "g1", ])
  odd <- scores
  odd[1, ] <- odd[, 1] <- 50
  expect_message(constant <- mixcom(odd, evidence = "scores"), "one score throughout.*g1") |>
    suppressMessages()
  expect_identical(module_sets(constant), others(screen$truth))
  odd[1, ] <- odd[, 1] <- NA
  expect_message(empty <- mixcom(odd, evidence = "scores"), "no scores: g1")
  expect_identical(module_sets(empty), others(screen$truth))
  expect_identical(empty$network$nodes$node, rownames(scores))

  odd[2, 3] <- -Inf
  expect_mixcom_error(fit_scores(odd), "the one from \"g2\" to \"g3\" is -Inf")
  expect_mixcom_error(fit_scores(long_scores(odd)), "from \"g2\" to \"g3\" is -Inf")
  expect_mixcom_error(fit_scores(odd * NA, evidence = "scores"), "no scores")

  twice <- rbind(long_scores(scores), data.frame(query = "g1", array = "g2", score = 9))
  expect_message(network <- mixcom_network(twice, signed = TRUE), "mean score") |>
    suppressMessages()
  expect_equal(network$scores["g1", "g2"], (scores[1, 2] + 9) / 2)
  expect_message(averaged <- mixcom(network, evidence = "scores"), "has their mean: 1 pair")
  expect_identical(module_sets(averaged), module_sets(fit))
})

test_that("a file's scores may have a typeset minus, and other text among them is an error", {
  lines <- c("query,array,score", "a,x,\u22121.5", "a,y,2", "b,x,-3", "b,y,0.5", "c,x,NA", "c,y,1")
  expect_identical(quietly(read_lines(lines, signed = NA))$scores@x, c(-1.5, -3, 2, 0.5, 1))
  expect_mixcom_error(read_lines(c(lines, "d,x,~2"), signed = NA), "line 8, not \"~2\"")
})

test_that("any k that the tree has room for is given", {
  for (k in c(1L, 5L, 8L, 12L)) expect_identical(fit_scores(scores, k)$k, k)
  expect_identical(module_sets(fit_scores(scores, 8)), module_sets(fit))
  expect_mixcom_error(fit_scores(scores, 90), "room for at most")
  expect_warning(fit_scores(scores, restarts = 3), "`restarts` is ignored for a screen")
})

test_that("what is no screen is refused, with the way on", {
  expect_mixcom_error(mixcom_fit(scores, 2), "use `mixcom()`")
  expect_mixcom_error(mixcom_fit(fit$network, 2), "use `mixcom()`")
  expect_mixcom_error(mixcom_select_k(fit$network), "use `mixcom()`")
  expect_mixcom_error(mixcom(scores, evidence = "counts"), "not negative")
  signs <- cbind(random_edges(200, 6, 1), weight = 1)
  signs$weight[1:50] <- -1
  expect_identical(suppressMessages(mixcom(signs))$evidence, "presence")
  expect_identical(mixcom(signs, weights = NA)$evidence, "presence")
  expect_mixcom_error(mixcom_map(mixcom(southern_women)), "needs the fit of a screen")
  expect_mixcom_error(coef(fit), "no propensities")
  expect_mixcom_error(simulate(fit), "no model to draw from")
  withr::local_options(mixcom.max_memory = 1e5)
  expect_error(fit_scores(scores), class = "mixcom_error_memory")
})

test_that("enrichment, support, export and saving work on a screen", {
  sets <- split(screen$truth$node, paste("complex", screen$truth$module))
  terms <- mixcom_enrich(fit, sets, universe = rownames(scores), max_p = 1e-6)
  expect_identical(sort(terms$term), sort(names(sets)))
  support <- mixcom_stability(fit, resamples = 4, seed = 1)
  expect_true(all(support$modules$supported))
  expect_lt(max(support$chance), 0.5)
  graph <- as.igraph(fit)
  expect_equal(igraph::vcount(graph), 94)
  expect_identical(igraph::E(graph)$weight, mixcom_links(fit)$correlation)
  path <- withr::local_tempfile(fileext = ".csv")
  expect_equal(utils::read.csv(suppressMessages(mixcom_write(fit, path))), mixcom_memberships(fit))
  expect_identical(glance(fit)$k, 8L)

  pairs <- long_scores(replace(scores, lower.tri(scores), NA))
  module <- with(mixcom_memberships(fit, overlap = FALSE), stats::setNames(module, node))
  ends <- matrix(module[c(pairs$query, pairs$array)], ncol = 2)
  block <- apply(replace(ends, is.na(ends), 0), 1, function(x) toString(sort(x)))
  expected <- logLik(stats::lm(pairs$score ~ block))
  expect_equal(unlist(c(logLik(fit), attributes(logLik(fit))[c("df", "nobs")])), unlist(c(
    expected, attributes(expected)[c("df", "nobs")]
  )))
})

test_that("hidden scores are predicted nearly as well as by the planted means", {
  module <- c(rep(1:8, 8), rep(9, 30))
  found <- predict(fit, n = Inf)
  expect_identical(nrow(found), sum(is.na(scores[upper.tri(scores)])))
  expect_false(is.unsorted(-abs(found$score)))
  ends <- lapply(found[1:2], function(x) module[match(x, rownames(scores))])
  expect_lt(sqrt(mean((found$score - screen$means[cbind(ends$from, ends$to)])^2)), 0.6)
  expect_equal(predict(fit, found[2:1][1:5, ]), found$score[1:5], tolerance = 1e-6)
  expect_mixcom_error(predict(fit, data.frame("g1", "nobody")), "nobody")
})

test_that("any small screen gives finite results, or an error of mixcom's own", {
  for (seed in 1:40) {
    withr::with_seed(seed, {
      dims <- sample(c(1, 2, 3, 7, 20, 40), 2, TRUE)
      group <- lapply(dims, function(n) sample(3, n, TRUE))
      x <- matrix(stats::rnorm(9, sd = 3), 3)[group[[1]], group[[2]], drop = FALSE]
      x <- x + stats::rnorm(length(x), sd = seed %% 3 / 2)
      x[stats::runif(length(x)) < seed %% 4 / 5] <- NA
      if (seed %% 2 == 0) dimnames(x) <- lapply(dims, function(n) paste0("g", sample(45, n)))
    })
    small <- tryCatch(fit_scores(x, evidence = "scores"), mixcom_error = function(error) NULL)
    if (is.null(small)) next
    numbers <- c(
      logLik(small), mixcom_memberships(small)$share, predict(small)$score,
      if (small$k > 0) with(mixcom_map(small), p_value[pairs > 0]),
      if (small$k > 1) as.hclust(small)$height
    )
    expect_true(all(is.finite(numbers)))
    expect_s3_class(ggplot2::ggplot_build(autoplot(small))$plot, "ggplot")
  }
})

test_that("a code for a missing score is named, and without it the modules are found", {
  path <- test_path("fixtures", "screen_minus999.csv")
  expect_warning(suppressMessages(mixcom(path)), "-999", class = "mixcom_warning_code")
  mended <- local_text(gsub("-999", "NA", readLines(path), fixed = TRUE))
  expect_warning(fit <- suppressMessages(mixcom(mended)), NA)
  expect_identical(lengths(mixcom_memberships(fit, format = "list"), FALSE), rep(8L, 4))
})
