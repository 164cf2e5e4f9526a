weights_file <- function(name) testthat::test_path("fixtures", "weights", name)
fit_quietly <- function(...) suppressMessages(mixcom(..., seed = 1))

# Correlations of `k` modules of `size` genes, which have `rho` within, and of some `others`.
coexpression <- function(k, size, samples, rho = 0.5, others = 0, seed = 1) {
  withr::local_seed(seed)
  noise <- function(columns) matrix(stats::rnorm(samples * columns), samples)
  signal <- sqrt(rho) * noise(k)[, rep(seq_len(k), each = size)] + sqrt(1 - rho) * noise(k * size)
  stats::cor(cbind(signal, noise(others)))
}

# Pairs among four groups, with weights from 0 to 1 that are larger inside a group by `shift`
# standard deviations. A sparse table has a pair inside a group `odds` times as often as another.
planted_weights <- function(is_complete, is_two_mode, seed, shift = 2, odds = 8, n = 120) {
  withr::local_seed(seed)
  pairs <- expand.grid(from = seq_len(n), to = seq_len(n))
  is_across <- pairs$from <= n / 2 & pairs$to > n / 2
  pairs <- pairs[if (is_two_mode) is_across else pairs$from < pairs$to, ]
  is_inside <- pairs$from %% 4 == pairs$to %% 4
  pairs$weight <- stats::pnorm(stats::rnorm(nrow(pairs), shift * is_inside), shift / 2, 2)
  chance <- ifelse(is_inside, odds, 1)
  is_listed <- is_complete | stats::runif(nrow(pairs)) < chance / sum(chance) * 7 * n
  pairs[1:2] <- lapply(pairs[1:2], function(at) paste0("v", at))
  pairs[is_listed, ]
}

monotone_maps <- list(
  same = identity, power = function(w) w^8, root = function(w) w^0.1, log = log,
  shift = function(w) w + 50, scale = function(w) 1e4 * w, distance = function(w) 1 - w,
  evalue = function(w) 10^(-60 * w), skewed = function(w) exp(3 * stats::qnorm(w)),
  centred = stats::qnorm
)

skewed_laws <- list(
  lognormal = function(n) stats::rlnorm(n, 0, 1.5),
  beta = function(n) stats::rbeta(n, 0.3, 3) + 1e-9,
  pareto = function(n) ceiling(1 / stats::runif(n))
)

# A node in no module is a group of its own.
groups_nmi <- function(x, ...) {
  main <- mixcom_memberships(suppressMessages(mixcom(x, ..., seed = 1)), overlap = FALSE)
  found <- ifelse(is.na(main$module), main$node, main$module)
  joint <- proportions(table(found, as.integer(sub("v", "", main$node)) %% 4))
  entropy <- function(p) -sum(p[p > 0] * log(p[p > 0]))
  2 - 2 * entropy(joint) / (entropy(rowSums(joint)) + entropy(colSums(joint)))
}

# The better of the links alone, and of the pairs whose `given` weights are likelier inside a group.
manual_nmi <- function(pairs, given = NULL) {
  strong <- if (!is.null(given)) groups_nmi(pairs[given > 0.55, 1:2])
  max(groups_nmi(pairs[1:2]), strong)
}
