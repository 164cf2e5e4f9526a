test_that("the planted k is chosen for every type of network", {
  for (case in list(c(2, 0), c(5, 0.5), c(7, 1))) {
    network <- mixcom_generate(n = 700, k = case[1], shared = case[2], seed = 1)
    choice <- suppressMessages(mixcom_select_k(network, folds = 5, seed = 1))
    expect_identical(choice$k, as.integer(case[1]))
    expect_false(choice$edge)
    # Knowing one of k equal modules is worth at most log(k) a link.
    expect_true(max(choice$scores$score) > 0.5 * log(case[1]))
    expect_true(max(choice$scores$score) < log(case[1]) + 0.1)
  }
})

test_that("a network without modules gets 1", {
  graph <- withr::with_seed(1, igraph::sample_fitness_pl(600, 3000, 2.3, 2.6))
  expect_message(fit <- mixcom_fit(graph, seed = 1), "Chose k = 1")
  expect_identical(c(fit$k, fit$selection$k), c(1L, 1L))
})

test_that("the edge of the range and a flat curve are reported", {
  network <- mixcom_generate(n = 500, k = 5, seed = 1)
  expect_warning(
    choice <- mixcom_select_k(network, c(3, 1, 2), folds = 4, seed = 1),
    class = "mixcom_warning_edge"
  )
  expect_identical(choice$scores$k, 1:3)
  expect_output(print(choice), "edge of the range")
  many <- mixcom_generate(n = 1500, k = 60, degree = 4, seed = 1)
  expect_message(suppressWarnings(mixcom_select_k(many, 70:75, folds = 3, seed = 1)), "flat")
})

test_that("the choice depends on the seed alone, and tiny networks get an answer", {
  choose <- function(...) suppressMessages(mixcom_select_k(southern_women, seed = 1, ...))
  expect_identical(choose(threads = 1), choose(threads = 2))
  expect_identical(choose()$k, 2L)
  for (edges in list(edge_list("a x"), edge_list("a x", "a y"), edge_list("a a", "b b"))) {
    expect_identical(suppressMessages(mixcom_fit(edges, seed = 1))$k, 1L)
  }
  expect_mixcom_error(mixcom_select_k(edge_list("a x")), "too few")
  expect_mixcom_error(mixcom_select_k(southern_women, c(2, 2.5)), "2.5")
  expect_mixcom_error(mixcom_select_k(southern_women, folds = 1), "`folds`")
})
