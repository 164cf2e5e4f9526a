x <- planted_profiles(4, 15, 60, 0.6, others = 30)
fit <- fit_quietly(x)
sets <- mixcom_memberships(fit, format = "list")
scores <- mixcom_scores(fit, x)
samples <- withr::with_seed(1, data.frame(
  dose = scores[, 1] + stats::rnorm(60), `treated%` = scores[, 2] + stats::rnorm(60) < 0,
  site = sample(c("a", "b", "{c}"), 60, TRUE), batch = rep(c("x", "y"), 30),
  age = replace(stats::runif(60, 20, 80), 1:5, NA), row.names = colnames(x), check.names = FALSE
))

test_that("a score is the first principal component, and rises with its genes", {
  for (table in list(x, x[, 1:10])) {
    expected <- vapply(sets, FUN.VALUE = numeric(ncol(table)), function(set) {
      first <- c(scale(stats::prcomp(t(table[set, ]), scale. = TRUE)$x[, 1]))
      first * sign(stats::cor(first, colMeans(table[set, ])))
    })
    expect_equal(unname(mixcom_scores(fit, table)), unname(expected))
  }
  expect_identical(rownames(scores), colnames(x))
  members <- mixcom_scores(fit, x, by = "node")
  expect_equal(members$correlation, stats::cor(t(x), scores)[cbind(members$node, members$module)])
})

test_that("any fit is scored, by ids in any case, and what is missing is said", {
  links <- mixcom_links(fit)[c("from", "to")]
  paper <- mixcom_fit(data.frame(lapply(links, toupper)), 4, seed = 1)
  expect_gt(min(apply(stats::cor(mixcom_scores(paper, x), scores), 2, max)), 0.95)
  less <- x[!rownames(x) %in% c(sets[[1]], sets[[2]][1]), ]
  expect_message(some <- mixcom_scores(fit, less), "Not in `data`: 1[0-9] of")
  expect_identical(unname(is.na(some[1, ])), 1:4 == 1)
  expect_identical(is.na(quietly(mixcom_traits(fit, less, samples[1]))$p_value), 1:4 == 1)
  counts <- round(2^rbind(x, planted_profiles(1, 1, 60, others = 400, seed = 2)[-(1:90), ]))
  expect_message(counted <- mixcom_scores(fit, counts), "logged")
  expect_gt(min(diag(stats::cor(counted, scores))), 0.9)
  expect_mixcom_error(mixcom_scores(fit, t(x)), "none of the modules' members")
  expect_mixcom_error(mixcom_scores(fit), "`data` is missing")
})

test_that("the traits' tests are those of lm(), adjusted over all", {
  for (covariates in list(NULL, c("batch", "age"))) {
    traits <- mixcom_traits(fit, x, samples, covariates = covariates)
    expected <- mapply(traits$module, traits$trait, FUN = function(module, trait) {
      data <- cbind(samples[covariates], trait = samples[[trait]], score = scores[, module])
      stats::anova(stats::lm(score ~ ., data))["trait", "Pr(>F)"]
    })
    expect_equal(traits$p_value, expected)
    expect_equal(traits$p_adjust, stats::p.adjust(expected, "BH"))
  }
  plain <- mixcom_traits(fit, x, samples[1:2])
  expect_equal(plain$effect, c(stats::cor(samples[1:2], scores)))
  expect_identical(plain$highest[3:4], c(NA, "FALSE"))
})

test_that("samples are matched by name in any form of the traits, and never by a wrong order", {
  expected <- mixcom_traits(fit, x, samples[c(1, 3)])
  table <- data.frame(samples[c(1, 3)], id = colnames(x), row.names = NULL)[60:1, ]
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(table, path, row.names = FALSE)
  for (traits in list(samples[60:1, c(1, 3)], table, path)) {
    expect_equal(mixcom_traits(fit, x, traits), expected)
  }
  expect_message(one <- mixcom_traits(fit, x, samples$dose), "taken in their order")
  expect_equal(one$p_value, expected$p_value[expected$trait == "dose"])
  expect_message(mixcom_traits(fit, x, samples[-1, ]), "1 sample: s1")
  odd <- cbind(samples[1], same = 1, code = paste0("c", 1:60), empty = NA)
  expect_message(mixcom_traits(fit, x, odd), "same, code, empty")
  expect_mixcom_error(mixcom_traits(fit, x, 1:59), "cannot be matched")
  expect_mixcom_error(mixcom_traits(fit, x), "`traits` must be a table")
  expect_mixcom_error(mixcom_traits(fit, x, samples, covariates = "sex"), "`covariates` must be")
})

