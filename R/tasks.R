# Independent tasks, run here or through BiocParallel. Each carries its own seed.

check_bpparam <- function(param, call) {
  if (!is.null(param) && !methods::is(param, "BiocParallelParam")) {
    stop_mixcom(
      "`BPPARAM` must be a BiocParallel back-end, such as `SnowParam(2)`, not {describe(param)}.",
      call
    )
  }
  param
}

# `work(task, ..., job = )` for each of the named `tasks`. `work` must be a function of the package,
# so that a worker gets only its arguments and no frame of the caller.
run_tasks <- function(tasks, work, ..., job) {
  quiet <- utils::modifyList(job, list(verbose = FALSE))
  if (is.null(job$param) || length(tasks) == 0) {
    bar <- if (job$verbose) cli::cli_progress_bar(job$task, total = length(tasks))
    return(lapply(tasks, function(task) {
      on.exit(if (job$verbose) cli::cli_progress_update(id = bar))
      work(task, ..., job = quiet)
    }))
  }
  quiet[c("call", "param")] <- NULL
  # BiocParallel may draw from R's generator, for a port or for its own streams.
  results <- withr::with_preserve_seed(tryCatch(
    BiocParallel::bptry(
      BiocParallel::bplapply(tasks, guarded, work = work, ..., job = quiet, BPPARAM = job$param)
    ),
    error = identity
  ))
  collect(results, names(tasks), job)
}

# The numbers up to `n` as a task for each worker, and at `most` so many, named by the `thing`.
stretches <- function(n, param, thing, most = n) {
  parts <- min(most, max(2, BiocParallel::bpnworkers(param)))
  tasks <- split(seq_len(n), ceiling(seq_len(n) * parts / n))
  name <- function(numbers) paste(thing, paste(unique(range(numbers)), collapse = " to "))
  stats::setNames(tasks, vapply(tasks, name, ""))
}

guarded <- function(task, work, ...) {
  tryCatch(
    list(value = work(task, ...)), error = function(error) list(failure = conditionMessage(error))
  )
}

# The tasks' values, or an error that names those without one. If a worker dies, BiocParallel
# returns nothing for any task, and cannot say which it had.
collect <- function(results, names, job) {
  is_whole <- is.list(results) && !inherits(results, "condition") &&
    length(results) == length(names)
  if (!is_whole) {
    results <- rep(list(results), length(names))
  }
  failed <- which(!vapply(results, function(x) identical(names(x), "value"), logical(1)))
  if (length(failed) > 0) {
    first <- results[[failed[1]]]
    cause <- if (inherits(first, "condition")) conditionMessage(first) else first$failure
    stop_mixcom(
      c(
        "{job$task} failed: no result came for {names[failed]}.",
        x = if (is.null(cause)) "The worker returned nothing." else "{cause}"
      ),
      job$call, "mixcom_error_worker"
    )
  }
  lapply(results, `[[`, "value")
}
