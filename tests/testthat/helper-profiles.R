# Genes x samples on a log scale: `k` modules of `size` genes, which have `rho` within, and some
# `others`. Genes have levels and spreads of their own.
planted_profiles <- function(k, size, samples, rho = 0.5, others = 0, seed = 1) {
  withr::local_seed(seed)
  noise <- function(rows) matrix(stats::rnorm(rows * samples), rows, samples)
  own <- noise(k)[rep(seq_len(k), each = size), , drop = FALSE]
  x <- rbind(sqrt(rho) * own + sqrt(1 - rho) * noise(k * size), noise(others))
  x <- stats::runif(nrow(x), 5, 11) + x * stats::runif(nrow(x), 0.5, 1.2)
  dimnames(x) <- list(paste0("g", seq_len(nrow(x))), paste0("s", seq_len(samples)))
  x
}

# The pair F of a fit's modules and the first `k` of `size` genes each.
planted_f <- function(fit, k, size) {
  truth <- data.frame(node = paste0("g", seq_len(k * size)), module = rep(seq_len(k), each = size))
  pair_agreement(mixcom_memberships(fit), truth)
}

# Independent genes, in the forms that make chance correlations large.
profile_noises <- function(genes, seed) {
  withr::local_seed(seed)
  table <- function(values, samples = 60) matrix(values(genes * samples), genes)
  levels <- function(sd) stats::rlnorm(genes, -1, sd)
  depths <- stats::rlnorm(200, 0, 0.7)
  list(
    unlogged = table(stats::rlnorm), six = table(stats::rnorm, 6), ten = table(stats::rnorm, 10),
    shares = proportions(levels(2) * table(stats::rlnorm), 2),
    sparse = table(function(n) stats::rpois(n, levels(1) / 4)),
    depths = table(function(n) stats::rpois(n, levels(1.5) %o% depths), 200),
    noisy_sample = cbind(table(stats::rnorm), stats::rnorm(genes, 0, 10)),
    shifted_sample = cbind(table(stats::rnorm), stats::rnorm(genes, 6))
  )
}

placed_share <- function(fit) {
  length(unique(mixcom_memberships(fit)$node)) / nrow(fit$network$nodes)
}
