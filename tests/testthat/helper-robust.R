# The robust model of vignette("models"), written plainly with dense nodes x nodes matrices. It
# shares no code with the package.

# For the nodes with a link to another: each pair's `findings`, and the `cells` measured of it.
reference_pairs <- function(network, evidence) {
  n <- nrow(network$nodes)
  spread <- function(matrix) {
    full <- unname(as.matrix(matrix))[network$nodes$row, network$nodes$col]
    replace(full, is.na(full) | diag(n) == 1, 0)
  }
  a <- spread(network$adjacency)
  possible <- spread(array(1, dim(network$adjacency)))
  measured <- possible - if (is.null(network$unmeasured)) 0 else spread(network$unmeasured)
  is_shared <- possible + t(possible) == 2
  is_summed <- evidence == "counts" && network$directed
  w <- if (is_summed) a + t(a) else pmax(a, t(a))
  both <- if (is_summed) 2 else sum(w[is_shared] > 0) / sum(a[is_shared] > 0)
  both <- if (is.nan(both)) 1 + network$directed else both
  worth <- function(cells) (cells + t(cells)) * ifelse(is_shared, both / 2, 1)
  kept <- rowSums(w) > 0
  w <- w[kept, kept]
  findings <- switch(evidence,
    presence = (w > 0) + 0,
    confidence = pmin(w / mean(w[w > 0]), 1)^2,
    counts = reference_clumps(w, worth(possible)[kept, kept])
  )
  list(
    kept = kept, findings = findings, cells = worth(measured)[kept, kept],
    unit = if (evidence == "counts") sum(w) / sum(findings) else 1
  )
}

reference_clumps <- function(w, cells) {
  mu <- cells * outer(rowSums(w), rowSums(w))
  mu <- mu * sum(w) / sum(mu)
  lightest <- min(w[w > 0])
  clump <- max(sum((w - mu)^2) / sum(w), sum((w - mu)^3) / sum((w - mu)^2), lightest)
  (w > 0) * (w / clump + pmax(1 - w / clump, 0) * exp(-mu / lightest))
}

# The nodes that count towards a discount: those on a triangle or, with no shared node, on two
# links, and those in a component of up to eight.
reference_knit <- function(findings, role) {
  a <- findings > 0
  parts <- igraph::components(igraph::graph_from_adjacency_matrix(a + 0))
  parts$csize[parts$membership] <= 8 |
    if (any(role == "both")) rowSums(a * (a %*% a)) > 0 else rowSums(a) > 1
}

# The price of a nodes x modules matrix of 0 and 1.
reference_price <- function(is_in, role, is_knit, rebate, is_even) {
  k <- ncol(is_in)
  own <- rowSums(is_in)
  sizes <- colSums(is_in)
  counts <- sum(lfactorial(table(role))) - sum(lfactorial(table(role, own)))
  if (k == 0) {
    return(counts)
  }
  naming <- if (is_even) {
    sum(own) * log(k)
  } else {
    lchoose(sum(own) - 1, k - 1) + lfactorial(sum(own)) - sum(lfactorial(sizes)) +
      1.5 * sum(log(pmax(sizes, 2) / 2))
  }
  counts + naming - sum(own * log(k) - lchoose(k, own)) - lfactorial(k) -
    rebate * sum(colSums(is_in & is_knit) >= 3)
}

# The expected log prior and the entropy of the posteriors. The background is the last column.
reference_prior <- function(mean, shape, degree, role, priors) {
  own <- rowSums(mean > 0) - 1
  total <- 0
  for (z in seq_len(ncol(mean))) {
    i <- which(mean[, z] > 0)
    is_module <- z < ncol(mean)
    kind <- if (is_module) "member" else ifelse(own[i] == 0, "outsider", "stray")
    prior <- priors[match(paste(kind, role[i]), paste(priors$kind, priors$role)), ]
    a <- prior$shape
    rate <- prior$rate * (if (is_module) own[i] else 1) / degree[i]
    s <- shape[i, z]
    log_theta <- digamma(s) + log(mean[i, z] / s)
    entropy <- s + log(mean[i, z] / s) + lgamma(s) + (1 - s) * digamma(s)
    total <- total + sum(a * log(rate) - lgamma(a) + (a - 1) * log_theta + entropy) +
      lgamma(1 + sum(a)) - (1 + sum(a)) * log(1 + sum(rate * mean[i, z]))
  }
  total
}

