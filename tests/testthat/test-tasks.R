skip_if_not_installed("BiocParallel")

two_sockets <- function() {
  BiocParallel::SnowParam(2, manager.hostname = "localhost")
}

test_that("every back-end gives the same fit, choice and support", {
  skip_on_cran()
  network <- mixcom_generate(n = 150, k = 3, degree = 6, seed = 1)
  analyse <- function(param) {
    fits <- lapply(c("search", "fast", "paper"), function(method) {
      mixcom_fit(network, 4, method = method, restarts = 5, seed = 1, BPPARAM = param)
    })
    list(
      fits,
      suppressMessages(mixcom_select_k(network, 1:5, folds = 3, seed = 1, BPPARAM = param)),
      mixcom_stability(fits[[2]], resamples = 3, seed = 1, BPPARAM = param)
    )
  }
  expected <- analyse(NULL)
  snow <- BiocParallel::bpstart(two_sockets())
  withr::defer(BiocParallel::bpstop(snow))
  forks <- if (.Platform$OS.type == "unix") BiocParallel::MulticoreParam(2)
  for (param in list(BiocParallel::SerialParam(), forks, snow)) {
    withr::local_seed(1)
    before <- .Random.seed
    expect_identical(analyse(param), expected)
    expect_identical(.Random.seed, before)
  }
})

test_that("a task that fails is an error that names it and the cause", {
  withr::local_options(mixcom.max_memory = 100)
  serial <- BiocParallel::SerialParam()
  error <- expect_mixcom_error(
    mixcom_fit(southern_women, 2, restarts = 4, BPPARAM = serial), "restart 3 to 4"
  )
  expect_match(conditionMessage(error), "memory")
  expect_mixcom_error(mixcom_select_k(southern_women, 2:3, BPPARAM = serial), "k = 3")
  expect_mixcom_error(mixcom_fit(southern_women, 2, BPPARAM = 2), "BiocParallel back-end")
})

test_that("a worker that dies is an error, not a missing run", {
  skip_on_cran()
  skip_on_os("windows")
  work <- function(task, job) if (task == 2) tools::pskill(Sys.getpid(), tools::SIGKILL) else task
  environment(work) <- baseenv()
  job <- new_job("Testing", NULL, param = two_sockets())
  expect_mixcom_error(suppressMessages(run_tasks(list(one = 1, two = 2), work, job = job)), "two")
})
