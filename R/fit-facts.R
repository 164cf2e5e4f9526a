# What other code asks of a fit, whichever its model.

# The weight of each node's links, strays too.
node_links <- function(fit) {
  Matrix::rowSums(fit$links) + unname(fit[["strays"]] %||% 0)
}

# The share of the runs that have each module. It is NA unless the fit is a consensus.
module_support <- function(fit) {
  fit[["support"]] %||% rep(NA_real_, fit$k)
}

final_loglik <- function(fit) {
  fit$trace$loglik[nrow(fit$trace)]
}

check_has_modules <- function(fit, purpose, call) {
  if (fit$k == 0) {
    stop_mixcom("The fit found no module, so there is none to {purpose}.", call)
  }
}