reference_robust <- function(fit) {
  pairs <- reference_pairs(fit$network, fit$evidence)
  role <- fit$network$nodes$role[pairs$kept]
  mean <- cbind(as.matrix(fit$theta), fit$background)[pairs$kept, , drop = FALSE] / sqrt(pairs$unit)
  shape <- as.matrix(fit$posterior$shapes)[pairs$kept, , drop = FALSE]
  geometric <- mean
  geometric[mean > 0] <- (mean * exp(digamma(pmax(shape, 0.1))) / shape)[mean > 0]
  is_link <- pairs$findings > 0
  w <- pairs$findings[is_link]
  parents <- as.matrix(fit[["parents"]] %||% matrix(0, nrow(fit$theta)))[pairs$kept, , drop = FALSE]
  rates <- function(theta) pairs$cells * (tcrossprod(theta) + tcrossprod(parents) / pairs$unit)
  of_links <- function(theta) {
    rate <- rates(theta)[is_link]
    sum(w * log(if (fit$evidence == "counts") rate else expm1(rate))) / 2
  }
  total_rate <- sum(rates(mean)) / 2
  prior <- reference_prior(mean, shape, rowSums(pairs$findings), role, fit$posterior$priors)
  is_in <- mean[, seq_len(fit$k), drop = FALSE] > 0
  price <- reference_price(
    is_in, role, reference_knit(pairs$findings, role), fit$posterior$rebate,
    isTRUE(fit$posterior$is_even)
  )
  innermost <- apply(cbind(TRUE, parents > 0), 1, function(is) {
    min(c(nrow(parents), colSums(parents > 0))[is])
  })
  price <- price + sum(fit$posterior[["parents_length"]]) +
    sum(log(nrow(parents) / innermost)[rowSums(is_in) == 0])
  list(
    objective = of_links(geometric) - total_rate + prior - price,
    loglik = of_links(mean) - total_rate - (fit$evidence == "counts") * sum(lgamma(w + 1)) / 2,
    pairs = sum(pairs$cells > 0) / 2
  )
}

objective_of <- function(fit) {
  fit$trace$objective[nrow(fit$trace)]
}

# Three modules among stray links, with weights up to 1, loops, a node that has only a loop, an
# isolated one and, if asked, unmeasured pairs. Not from the package's generator.
noisy_matrix <- function(type, directed, seed, unmeasured = FALSE, n = 90) {
  withr::local_seed(seed)
  group <- rep_len(1:3, n)
  chance <- ifelse(outer(group, group, "=="), 0.6, 0.04)
  a <- matrix(stats::rbinom(n^2, 1, chance) * stats::runif(n^2, 0.3, 1), n, n)
  if (unmeasured) a[sample(n^2, n^2 / 20)] <- NA
  lone <- n / 2 + 0:1
  a[lone, ] <- a[, lone] <- 0
  a[lone[1], lone[1]] <- 1
  if (!directed) {
    a[lower.tri(a)] <- t(a)[lower.tri(a)]
  }
  dimnames(a) <- rep(list(paste0("v", seq_len(n))), 2)
  switch(type,
    unipartite = a,
    bipartite = a[seq_len(n / 2), -seq_len(n / 2)],
    mixture = a[seq_len(2 * n / 3), -seq_len(n / 3)]
  )
}

for_each_noisy <- function(check, seed = 1, unmeasured = FALSE) {
  for (type in c("unipartite", "bipartite", "mixture")) {
    for (directed in c(TRUE, FALSE)) {
      check(mixcom_network(noisy_matrix(type, directed, seed, unmeasured), directed = directed))
    }
  }
}

# A network with nothing to find.
random_edges <- function(n, degree, seed, power_law = FALSE) {
  withr::local_seed(seed)
  draw <- function() sample(n, n * degree / 2, TRUE, if (power_law) seq_len(n)^-0.7)
  unique(data.frame(from = paste0("v", draw()), to = paste0("v", draw())))
}
