# The paper's equations, written plainly with dense matrices. They share no code with the package.

dense_theta <- function(fit) {
  lapply(coef(fit), as.matrix)
}

expected_links <- function(theta) {
  theta$row %*% t(theta$col)
}

# The log of eq. 11.
reference_loglik <- function(adjacency, theta) {
  a <- as.matrix(adjacency)
  lambda <- expected_links(theta)
  sum(a[a > 0] * log(lambda[a > 0])) - sum(lambda) - sum(lgamma(a + 1))
}

# Eq. 13 times A, summed over each row and over each column.
reference_counts <- function(adjacency, theta) {
  a <- as.matrix(adjacency)
  ratio <- ifelse(a > 0, a / expected_links(theta), 0)
  list(row = theta$row * (ratio %*% theta$col), col = theta$col * (t(ratio) %*% theta$row))
}

shared_names <- function(network) {
  if (network$type == "bipartite") {
    return(character())
  }
  intersect(rownames(network$adjacency), colnames(network$adjacency))
}

# The right-hand sides of eq. 14 and 15.
reference_update <- function(network, theta) {
  counts <- reference_counts(network$adjacency, theta)
  rows <- colSums(theta$row)
  cols <- colSums(theta$col)
  update <- list(row = sweep(counts$row, 2, cols, "/"), col = sweep(counts$col, 2, rows, "/"))
  for (node in shared_names(network)) {
    tied <- (counts$row[node, ] + counts$col[node, ]) / (rows + cols)
    update$row[node, ] <- tied
    update$col[node, ] <- tied
  }
  update
}

# The left-hand sides of the membership criteria in section 2.3, as a nodes x modules matrix.
reference_links <- function(network, theta) {
  shared <- shared_names(network)
  a <- as.matrix(network$adjacency)
  as_row <- reference_counts(a, theta)$row
  if (!network$directed) {
    a[shared, shared] <- 0
  }
  as_col <- reference_counts(a, theta)$col
  as_row[shared, ] <- as_row[shared, ] + as_col[shared, ]
  rbind(as_row, as_col[setdiff(colnames(a), shared), , drop = FALSE])
}
