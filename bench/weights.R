# Weights of any kind: monotone maps, co-expression, noise, and a large complete table.

source("tests/testthat/helper-weights.R", local = TRUE)

# The shift of the weights inside a group, and the odds of a link there: both tell, or one alone
# does.
signals <- list(c(2, 8), c(2.5, 2), c(1.2, 5))
designs <- expand.grid(is_complete = c(FALSE, TRUE), is_two_mode = c(FALSE, TRUE))
show_table(Map(designs$is_complete, designs$is_two_mode, f = function(is_complete, is_two_mode) {
  losses <- unlist(Map(rep(signals, 3), rep(1:3, each = 3), f = function(signal, seed) {
    pairs <- planted_weights(is_complete, is_two_mode, seed, signal[1], signal[2])
    with_weights <- function(weights) groups_nmi(replace(pairs, "weight", weights))
    withr::local_seed(seed)
    noise <- function(law) manual_nmi(pairs) - with_weights(law(nrow(pairs)))
    mapped <- sapply(monotone_maps, function(map) with_weights(map(pairs$weight)))
    c(manual_nmi(pairs, pairs$weight) - mapped, if (!is_complete) sapply(skewed_laws, noise))
  }))
  c(
    table = if (is_complete) "complete" else "sparse", modes = 1 + is_two_mode,
    draws = length(losses), `within 0.05` = sum(losses <= 0.05)
  )
}))

source("tests/testthat/helper-screens.R", local = TRUE)
source("tests/testthat/helper-reading.R", local = TRUE)
draws <- do.call(rbind, lapply(1:10, reading_draws))
show_table(list(c(
  draws = nrow(draws), `same reading` = sum(draws$stays),
  `and an agreement of 0.9` = sum(draws$stays & draws$agreement >= 0.9),
  `least agreement` = number(min(draws$agreement), 2)
)))

forms <- list(
  r = identity, `abs(r)` = abs, `abs(r)^6` = function(r) abs(r)^6,
  `(1 + r) / 2` = function(r) (1 + r) / 2, `as.dist(1 - r)` = function(r) stats::as.dist(1 - r)
)
noise <- expand.grid(samples = c(20, 40, 100, 300), genes = c(100, 500, 1000), seed = 1:2)
show_table(Map(names(forms), forms, f = function(name, form) {
  fit <- function(...) quietly(mixcom(form(coexpression(...)), seed = 1))
  placed <- mapply(noise$samples, noise$genes, noise$seed, FUN = function(samples, genes, seed) {
    members <- mixcom_memberships(fit(1, 1, samples, others = genes - 1, seed = seed))
    length(unique(members$node)) / genes
  })
  c(
    form = name, `k of 50` = toString(sapply(1:3, function(seed) fit(50, 20, 60, seed = seed)$k)),
    `noise placed, mean` = number(mean(placed), 3), `at most` = number(max(placed), 3)
  )
}))

large <- in_new_process(function() {
  source("tests/testthat/helper-weights.R", local = TRUE)
  correlating <- system.time(r <- coexpression(200, 50, 100))[[3]]
  fitting <- system.time(fit <- quietly(mixcom::mixcom(r, seed = 1)))[[3]]
  list(correlating = correlating, fitting = fitting, k = fit$k)
})
r <- coexpression(200, 50, 100)
peer <- large$correlating + system.time(stats::hclust(stats::as.dist(1 - r), "average"))[[3]]
show_table(list(c(
  table = "10,000 genes in 200 modules", k = large$k, `cor() and hclust()` = seconds(peer),
  `mixcom()` = seconds(large$fitting), `peak memory` = paste(number(large$megabytes), "MB")
)))
