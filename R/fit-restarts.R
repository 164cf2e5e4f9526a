# Restarts, together in the engine or apart on workers.

# The engine's best result. With workers, each runs a stretch of the restarts.
best_restart <- function(network, options, job) {
  # The paper's method scores its starts only if there are two to compare.
  most <- options$restarts %/% if (options$method == "paper") 2 else 1
  if (is.null(job$param) || most < 2) {
    return(engine_fit(network, options, job))
  }
  parts <- min(most, max(2, BiocParallel::bpnworkers(job$param)))
  numbers <- seq_len(options$restarts)
  tasks <- split(numbers, ceiling(numbers * parts / options$restarts))
  names(tasks) <- vapply(
    tasks, function(x) paste("restart", paste(unique(range(x)), collapse = " to ")), ""
  )
  results <- run_tasks(tasks, fit_restarts, network, options, job = job)
  results[[which.max(vapply(results, `[[`, 0, "score"))]]
}

fit_restarts <- function(numbers, network, options, job) {
  options[c("first_restart", "restarts")] <- list(numbers[1] - 1, length(numbers))
  engine_fit(network, options, job)
}
