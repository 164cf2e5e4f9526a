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

# For each module, the share of its links that are positive. NULL unless links have signs.
sign_balance <- function(fit) {
  scores <- fit$network[["scores"]]
  if (is.null(scores)) {
    return(NULL)
  }
  links <- link_modules(fit, FALSE, NULL)
  is_positive <- table_at(fit$network, scores, links) > 0
  as.vector(tapply(is_positive, factor(links$module, seq_len(fit$k)), mean, na.rm = TRUE))
}
