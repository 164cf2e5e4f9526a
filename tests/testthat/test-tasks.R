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

test_that("a consensus is the same when a worker is killed midway, and the cluster goes on", {
  skip_on_cran()
  skip_on_os("windows")
  network <- mixcom_generate(n = 150, k = 3, degree = 4, seed = 1)
  snow <- BiocParallel::bpstart(two_sockets())
  withr::defer(BiocParallel::bpstop(snow))
  marks <- withr::local_tempdir()
  # Each worker notes the networks that it is sent. The first to begin its second task dies.
  watch <- function(number, marks) {
    tasks <- 0
    die <- function() {
      tasks <<- tasks + 1
      is_first <- tasks == 2 && dir.create(file.path(marks, "death"), showWarnings = FALSE)
      if (is_first) tools::pskill(Sys.getpid(), tools::SIGKILL)
    }
    held <- NULL
    hold <- function(value) {
      if (!missing(value)) held <<- if (file.create(tempfile("sent", marks))) value
      held
    }
    space <- asNamespace("mixcom")
    makeActiveBinding("network", hold, space$kept)
    suppressMessages(trace("engine_runs", as.call(list(die)), print = FALSE, where = space))
  }
  environment(watch) <- baseenv()
  BiocParallel::bplapply(1:2, watch, marks, BPPARAM = snow)
  expect_message(fit <- mixcom(network, seed = 1, threads = 1, BPPARAM = snow), "worker was lost")
  expect_identical(fit, mixcom(network, seed = 1))
  expect_identical(sub("^sent.*", "sent", dir(marks)), c("death", "sent", "sent"))
  holds_network <- function(number) !is.null(asNamespace("mixcom")$kept$network)
  environment(holds_network) <- baseenv()
  expect_identical(BiocParallel::bplapply(1:2, holds_network, BPPARAM = snow), list(FALSE, FALSE))
})

test_that("only the tasks that had no answer are done again, on sockets and on forks", {
  skip_on_cran()
  skip_on_os("windows")
  work <- function(task, marks, job) {
    is_new <- dir.create(file.path(marks, task), showWarnings = FALSE)
    if (task == 4 && is_new) {
      while (!dir.exists(file.path(marks, 1))) Sys.sleep(0.05)
      Sys.sleep(1)
      tools::pskill(Sys.getpid(), tools::SIGKILL)
    }
    c(task, is_new)
  }
  environment(work) <- baseenv()
  for (param in list(two_sockets(), BiocParallel::MulticoreParam(2))) {
    job <- new_job("Testing", NULL, param = param)
    tasks <- list(a = 1, b = 2, c = 3, d = 4)
    values <- suppressWarnings(quietly(run_tasks(tasks, work, withr::local_tempdir(), job = job)))
    expect_identical(values[c("a", "d")], list(a = c(1, 1), d = c(4, 0)))
    expect_false(BiocParallel::bpisup(param))
  }
})
