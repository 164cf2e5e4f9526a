# Signed scores. A network keeps them in `scores`, by its nodes' names, and never in `adjacency`.

# Whether these numbers are scores, given the option `signed`.
are_scores <- function(values, how) {
  isTRUE(how$signed) || (identical(how$signed, NA) && any(values < 0, na.rm = TRUE))
}

has_scores <- function(matrix, how) {
  if (isFALSE(how$signed) || !is.null(how$weights)) {
    return(FALSE)
  }
  values <- if (methods::is(matrix, "Matrix")) as_sparse(matrix, "x", how$call)@x else matrix
  is.numeric(values) && are_scores(values, how)
}

check_signed <- function(signed, call) {
  if (identical(signed, NA)) NA else check_flag(signed %||% FALSE, "signed", call)
}

# A screen's design is a network too, with a link for each pair that has a score.
screen_from_matrix <- function(scores, how) {
  is_sparse <- is.na(how$signed) && Matrix::nnzero(scores, TRUE) < prod(dim(scores)) / 2
  if (is_sparse) {
    return(signed_from_matrix(scores, how))
  }
  check_size(0, prod(dim(scores)), how$call)
  check_screen_room(dim(scores), new_job("Reading", how$call))
  scores <- unclass(as.matrix(scores))
  is_measured <- !is.na(scores)
  if (!any(is_measured)) {
    stop_mixcom("The screen has no scores: every cell is `NA`.", how$call)
  }
  how$signed <- FALSE
  labels <- matrix_labels(dim(scores), dimnames(scores), how)
  design <- as_sparse(is_measured, "x", how$call)
  table <- design
  table@x <- as.double(scores[is_measured])
  table@Dimnames <- labels[1:2]
  design@Dimnames <- labels[1:2]
  # A pair's two cells need not agree, so the design has no direction to check.
  how$directed <- TRUE
  tie <- attr(labels, "tie")
  with_scores(with_sides(new_network(design, tie, TRUE), tie, how), table, TRUE, how)
}

# Where most cells are 0, those are no links, and not scores.
signed_from_matrix <- function(x, how) {
  how$signed <- FALSE
  signs <- as_sparse(x, "x", how$call)
  signs@Dimnames <- dimnames(x) %||% list(NULL, NULL)
  design <- signs
  design@x <- abs(sign(signs@x))
  network <- network_from_matrix(design, how)
  signs@Dimnames <- matrix_labels(dim(signs), dimnames(signs), how)[1:2]
  signs@x[is.na(signs@x)] <- 0
  with_scores(network, Matrix::drop0(signs), TRUE, how)
}

screen_from_links <- function(from, to, scores, how, vertices) {
  how$signed <- FALSE
  design <- network_from_links(from, to, as.double(!is.na(scores)), how, vertices)
  design$adjacency@x[] <- 1
  with_scores(design, listed_scores(from, to, scores, how), TRUE, how)
}

listed_scores <- function(from, to, scores, how) {
  table <- link_table(from, to, scores, mean)
  repeats <- sum(!is.na(scores)) - length(table@x)
  if (repeats > 0) {
    how$note(
      "Where a pair is listed again (", counted(repeats, "line"), "), it has the mean score."
    )
  }
  if (anyNA(scores)) {
    how$note("Taken as unmeasured: ", counted(sum(is.na(scores)), "line"), " without a score.")
  }
  table
}

# `signed` marks a network whose scores are all that it has, so that no model takes its design for
# its links.
with_scores <- function(network, table, signed, how) {
  network$scores <- table
  if (signed) {
    network$signed <- TRUE
    network$format_version <- third_format
    check_finite_scores(table, how$call)
  }
  network
}

check_finite_scores <- function(table, call) {
  at <- which(is.infinite(table@x))[1]
  if (!is.na(at)) {
    stop_mixcom(
      c(
        "Scores must be finite, but the one {describe_cell(table, at)} is {table@x[at]}.",
        i = "Make it `NA` if it is no measurement, or else a large number."
      ),
      call
    )
  }
}

# Whether a network is signed, with scores for so many pairs that it is surely no sparse one.
may_be_screen <- function(network) {
  isTRUE(network[["signed"]]) && length(network$scores@x) > prod(dim(network$scores)) / 3
}

check_unsigned <- function(network, call) {
  if (isTRUE(network[["signed"]])) {
    stop_mixcom(
      c(
        "The network holds signed scores, and weights must not be negative.",
        i = "For the signed scores of a screen, use {.fn mixcom} with no {.arg evidence}."
      ),
      call
    )
  }
}
