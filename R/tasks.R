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
# so that a worker gets only its arguments and no frame of the caller. Workers that last from one
# set of tasks to the next keep an argument that is named `network`.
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
  withr::local_preserve_seed()
  local_workers(job$param, if (is.environment(job$call)) job$call else current_env())
  results <- stats::setNames(vector("list", length(tasks)), names(tasks))
  for (attempt in seq_len(most_attempts)) {
    due <- which(!vapply(results, is_answer, TRUE))
    if (length(due) == 0) break
    if (attempt > 1) {
      inform_mixcom("A worker was lost. Doing {counted(length(due), 'task')} again.")
      renew_workers(job$param)
    }
    results[due] <- ask_workers(tasks[due], work, list(..., job = quiet), job$param)
  }
  collect(results, job)
}

# A task that ends its worker so often is itself the cause, as when it needs too much memory.
most_attempts <- 3

# The numbers up to `n` as so many tasks for `each` worker, and at `most` so many, named by the
# `thing`.
stretches <- function(n, param, thing, most = n, each = 1) {
  parts <- min(most, each * max(2, BiocParallel::bpnworkers(param)))
  tasks <- split(seq_len(n), ceiling(seq_len(n) * parts / n))
  name <- function(numbers) paste(thing, paste(unique(range(numbers)), collapse = " to "))
  stats::setNames(tasks, vapply(tasks, name, ""))
}

# The tasks' values, or an error that names those without one.
collect <- function(results, job) {
  failed <- which(!vapply(results, function(x) identical(names(x), "value"), logical(1)))
  if (length(failed) > 0) {
    first <- results[[failed[1]]]
    cause <- if (inherits(first, "condition")) conditionMessage(first) else first$failure
    stop_mixcom(
      c(
        "{job$task} failed: no result came for {names(failed)}.",
        x = if (is.null(cause)) "The worker returned nothing." else "{cause}"
      ),
      job$call, "mixcom_error_worker"
    )
  }
  lapply(results, `[[`, "value")
}
