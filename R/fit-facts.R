# What other code asks of a fit, whichever its model.

# A fit of format 1 may have no `model`.
is_robust <- function(fit) {
  identical(fit[["model"]], "robust")
}

# A robust fit to signed scores. It has no `theta`, and its pairs of `similar` genes stand for
# links.
is_screen <- function(fit) {
  identical(fit[["evidence"]], "scores")
}

# A result of mixcom_coarsen(). Its `theta` is still that of the modules that it has `merged`.
is_coarse <- function(fit) {
  !is.null(fit[["merged"]])
}

# The nodes x modules table whose products are the rates. A background is its last column.
rate_table <- function(fit) {
  if (is_robust(fit)) cbind(fit$theta, unname(fit$background)) else fit$theta
}

# The weight of each node's links, strays too.
node_links <- function(fit) {
  Matrix::rowSums(fit$links) + unname(fit[["strays"]] %||% 0)
}

# Whether a fit's rates are numbers of links, and not only the chance of one.
has_counts <- function(fit) {
  !is_robust(fit) || fit$evidence == "counts"
}

has_direction <- function(fit) {
  fit$network$directed && !is_screen(fit)
}

final_loglik <- function(fit) {
  fit$trace$loglik[nrow(fit$trace)]
}

check_has_modules <- function(fit, purpose, call) {
  if (fit$k == 0) {
    stop_mixcom("The fit found no module, so there is none to {purpose}.", call)
  }
}
