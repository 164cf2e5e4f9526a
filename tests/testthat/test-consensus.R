planted <- regulators(1)
broad <- mixcom(planted$network, seed = 1)
noisy <- mixcom_benchmark("lfr", n = 300, mu = 0.4, seed = 1)
tight <- mixcom(noisy, seed = 1)

runs_of <- function(network, model, numbers, k = NULL) {
  options <- robust_options(call = NULL)
  options[c("model", "evidence", "seed")] <- list(model, "presence", 1)
  make_runs(options, network, numbers, rep_len(k %||% 0L, length(numbers)), new_job("Runs", NULL))
}

test_that("ten runs leave out each link once, and both models leave out the same", {
  edges <- random_edges(200, 30, seed = 1)
  edges <- edges[edges$from < edges$to, ]
  network <- mixcom_network(edges, directed = FALSE)
  sizes <- function(runs) lengths(lapply(runs, `[[`, "lifts"))
  soft <- runs_of(network, "soft", 1:10, 2L)
  expect_identical(sum(sizes(soft)), nrow(edges))
  expect_identical(sizes(runs_of(network, "robust", 1:3)), sizes(soft)[1:3])
  for (run in soft) expect_equal(sum(run$links$x) / 2 + length(run$lifts), nrow(edges))
})

test_that("a run has not seen its fold: where there is nothing to find, it gains nothing", {
  network <- mixcom_network(random_edges(400, 8, seed = 1, power_law = TRUE))
  expect_lt(score_runs(runs_of(network, "soft", 1:10, 16L), "soft")$gain, 0)
  score <- score_runs(runs_of(network, "robust", 1:10), "robust")
  expect_lt(score$gain, 2 * score$se + 1e-9)
})

test_that("the vote counts the runs that have a module, in whatever order they have them", {
  withr::local_seed(1)
  groups <- split(1:100, rep(1:5, each = 20))
  has <- list(1:4, c(3, 1, 2), c(2, 5, 1), c(4, 1, 3, 2))
  tables <- lapply(has, function(own) {
    nodes <- lapply(groups[own], sample, 18)
    engine_slots(Matrix::sparseMatrix(
      unlist(nodes), rep(seq_along(own), each = 18), x = 5, dims = c(100, length(own))
    ))
  })
  vote <- engine_vote(list(runs = tables, likeness = 0.6), new_job("Voting", NULL))
  expect_equal(vote$support[vote$clusters], tabulate(unlist(has))[unlist(has)] / 4)
  expect_equal(igraph::compare(vote$clusters, unlist(has), "nmi"), 1)
})

test_that("the votes for some cells are those that indexing gives, and 0 where there are none", {
  withr::local_seed(1)
  for (density in c(0, 0.3, 1)) {
    votes <- Matrix::rsparsematrix(30, 8, density)
    cells <- cells_of(Matrix::rsparsematrix(30, 8, 0.5))
    expect_equal(values_in(votes, cells), as.matrix(votes)[cbind(cells$i, cells$j)])
  }
})

test_that("two modules agree by the correlation of their columns", {
  withr::local_seed(1)
  x <- outer(rep(1:3, 20), 1:3, "==") * stats::runif(180)
  y <- (x + 0.3 * (stats::runif(180) < 0.2))[, c(3, 1, 2)]
  slots <- function(table) engine_slots(as_sparse(table))
  match <- match_slots(slots(x), list(slots(y)), new_job("Matching", NULL))
  expect_identical(c(match$partner), c(2L, 3L, 1L))
  expect_equal(c(match$agreement), diag(stats::cor(x, y[, c(2, 3, 1)])))
})

test_that("the modules come back with another seed and another order of the links", {
  for (fit in list(broad, tight)) {
    edges <- mixcom_links(fit)[1:2]
    edges <- withr::with_seed(1, edges[sample(nrow(edges)), ])
    again <- mixcom(edges, directed = fit$network$directed, seed = 2)
    expect_identical(again[c("model", "k")], fit[c("model", "k")])
    expect_gt(mixcom_compare(again, fit)$f1, 0.92)
  }
})

test_that("planted modules have high support, and those that a given k forces have little", {
  expect_gte(min(summary(broad)$modules$support, summary(tight)$modules$support), 0.8)
  forced <- mixcom(random_edges(300, 8, seed = 1), 6, model = "soft", seed = 1)
  expect_lt(max(summary(forced)$modules$support), 0.5)
  expect_output(print(forced), "0 of them came back in at least 80% of [0-9]+ runs")
  expect_output(print(broad), "all came back in at least 80% of [0-9]+ runs.*support")
})

