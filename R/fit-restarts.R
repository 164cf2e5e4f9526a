# Restarts, together in the engine or apart on workers.

# The best result of `engine`, one of the engine_*() functions.
# With workers, each runs a stretch of the restarts.
best_restart <- function(engine, network, options, job) {
  # The paper's method scores its starts only if there are two to compare.
  most <- options$restarts %/% if (options$method == "paper") 2 else 1
  if (is.null(job$param) || most < 2) {
    return(engine(network, options, job))
  }
  tasks <- stretches(options$restarts, job$param, "restart", most)
  results <- run_tasks(tasks, fit_restarts, engine, network, options, job = job)
  results[[which.max(vapply(results, `[[`, 0, "score"))]]
}

# Only the search makes random moves after its start.
restarts_from_init <- function(options, call) {
  if (options$restarts > 1 && options$method == "search") {
    inform_mixcom("All {.arg restarts} begin at {.arg init}, and differ only in their later moves.")
  } else if (options$restarts > 1) {
    warn_ignored(c(restarts = TRUE), "with {.arg init}, unless the method is \"search\"", call)
    options$restarts <- 1L
  }
  options
}

fit_restarts <- function(numbers, engine, network, options, job) {
  options[c("first_restart", "restarts")] <- list(numbers[1] - 1, length(numbers))
  engine(network, options, job)
}
