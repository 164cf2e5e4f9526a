#' The map of a screen
#'
#' Gives the mean score within each module of a screen and between each two, and says which of
#' those means differ from 0. In an E-MAP a negative mean suggests parallel pathways, and a positive
#' one a shared pathway.
#'
#' The p-value is for the two modules as wholes. The scores of one gene are not independent, so a
#' block of `n` scores between `a` and `b` genes has the variance
#' `s2 * (1 / n + rho * (1 / a + 1 / b))`. `rho` is the variance of a gene's own effect on a module,
#' relative to the noise, and is estimated from all blocks. `s2` is the block's own variance, moved
#' towards that of its two modules by four degrees of freedom, so one outlier proves nothing. The
#' test is a two-sided t test. It does not allow for a module's genes having been chosen for being
#' alike, so for one that chance put together, with a low `probability`, it is too small.
#'
#' @param fit The result of [mixcom()] for signed scores, on a scale where 0 is no interaction.
#' @param ... Must be empty. `plot()` passes all its options on to `autoplot()`.
#' @param adjust A method of [p.adjust()], applied over all rows.
#' @returns A data frame with a row for each two modules, and for each module with itself.
#' * `module`, `other`: the modules, the lower number first.
#' * `pairs`: the number of pairs of genes that have a score. If it is 0, the rest is `NA`.
#' * `score`, `se`: their mean, and its standard error.
#' * `sign`: `"negative"` or `"positive"`.
#' * `p_value`, `p_adjust`.
#'
#' `plot()` draws it as a heat map, and returns the ggplot invisibly.
#' @seealso `vignette("screens")`
#' @export
#' @examples
#' module <- rep(1:4, each = 10)
#' means <- matrix(c(2, -2, 0, 0, -2, 0, 0, 2, 0, 0, 2, -2, 0, 2, -2, 0), 4)
#' scores <- means[module, module] + rnorm(40 * 40)
#'
#' map <- mixcom_map(mixcom(scores))
#' map[map$p_adjust < 0.05, ]
#' plot(map)
mixcom_map <- function(fit, ..., adjust = "BH") {
  call <- current_env()
  fit <- check_screen(check_fit(fit), call)
  check_dots(list(...))
  screen_map(fit, check_choice(adjust, stats::p.adjust.methods), call)
}

screen_map <- function(fit, adjust, call) {
  check_has_modules(fit, "map", call)
  module <- main_modules(fit)$module
  table <- placed_table(screen_table(fit$network, new_job("Mapping", call)), module)
  blocks <- test_blocks(table, module, fit$k)
  at <- which(lower.tri(blocks$score, diag = TRUE), arr.ind = TRUE)
  map <- data.frame(module = at[, 2], other = at[, 1], lapply(blocks, `[`, at), row.names = NULL)
  map[map$pairs == 0, c("score", "se", "p_value")] <- NA
  map <- data.frame(
    map[c("module", "other", "pairs", "score", "se")],
    sign = c("negative", NA, "positive")[sign(map$score) + 2],
    p_value = map$p_value, p_adjust = stats::p.adjust(map$p_value, adjust)
  )
  structure(
    map,
    labels = plot_labels(fit, 50), order = module_order(fit, call),
    class = c("mixcom_map", "data.frame")
  )
}

# What a block's variance borrows from its modules'. So few keep the t test safe from heavy tails.
borrowed_df <- 4

# Modules x modules matrices of each block's `pairs`, mean `score`, `se` and `p_value`. A block on
# the diagonal holds each of its pairs twice.
test_blocks <- function(table, module, k) {
  by_gene <- function(x) gene_sums(x, table, module, k)
  by_cell <- function(blocks) blocks[module[table$rows], module[table$cols], drop = FALSE]
  counts <- by_gene(1 * !is.na(table$x))
  cells <- module_sums(counts, module)
  means <- module_sums(by_gene(table$x), module) / pmax(cells, 1)
  residuals <- table$x - by_cell(means)
  repeats <- 1 + diag(nrow(cells))
  pairs <- cells / repeats
  squares <- module_sums(by_gene(residuals^2), module) / repeats
  df <- pmax(pairs - 1, 0)
  overall <- max(sum(squares) / max(sum(df), 1), 1e-12 * mean(means^2), 1e-300)
  own <- (rowSums(squares) + borrowed_df * overall) / (rowSums(df) + borrowed_df)
  variance <- (squares + borrowed_df * outer(own, own) / overall) / (df + borrowed_df)

  # The share of the ordered couples of a block's scores that have a gene in common.
  common <- module_sums(counts^2, module)
  common <- (common + t(common)) / repeats / pmax(pairs, 1)^2
  residuals <- residuals / by_cell(sqrt(variance))
  products <- sum(by_gene(residuals)^2) - sum(by_gene(residuals^2))
  rho <- gene_effects(products, module_sums(counts * (counts - 1), module), common, pairs)
  # The observed variance holds the genes' effects too, less their share in the block's mean.
  noise <- variance / (1 + rho * pmax(2 - common, 0))
  se <- sqrt(noise * (1 / pmax(pairs, 1) + rho * common))
  p_value <- 2 * stats::pt(-abs(means) / se, df + borrowed_df)
  list(pairs = pairs, score = means, se = se, p_value = p_value)
}

# The variance of a gene's effect on a module over that of the noise. It follows from `share`, the
# correlation between two standardised residuals of one gene in one block. `products` is the sum
# over all such `couples`.
gene_effects <- function(products, couples, common, pairs) {
  # Taking away the block's mean takes its variance from each product.
  lost <- function(x) sum(couples * x)
  per_pair <- 1 / pmax(pairs, 1)
  share <- (products + lost(per_pair)) / max(lost(1 - common + 2 * per_pair), 1)
  share <- min(max(share, 0), 0.45)
  share / (1 - 2 * share)
}
