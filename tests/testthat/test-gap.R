gaps_of <- function(graph) {
  fit <- mixcom(graph, model = "robust", seed = 1)
  module_gaps(fit, usual_members(fit), new_job("Counting", NULL))
}

test_that("triangles are counted by their corners in each module", {
  withr::local_seed(1)
  links <- as.matrix(igraph::as_adjacency_matrix(igraph::sample_gnp(30, 0.3)))
  is_in <- matrix(stats::rbinom(90, 1, 0.4), 3)
  slots <- lapply(list(links = links, members = is_in), function(x) engine_slots(as_sparse(x)))
  found <- engine_triangles(slots, new_job("Counting", NULL))
  triples <- utils::combn(30, 3)
  triples <- triples[, apply(triples, 2, function(x) sum(links[x, x]) == 6)]
  for (module in 1:3) {
    own <- is_in[module, ]
    leaving <- own * as.vector(links %*% (1 - own))
    expected <- c(
      tabulate(colSums(matrix(own[triples], 3)), 3), sum(choose(leaving, 2)),
      leaving %*% links %*% leaving / 2
    )
    expect_equal(unname(vapply(found, `[`, 0, module)), expected)
  }
})

test_that("modules are distinct where they were planted, and not where there are only triangles", {
  withr::local_seed(1)
  events <- matrix(stats::runif(300 * 200) < 3 / 200, 300)
  without_groups <- list(
    igraph::sample_grg(300, sqrt(14 / 300 / pi), torus = TRUE),
    igraph::sample_smallworld(1, 300, 5, 0.05), 1 * (tcrossprod(events) > 0)
  )
  for (graph in without_groups) expect_lte(mean(are_distinct(gaps_of(graph))), 0.1)
  planted <- list(
    nested_graph(30, 8, c(7, 3)), nested_graph(2, 400, c(8, 1)),
    nested_graph(c(4, 4), 30, c(12, 4, 1)),
    mixcom_generate(n = 400, k = 16, overlap = 0.3, shared = 1, degree = 14, seed = 1)
  )
  for (graph in planted) expect_gte(mean(are_distinct(gaps_of(graph))), 0.95)
})

test_that("support needs a gap, and a module that does not come back has a large p-value", {
  ring <- withr::with_seed(1, igraph::sample_smallworld(1, 150, 5, 0.02))
  support <- mixcom_stability(mixcom(ring, seed = 1), resamples = 4, nulls = 3, seed = 1)
  expect_gt(mean(support$modules$support >= 0.5), 0.5)
  expect_false(any(support$modules$supported))
  expect_output(print(support), "no clear edge")
  expect_equal(judge_support(c(0.014, 0.9), numeric(59))$p_value, c(1, 1 / 60))
})
