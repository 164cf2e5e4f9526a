# A node's group is in its name, but for its number and any letter for its side.
expect_groups <- function(fit, k, group = function(node) substr(node, 1, 1)) {
  main <- mixcom_memberships(fit, overlap = FALSE)
  found <- table(main$module, group(main$node))
  testthat::expect_identical(c(fit$k, sum(found > 0), sum(found)), c(k, k, nrow(main)))
}

test_that("files of each kind of weight give their groups, and say how they were read", {
  read_as <- c(
    one_negative.csv = "signs are taken as kinds of link", similarities.csv = "at least.*strength",
    skewed_counts.csv = "tell nothing.*presence", evalues.abc = "at most.*distance",
    distances.csv = "at most.*distance", all_pairs_cor_p.csv = "\"correlation\".*strength",
    repeated_probability.txt = "evidence = \"confidence\""
  )
  for (name in names(read_as)) {
    run <- evaluate_promise(mixcom(weights_file(name), seed = 1))
    expect_groups(run$result, if (name == "skewed_counts.csv") 4L else 3L)
    expect_match(gsub("\\s+", " ", toString(run$messages)), read_as[[name]])
  }
  expect_identical(glance(run$result)$links, 80L)
})

test_that("a data frame keeps its column of values, and says so", {
  run <- evaluate_promise(mixcom(utils::read.csv(weights_file("all_pairs_cor_p.csv")), seed = 1))
  expect_groups(run$result, 3L)
  expect_match(run$messages, "values in \"correlation\"", all = FALSE)
  expect_false(run$result$network$directed)
})

test_that("a value that is no number is reported", {
  lines <- readLines(weights_file("all_pairs_cor_p.csv"))
  lines[2] <- "a1,a2,n/a,0.5"
  expect_message(mixcom_read(local_text(lines, ".csv")), "No value could be read on 1 line")
})

test_that("the zeros of a table of all pairs are no links", {
  path <- weights_file("visits_with_zeros.csv")
  for (x in list(path, utils::read.csv(path))) {
    fit <- fit_quietly(x)
    expect_identical(c(glance(fit)$links, sum(fit$network$adjacency)), c(36, 287))
    expect_identical(summary(fit)$modules$nodes, rep(7L, 3))
  }
})

test_that("a blank confidence is reported, and the others are kept", {
  path <- weights_file("confidence_gap.csv")
  expect_message(network <- mixcom_read(path), "1 link without one")
  expect_setequal(network$confidence@x, c(0.9, 0.2, 0.6))
  run <- evaluate_promise(mixcom_network(utils::read.csv(path)))
  expect_identical(run$result, network)
  expect_match(run$messages, "1 link without one", all = FALSE)
})

test_that("monotone maps of the weights do about as well as the best reading by hand", {
  designs <- expand.grid(is_complete = c(FALSE, TRUE), is_two_mode = c(FALSE, TRUE))
  losses <- Map(designs$is_complete, designs$is_two_mode, f = function(is_complete, is_two_mode) {
    pairs <- planted_weights(is_complete, is_two_mode, seed = 1)
    mapped <- function(map) groups_nmi(transform(pairs, weight = map(weight)))
    manual_nmi(pairs, pairs$weight) - vapply(monotone_maps, mapped, 0)
  })
  expect_gte(mean(unlist(losses) <= 0.05), 0.95)
})

test_that("weights that tell nothing do no harm", {
  for (is_two_mode in c(FALSE, TRUE)) {
    pairs <- planted_weights(FALSE, is_two_mode, seed = 2)
    plain <- manual_nmi(pairs)
    expect_gt(plain, 0.8)
    for (law in skewed_laws) {
      pairs$weight <- withr::with_seed(1, law(nrow(pairs)))
      expect_gt(groups_nmi(pairs), plain - 0.05)
    }
  }
})

test_that("with a given order, only the order counts", {
  for (is_complete in c(FALSE, TRUE)) {
    pairs <- planted_weights(is_complete, FALSE, seed = 3)
    fit <- function(map, evidence) {
      fit <- fit_quietly(transform(pairs, weight = map(weight)), evidence = evidence)
      expect_identical(fit$evidence, evidence)
      mixcom_memberships(fit)
    }
    expect_identical(fit(log, "strength"), fit(identity, "strength"))
    expect_identical(fit(function(w) 1 / w, "distance"), fit(identity, "strength"))
  }
})

test_that("co-expression modules are found from every usual form of the correlations", {
  r <- coexpression(50, 20, 60)
  for (x in list(r, abs(r), abs(r)^6, (1 + r) / 2, stats::as.dist(1 - r))) {
    fit <- fit_quietly(x)
    expect_lte(abs(fit$k - 50), 2)
    expect_gt(mixcom_compare(fit, data.frame(node = 1:1000, module = 0:999 %/% 20))$f1, 0.95)
  }
  expect_identical(fit$evidence, "distance")
})

