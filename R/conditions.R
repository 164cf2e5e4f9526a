# Messages are cli templates. A user's text enters only as an interpolated value, which cli never
# reads as a template again, so `%` and `{` in a label stay as they are.

stop_mixcom <- function(message, call, class = NULL, parent = NULL, .envir = parent.frame()) {
  cli::cli_abort(
    message,
    class = c(class, "mixcom_error"), call = call, parent = parent, .envir = .envir
  )
}

warn_mixcom <- function(message, call, class = NULL, .envir = parent.frame()) {
  cli::cli_warn(
    message,
    class = c(class, "mixcom_warning"), call = rlang::error_call(call), .envir = .envir
  )
}

inform_mixcom <- function(message, .envir = parent.frame()) {
  cli::cli_inform(message, class = "mixcom_message", .envir = .envir)
}

inform_text <- function(text) {
  inform_mixcom("{text}")
}

# `given` says of each option whether the user set it. `when` is ours, so it is a template.
warn_ignored <- function(given, when, call) {
  if (any(given)) {
    warn_mixcom(
      paste0("{.arg {names(which(given))}} {?is/are} ignored ", when, "."), call,
      "mixcom_warning_ignored"
    )
  }
}

# Runs another of the package's functions, so that its errors name the user's own call.
with_call <- function(code, call) {
  withCallingHandlers(code, mixcom_error = function(error) {
    error$call <- rlang::error_call(call)
    stop(error)
  })
}

# A value as a message should name it.
describe <- function(x) {
  if (is.null(x)) {
    "`NULL`"
  } else if (is.atomic(x) && length(x) == 1 && !is.object(x)) {
    if (is.character(x)) encodeString(clipped(x), quote = "\"") else format(x, digits = 15)
  } else {
    sprintf("an object of class <%s> and length %s", class(x)[1], big_number(length(x)))
  }
}

# A damaged file can make a label of any length.
clipped <- function(text) {
  is_long <- which(nchar(text, "bytes") > 1000 & validUTF8(text))
  replace(text, is_long, paste0(substr(text[is_long], 1, 200), "..."))
}

capitalised <- function(text) {
  sub("^(.)", "\\U\\1", text, perl = TRUE)
}

big_number <- function(x) {
  format(x, big.mark = ",", scientific = FALSE, trim = TRUE)
}

# "1 link", "26,070 links".
counted <- function(n, noun) {
  paste0(big_number(n), " ", noun, if (n != 1) "s")
}
