# A symmetric screen with `k` modules of `size` genes and some `others` in none. A share of the
# pairs of modules have a mean that is not 0, a tenth of the pairs are unmeasured, and the noise is
# `draw`n.
planted_screen <- function(k = 8, size = 8, others = 30, seed = 3, share = 0.5,
                           draw = stats::rnorm) {
  withr::with_seed(seed, {
    module <- c(rep(seq_len(k), size), rep(k + 1, others))
    n <- length(module)
    means <- matrix(0, k + 1, k + 1)
    means[1:k, 1:k] <- sample(c(-3, -2, 2, 3), k^2, TRUE) * (stats::runif(k^2) < share)
    means <- mirrored(means)
    scores <- means[module, module] + draw(n^2)
    scores[stats::runif(n^2) < 0.1] <- NA
  })
  diag(scores) <- NA
  dimnames(scores) <- rep(list(paste0("g", seq_len(n))), 2)
  truth <- data.frame(node = rownames(scores), module)
  list(scores = mirrored(scores), means = means, truth = truth[module <= k, ])
}

mirrored <- function(x) {
  x[lower.tri(x)] <- t(x)[lower.tri(x)]
  x
}

fit_scores <- function(...) {
  suppressMessages(mixcom(...))
}

# The modules as sorted sets, in an order that does not depend on their numbers.
module_sets <- function(x) {
  table <- if (is.data.frame(x)) x else mixcom_memberships(x)
  sort(unname(vapply(split(table$node, table$module), function(x) toString(sort(x)), "")))
}

# A row for each score of a matrix.
long_scores <- function(scores, names = c("query", "array", "score")) {
  stats::setNames(stats::na.omit(as.data.frame(as.table(scores), stringsAsFactors = FALSE)), names)
}

# F over the pairs of genes that share a module.
pair_agreement <- function(found, truth) {
  pairs <- function(...) sum(choose(table(paste(...)), 2))
  both <- merge(found[c("node", "module")], truth, by = "node")
  2 * pairs(both$module.x, both$module.y) / (pairs(found$module) + pairs(truth$module))
}

# Genes x conditions: `k` modules of `size` genes, each with a profile, and `others` with none.
condition_screen <- function(k = 6, size = 15, others = 200, conditions = 20, seed = 1) {
  module <- c(rep(seq_len(k), size), rep(k + 1, others))
  scores <- withr::with_seed(seed, {
    profiles <- rbind(matrix(stats::rnorm(k * conditions, sd = 3), k), 0)
    noise <- stats::rnorm(length(module) * conditions) * exp(stats::rnorm(length(module), sd = 0.3))
    profiles[module, ] + noise
  })
  dimnames(scores) <- list(paste0("g", seq_along(module)), paste0("c", seq_len(conditions)))
  list(scores = scores, truth = data.frame(node = rownames(scores), module)[module <= k, ])
}