test_that("the correlations of noise have no modules, and a lone module is found among them", {
  for (samples in c(20, 50, 300)) {
    r <- coexpression(1, 1, samples, others = 399, seed = samples)
    for (x in list(r, abs(r))) expect_lte(nrow(mixcom_memberships(fit_quietly(x))), 20)
  }
  expect_message(mixcom(r), "at no threshold")
  expect_identical(fit_quietly(r, 3)$k, 3L)
  found <- mixcom_memberships(fit_quietly(coexpression(1, 30, 50, 0.6, others = 400)))$node
  expect_true(all(1:30 %in% found) && length(found) < 50)
})

test_that("a full table of abundances does as well as it does as counts", {
  withr::local_seed(1)
  level <- stats::rlnorm(80, 0, 1.5) %o% stats::rlnorm(40, 0, 0.5)
  x <- level * (1 + 5 * outer(1:80 %% 4, 1:40 %% 4, "==")) * stats::runif(3200, 0.8, 1.2)
  dimnames(x) <- list(paste0("v", 1:80), paste0("v", 81:120))
  expect_gt(groups_nmi(x), max(groups_nmi(x, evidence = "counts") - 0.05, 0.6))
})

test_that("any small table of weights that has a link gives a fit of all its nodes", {
  draws <- list(
    stats::runif, stats::rnorm, function(n) stats::rpois(n, 1), function(n) -stats::rexp(n),
    function(n) sample(c(-1, 1), n, TRUE), function(n) sample(c(0, 0.5, 1e300), n, TRUE)
  )
  for (seed in 1:36) {
    withr::local_seed(seed)
    n <- sample(3:12, 1)
    a <- matrix(draws[[1 + seed %% 6]](n^2) * (stats::runif(n^2) < sample(c(0.3, 1), 1)), n)
    if (seed %% 4 < 2) a <- mirrored(a)
    dimnames(a) <- list(letters[1:n], if (seed %% 5 == 0) LETTERS[1:n] else letters[1:n])
    if (all(a[outer(rownames(a), colnames(a), "!=")] == 0)) {
      expect_mixcom_error(quietly(mixcom(a)), "no modules")
      next
    }
    for (x in list(a, long_scores(a, c("from", "to", sample(c("weight", "other"), 1))))) {
      evidence <- sample(list(NULL, NULL, "strength", "distance"), 1)[[1]]
      fit <- quietly(mixcom(x, evidence = evidence))
      expect_setequal(mixcom_memberships(fit, overlap = FALSE)$node, unlist(dimnames(a)))
      expect_output(print(fit), "mixcom_fit")
    }
  }
})

test_that("signs in a sparse network are kinds of link, and each module has its balance", {
  pairs <- planted_weights(FALSE, FALSE, seed = 1, odds = 30)
  is_first <- as.integer(sub("v", "", pairs$from)) %% 4 == 1
  pairs$weight <- ifelse(is_first, -1, 1)
  nodes <- paste0("v", 1:120)
  signs <- Matrix::sparseMatrix(
    match(pairs$from, nodes), match(pairs$to, nodes),
    x = pairs$weight * withr::with_seed(1, stats::runif(nrow(pairs), 1, 2)),
    dims = c(120, 120), dimnames = list(nodes, nodes)
  )
  for (x in list(pairs, signs, as.matrix(signs), igraph::graph_from_data_frame(pairs))) {
    fit <- fit_quietly(x)
    expect_identical(sort(round(summary(fit)$modules$positive)), c(0, 1, 1, 1))
    expect_identical(glance(fit)$links, nrow(pairs))
  }
})

test_that("a fit by order can be repeated, supported, saved and asked to predict", {
  for (is_complete in c(FALSE, TRUE)) {
    pairs <- transform(planted_weights(is_complete, FALSE, 1), weight = 1 - weight)
    fit <- fit_quietly(pairs, evidence = "distance")
    again <- fit_quietly(fit$network, evidence = fit$evidence)
    expect_identical(mixcom_memberships(again), mixcom_memberships(fit))
    expect_gt(min(mixcom_stability(fit, resamples = 2, seed = 1)$modules$support), 0.7)
    top <- predict(fit, n = 5)
    group <- function(nodes) as.integer(sub("v", "", nodes)) %% 4
    expect_identical(group(top$from), group(top$to))
    new <- data.frame(from = "new", to = c("v4", "v8", "v12"), weight = c(0.1, 0.2, 30))
    main <- mixcom_memberships(fit, overlap = FALSE)
    expect_identical(predict(fit, new, type = "modules")$module, main$module[main$node == "v4"])
  }
})

test_that("awkward tables give an answer or a clear error", {
  expect_mixcom_error(mixcom_network(stats::dist(1:5)), "Give distances to `mixcom()`")
  expect_mixcom_error(mixcom(stats::dist(1:5), type = "bipartite"), "cannot be bipartite")
  expect_mixcom_error(mixcom(stats::dist(1)), "no pair")
  expect_mixcom_error(mixcom(stats::dist(rep(NA_real_, 4))), "no pair")
  r <- coexpression(3, 10, 40, 0.7)
  r[1, -1] <- r[-1, 1] <- NA
  expect_identical(is.na(mixcom_memberships(fit_quietly(r), overlap = FALSE)$module), 1:30 == 1)
  for (x in list(stats::dist(1:2), stats::dist(rep(1, 6)), matrix(1:9 / 10, 3))) {
    expect_identical(fit_quietly(x)$k, 0L)
  }
})