test_that("runs that agree are few, and `runs` is the most", {
  plain <- mixcom_benchmark("lfr", n = 500, mu = 0.1, seed = 1)
  expect_identical(mixcom(plain, seed = 1, runs = 30)$runs, 4L)
  expect_gt(broad$runs, 20)
  expect_identical(mixcom(planted$network, seed = 1, runs = 7)$runs, 7L)
})

test_that("one run is a fit with no support, as is a fit of any other kind", {
  singles <- lapply(list(planted$network, noisy), mixcom, runs = 1, seed = 1)
  expect_identical(vapply(singles, `[[`, "", "model"), c("soft", "robust"))
  expect_gt(mixcom_compare(singles[[2]], noisy)$f1, 0.9)
  expect_output(print(singles[[1]]), "from one run")
  saved <- readRDS(test_path("fixtures", "format-4.rds"))$fit
  others <- list(saved, mixcom_fit(noisy, 2, seed = 1), mixcom_coarsen(broad, 2))
  for (fit in c(singles, others)) {
    expect_identical(summary(fit)$modules$support, rep(NA_real_, fit$k))
    expect_no_match(utils::capture.output(print(fit)), "support")
  }
})

test_that("runs on workers give the same fit", {
  skip_if_not_installed("BiocParallel")
  serial <- BiocParallel::SerialParam()
  expect_identical(mixcom(planted$network, seed = 1, BPPARAM = serial), broad)
  expect_identical(mixcom(noisy, seed = 1, BPPARAM = serial, threads = 1), tight)
})

test_that("`runs` and `min_probability` are checked, and are not for the paper's model", {
  expect_mixcom_error(mixcom(noisy, runs = 0), "`runs` must be a whole number")
  expect_mixcom_error(mixcom_fit(noisy, 2, runs = 3), "`runs` is an option")
  expect_warning(fit_scores(planted_screen()$scores, runs = 2), "runs")
  expect_mixcom_error(tidy(broad, min_probability = 2), "`min_probability` must be")
  paper <- mixcom_fit(southern_women, 2, seed = 1)
  expect_mixcom_error(tidy(paper, min_probability = 0.5), "`min_probability` is an option")
})

test_that("only probable members are listed, and the bar can be moved", {
  listed <- mixcom_memberships(broad)
  all <- mixcom_memberships(broad, min_probability = 0)
  expect_gt(nrow(all), nrow(listed))
  expect_equal(listed, all[all$probability >= 0.4, ], ignore_attr = TRUE)
  saved <- readRDS(test_path("fixtures", "format-4.rds"))
  sure <- saved$memberships[saved$memberships$probability >= 0.9, ]
  expect_equal(tidy(saved$fit, min_probability = 0.9), sure, ignore_attr = TRUE)
})

test_that("a node that is not listed still has a best module, and a listed one keeps its own", {
  listed <- mixcom_memberships(broad)
  main <- mixcom_memberships(broad, overlap = FALSE)
  expect_false(anyNA(main$module))
  is_listed <- paste(main$node, main$module) %in% paste(listed$node, listed$module)
  expect_identical(is_listed, main$node %in% listed$node)
  expect_false(all(is_listed))
  sure <- mixcom_memberships(broad, overlap = FALSE, min_probability = 0.9)
  expect_identical(!is.na(sure$module), sure$node %in% listed$node[listed$probability >= 0.9])
})

test_that("the exports have the support", {
  fit <- replace(tight, "support", list(rev(seq_len(tight$k)) / 20))
  written <- function(x, extension) {
    path <- withr::local_tempfile(fileext = extension, .local_envir = parent.frame())
    quietly(mixcom_write(x, path))
  }
  expect_equal(utils::read.csv(written(summary(fit), ".csv"))$support, fit$support)
  expect_match(readLines(written(fit, ".gmt"))[fit$k], "\tmixcom module \\d+ .support 0.05.\t")
  graph <- igraph::read_graph(written(fit, ".graphml"), "graphml")
  expect_equal(igraph::V(graph)$module_support, fit$support[igraph::V(graph)$module])
})

test_that("large sparse modules are not broken into scraps", {
  withr::local_seed(1)
  # Each new paper cites an earlier one of its field, and often one that this one cites.
  field <- function(offset, n = 300) {
    first <- c(1, vapply(2:n, function(i) sample.int(i - 1, 1), 0L))
    second <- ifelse(stats::runif(n) < 0.4, first[first], sample(n))
    data.frame(from = offset + 1:n, to = offset + c(first, second))
  }
  edges <- rbind(do.call(rbind, lapply(300 * 0:5, field)), list(from = 1:5 * 300, to = 2:6 * 300))
  expect_lt(mixcom(edges, directed = FALSE, weights = NA, model = "robust", seed = 1)$k, 30)
})