test_that("the heat map has a tile for each test, and writes the significant ones", {
  traits <- mixcom_traits(fit, x, samples)
  text <- ggplot2::layer_data(autoplot(traits), 2)$label
  expect_identical(nzchar(text), traits$p_adjust <= 0.05)
  expect_identical(nrow(ggplot2::layer_data(autoplot(traits, n = 2))), 4L)
})

test_that("a lost module has changed and is not preserved, and the others are as they were", {
  p <- vapply(1:10, FUN.VALUE = numeric(8), function(seed) {
    healthy <- planted_profiles(4, 15, 120, others = 30, seed = seed + 1)
    diseased <- planted_profiles(4, 15, 40, others = 30, seed = seed + 100)
    diseased[sets[[1]], ] <- withr::with_seed(seed, t(apply(diseased[sets[[1]], ], 1, sample)))
    contrast <- quietly(mixcom_contrast(fit, list(healthy, diseased), permutations = 199, seed = 1))
    with(contrast[contrast$network == "2", ], c(p_change, p_value))
  })
  expect_true(all(p[1, ] < 0.05) && all(p[5, ] > 0.05) && all(p[6:8, ] < 0.01))
  expect_lte(mean(p[2:4, ] < 0.05), 0.1)
})

test_that("a contrast's correlations are those of cor(), under any permutation too", {
  halves <- list(a = x[, 1:20], b = x[, 21:60])
  contrast <- quietly(mixcom_contrast(fit, halves, seed = 1))
  mean_of <- function(genes, columns) {
    r <- stats::cor(t(x[genes, columns]))
    mean(r[upper.tri(r)])
  }
  expected <- rbind(vapply(sets, mean_of, 0, 1:20), vapply(sets, mean_of, 0, 21:60))
  expect_equal(contrast$correlation, c(expected))
  chosen <- cbind(1:60 %% 3 == 0, 1:60 > 40)
  expect_equal(permuted_correlations(x[1:9, ], 1 * chosen), apply(chosen, 2, mean_of, genes = 1:9))
  expect_identical(quietly(mixcom_contrast(fit, halves, seed = 1)), contrast)
  expect_true(all(is.na(quietly(mixcom_contrast(fit, halves$a))$p_change)))
})

test_that("augment() gives a graph or a table its modules, and NA to what is in none", {
  listed <- function(ids) vapply(ids, function(id) any(id == unlist(sets)), TRUE, USE.NAMES = FALSE)
  table <- data.frame(change = 1:91, symbol = c("other", toupper(rev(rownames(x)))))
  expect_message(table <- augment(fit, table), "Not in the fit: 1 of 91")
  expect_identical(!is.na(table$module), listed(tolower(table$symbol)))
  expect_identical(augment(fit)$module, rev(table$module[-1]))
  expect_identical(augment(fit, x)$module, augment(fit)$module)
  graph <- igraph::make_graph("Zachary")
  karate <- fit_quietly(graph, 2)
  main <- mixcom_memberships(karate, overlap = FALSE)$module
  expect_identical(igraph::V(augment(karate, graph))$module, main)
  expect_mixcom_error(augment(fit, graph), "none of the fit's nodes")
})

test_that("an experiment gives its own traits, and gets the modules and scores back", {
  for (package in c("Biobase", "SummarizedExperiment")) skip_if_not_installed(package)
  experiment <- SummarizedExperiment::SummarizedExperiment(list(logcounts = x), colData = samples)
  set <- Biobase::ExpressionSet(x, Biobase::AnnotatedDataFrame(samples))
  for (data in list(experiment, set)) {
    expect_equal(mixcom_traits(fit, data), mixcom_traits(fit, x, samples))
    expect_equal(augment(fit, data)$module_3, unname(scores[, 3]))
  }
  genes <- SummarizedExperiment::rowData(augment(fit, experiment))
  expect_identical(genes$module, augment(fit)$module)
  expect_gt(min(genes$module_correlation[1:60], na.rm = TRUE), 0.5)
  expect_identical(Biobase::fData(augment(fit, set))$module, genes$module)
})
