# The border with Rust. Labels stay on this side; failures come back as values.

engine_fit <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__fit, engine_network(network), options, job), job)
}

engine_robust <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__fit_robust, engine_network(network), options, job), job)
}

engine_soft <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__fit_soft, engine_network(network), options, job), job)
}

engine_draw_soft <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__draw_soft, engine_network(network), options, job), job)
}

engine_runs <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__runs, engine_network(network), options, job), job)
}

engine_vote <- function(options, job) {
  run_engine(function(job) .Call(wrap__vote, options, job), job)
}

engine_agreements <- function(options, job) {
  run_engine(function(job) .Call(wrap__agreements, options, job), job)
}

engine_survey_cuts <- function(weights, cuts, job) {
  run_engine(function(job) .Call(wrap__survey_cuts, weights, cuts, job), job)
}

engine_survey_face_value <- function(network, options, job) {
  survey <- function(job) .Call(wrap__survey_face_value, engine_network(network), options, job)
  run_engine(survey, job)
}

engine_cut_links <- function(weights, cut, job) {
  run_engine(function(job) .Call(wrap__cut_links, weights, cut), job)
}

engine_nearest_in_table <- function(weights, options, job) {
  run_engine(function(job) .Call(wrap__nearest_in_table, weights, options), job)
}

engine_nearest_profiles <- function(options, job) {
  run_engine(function(job) .Call(wrap__nearest_profiles, options, job), job)
}

engine_place_genes <- function(options, job) {
  run_engine(function(job) .Call(wrap__place_genes, options, job), job)
}

engine_screen <- function(options, job) {
  run_engine(function(job) .Call(wrap__fit_screen, options, job), job)
}

engine_expected_scores <- function(options, job) {
  run_engine(function(job) .Call(wrap__expected_scores, options, job), job)
}

engine_held_out <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__held_out, engine_network(network), options, job), job)
}

engine_links <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__links, engine_network(network), options, job), job)
}

engine_refine <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__refine, engine_network(network), options, job), job)
}

engine_predict <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__predict, engine_network(network), options, job), job)
}

engine_left_out <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__left_out, engine_network(network), options, job), job)
}

engine_tails <- function(options, job) {
  run_engine(function(job) .Call(wrap__tails, options, job), job)
}

engine_generate <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__generate, engine_network(network), options, job), job)
}

engine_lfr <- function(options, job) {
  run_engine(function(job) .Call(wrap__lfr, options, job), job)
}

engine_rewire <- function(network, options, job) {
  run_engine(function(job) .Call(wrap__rewire, engine_network(network), options, job), job)
}

engine_matching <- function(options, job) {
  run_engine(function(job) .Call(wrap__matching, options, job), job)
}

engine_merges <- function(options, job) {
  run_engine(function(job) .Call(wrap__merges, options, job), job)
}

engine_triangles <- function(options, job) {
  run_engine(function(job) .Call(wrap__triangles, options, job), job)
}

engine_split <- function(options, job) {
  run_engine(function(job) .Call(wrap__split_text, options, job), job)
}

engine_room <- function(bytes, job) {
  run_engine(function(job) .Call(wrap__room, list(bytes = bytes), job), job)
}

# How to run: `verbose = NULL` shows progress only to someone who is watching.
new_job <- function(task, call, threads = NULL, verbose = NULL, param = NULL) {
  threads <- threads %||% getOption("mixcom.threads", 2)
  memory <- getOption("mixcom.max_memory", Inf)
  if (!identical(memory, Inf)) {
    memory <- check_number(memory, 0, arg = "mixcom.max_memory", call = call)
  }
  verbose <- verbose %||% (rlang::is_interactive() || isatty(stderr()))
  list(
    task = task,
    call = call,
    threads = check_count(threads, call = call),
    memory = memory,
    verbose = check_flag(verbose, call = call),
    param = check_bpparam(param, call)
  )
}

# On Linux the engine asks by itself, and knows of cgroups.
free_memory <- function() {
  is_asked <- !dir.exists("/proc/self") && requireNamespace("ps", quietly = TRUE)
  if (is_asked) tryCatch(ps::ps_system_memory()$avail, error = function(error) Inf) else Inf
}

run_engine <- function(start, job) {
  show <- if (job$verbose) progress_bar(job$task, current_env()) else function(...) NULL
  caught <- NULL
  keep <- function(condition) caught <<- condition
  job$watch <- function(progress, passes) {
    # Sys.sleep() is where R notices Ctrl-C and time limits.
    tryCatch(c(Sys.sleep(0), show(progress, passes)), interrupt = keep, error = keep)
    is.null(caught)
  }
  last_error <- geterrmessage()
  answer <- start(replace(job, "memory", min(job$memory, free_memory())))
  if (inherits(caught, "error")) {
    stop(caught)
  }
  is_stopped <- identical(answer$failure, "interrupt")
  # A time limit that falls just outside the handlers leaves only its message.
  if (is_stopped && is.null(caught) && is_time_limit(setdiff(geterrmessage(), last_error))) {
    stop_mixcom("{trimws(geterrmessage())}", job$call)
  }
  if (!is.null(caught) || is_stopped) {
    rlang::interrupt()
  }
  answer$value %||% stop_engine(answer$failure, answer$detail, job)
}

# Errors that were caught leave their messages too, as cli's do where there is no terminal.
is_time_limit <- function(message) {
  limits <- sprintf("reached %s time limit", c("elapsed", "CPU", "session elapsed", "session CPU"))
  any(unlist(lapply(gettext(limits, domain = "R"), grepl, message, fixed = TRUE)))
}

# A function that draws the bar, which appears only if the job lasts.
progress_bar <- function(task, frame) {
  id <- NULL
  function(progress, passes) {
    id <<- id %||% cli::cli_progress_bar(
      task,
      total = 1001, .envir = frame,
      format = "{cli::pb_name}{cli::pb_bar} {cli::pb_percent} {cli::pb_status} [{cli::pb_elapsed}]"
    )
    status <- if (passes > 0) paste(big_number(passes), "passes") else ""
    cli::cli_progress_update(set = 1000 * progress, status = status, id = id, .envir = frame)
  }
}

stop_engine <- function(failure, detail, job) {
  switch(failure,
    memory = stop_mixcom(
      c(
        "{job$task} would need about {format_bytes(detail)} of memory, more than is available.",
        i = job$remedy,
        i = if (is.finite(job$memory)) "`mixcom.max_memory` allows {format_bytes(job$memory)}."
      ),
      job$call, "mixcom_error_memory"
    ),
    refusal = stop_mixcom("{job$task} is not possible: {detail}.", job$call),
    stop_mixcom(c("{job$task} failed: {detail}.", i = "This is a bug in mixcom."), job$call)
  )
}

format_bytes <- function(bytes) {
  format(structure(bytes, class = "object_size"), units = "auto", standard = "SI")
}
