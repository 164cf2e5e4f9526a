# One check for each kind of argument. Each reports the user's call, and returns the value to use.

check_number <- function(x, min = -Inf, max = Inf, whole = FALSE,
                         arg = caller_arg(x), call = caller_env()) {
  is_number <- is.numeric(x) && length(x) == 1 && is.finite(x)
  if (!is_number || any(x < min, x > max, whole && x != round(x))) {
    stop_mixcom("{.arg {arg}} must be {describe_range(min, max, whole)}, not {describe(x)}.", call)
  }
  as.vector(x, "double")
}

describe_range <- function(min, max, whole) {
  range <- if (is.finite(max)) c("from", big_number(min), "to") else "of at least"
  limit <- big_number(if (is.finite(max)) max else min)
  paste(c("a", if (whole) "whole", "number", range, limit), collapse = " ")
}

check_count <- function(x, min = 1, arg = caller_arg(x), call = caller_env()) {
  force(arg)
  check_number(x, min, whole = TRUE, arg = arg, call = call)
  as.integer(check_number(x, min, .Machine$integer.max, whole = TRUE, arg = arg, call = call))
}

check_flag <- function(x, arg = caller_arg(x), call = caller_env()) {
  if (!rlang::is_bool(x)) {
    stop_mixcom("{.arg {arg}} must be `TRUE` or `FALSE`, not {describe(x)}.", call)
  }
  as.vector(x)
}

check_choice <- function(x, choices, arg = caller_arg(x), call = caller_env()) {
  if (!rlang::is_string(x) || !x %in% choices) {
    stop_mixcom("{.arg {arg}} must be {.or {.val {choices}}}, not {describe(x)}.", call)
  }
  as.vector(x)
}

check_string <- function(x, arg = caller_arg(x), call = caller_env()) {
  if (!rlang::is_string(x) || !nzchar(x)) {
    stop_mixcom("{.arg {arg}} must be one string, not {describe(x)}.", call)
  }
  as.vector(x)
}

# BiocManager installs from CRAN too.
check_installed <- function(packages, purpose, call) {
  absent <- packages[!suppressMessages(vapply(packages, rlang::is_installed, logical(1)))]
  if (length(absent) > 0) {
    stop_mixcom(
      c(
        "To {purpose}, mixcom needs {.pkg {absent}}.",
        i = "Install with {.code BiocManager::install({deparse(absent)})}."
      ),
      call
    )
  }
}

# Without a seed, one is drawn from R's generator, so that set.seed() works.
check_seed <- function(seed, call = caller_env()) {
  if (is.null(seed)) {
    return(as.double(sample.int(.Machine$integer.max, 1)))
  }
  check_number(seed, -.Machine$integer.max, .Machine$integer.max, whole = TRUE, call = call)
}

# Runs `code` with R's generator seeded, and leaves the generator as it was.
with_seed <- function(seed, code) {
  withr::with_seed(seed, code, "Mersenne-Twister", "Inversion", "Rejection")
}

# Only the `known` options may be in the dots. A near miss of any argument gets a suggestion.
check_dots <- function(dots, known = character(), call = caller_env()) {
  given <- rlang::names2(dots)
  if (any(given == "")) {
    stop_mixcom("Options must be named, but {describe(dots[given == ''][[1]])} has no name.", call)
  }
  if (anyDuplicated(given)) {
    stop_mixcom("The option {.arg {given[anyDuplicated(given)]}} is given twice.", call)
  }
  unknown <- setdiff(given, known)
  if (length(unknown) > 0) {
    offered <- setdiff(c(known, names(formals(rlang::frame_fn(call)))), c("x", "..."))
    distance <- utils::adist(unknown[1], offered, ignore.case = TRUE)
    near <- offered[distance < min(3, nchar(unknown[1]) / 2) | startsWith(offered, unknown[1])]
    stop_mixcom(
      c(
        "Unknown option {.arg {unknown[1]}}.",
        i = if (length(near) > 0) "Did you mean {.arg {near[1]}}?"
      ),
      call
    )
  }
  dots
}

# Use the fit that this returns: one from an earlier version has been given its class and its
# reading.
check_fit <- function(x, arg = caller_arg(x), call = caller_env()) {
  if (!inherits(x, "mixcom_fit")) {
    stop_mixcom("{.arg {arg}} must be a result of {.fn mixcom_fit}, not {describe(x)}.", call)
  }
  with_reading(with_kind(check_format(x, arg, call)))
}

check_format <- function(x, arg, call) {
  if (!isTRUE(x$format_version <= format_version)) {
    stop_mixcom(
      c("{.arg {arg}} was not made by this or an earlier version of mixcom.", i = "Update mixcom."),
      call
    )
  }
  x
}
