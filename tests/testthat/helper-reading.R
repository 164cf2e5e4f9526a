# One input of each kind, as a matrix or an edge list, with the `evidence` that it should get.
reading_kinds <- function(seed) {
  withr::local_seed(seed)
  sparse <- planted_weights(FALSE, FALSE, seed, odds = 20)
  group <- function(nodes) as.integer(sub("v", "", nodes)) %% 4
  is_inside <- group(sparse$from) == group(sparse$to)
  weighted <- function(weight) replace(sparse, "weight", list(weight))
  r <- coexpression(4, 15, 60, 0.6, seed = seed)
  dimnames(r) <- rep(list(paste0("v", 1:60)), 2)
  level <- stats::rlnorm(60, 0, 0.7) %o% stats::rlnorm(32, 0, 0.3)
  abundances <- level * (1 + 40 * outer(1:60 %% 4, 1:32 %% 4, "==")) * stats::runif(1920, 0.7, 1.3)
  dimnames(abundances) <- list(paste0("v", 1:60), paste0("v", 61:92))
  kind <- function(x, evidence) list(x = x, evidence = evidence)
  list(
    links = kind(weighted(1), "presence"),
    confidences = kind(weighted(0.3 + 0.7 * sparse$weight), "confidence"),
    counts = kind(weighted(1 + stats::rpois(nrow(sparse), 0.3 + 2 * is_inside)), "counts"),
    evalues = kind(weighted(10^(-180 * sparse$weight)), "distance"),
    signs = kind(weighted(sample(c(-1, 1), nrow(sparse), TRUE)), "presence"),
    correlations = kind(r, "strength"),
    pairs = kind(long_scores(replace(r, !upper.tri(r), NA), c("from", "to", "weight")), "strength"),
    distances = kind(1 - r, "distance"),
    abundances = kind(abundances, c("counts", "strength")),
    screen = kind(planted_screen(5, 10, 10, seed, share = 1)$scores, "scores")
  )
}

# Changes that should leave a reading as it is. Each takes a matrix or an edge list.
harmless_changes <- function() {
  on_numbers <- function(f) {
    function(x) if (is.matrix(x)) f(x) else replace(x, "weight", list(f(x$weight)))
  }
  few <- function(n) sample(n, n %/% 100)
  list(
    rescale = on_numbers(function(x) x * 10^stats::runif(1, -3, 3)),
    round = on_numbers(function(x) signif(x, 3)),
    transpose = function(x) if (is.matrix(x)) t(x) else replace(x, 1:2, x[2:1]),
    change = on_numbers(function(x) {
      at <- few(length(x))
      replace(x, at, sample(x, length(at)) * stats::runif(length(at), 0.5, 2))
    }),
    drop = function(x) if (is.matrix(x)) replace(x, few(length(x)), NA) else x[-few(nrow(x)), ],
    wrap = list
  )
}

# Each module's best F1 with one of the other fit, weighted by size, and averaged over both fits.
fit_agreement <- function(a, b) {
  sets <- lapply(list(a, b), mixcom_memberships, format = "list")
  f1 <- Vectorize(function(x, y) 2 * length(intersect(x, y)) / (length(x) + length(y)))
  if (min(lengths(sets)) == 0) {
    return(as.double(max(lengths(sets)) == 0))
  }
  f1 <- outer(sets[[1]], sets[[2]], f1)
  mean(vapply(1:2, function(at) stats::weighted.mean(apply(f1, at, max), lengths(sets[[at]])), 0))
}

# For each kind and change, whether the reading stayed and how well the modules agree.
reading_draws <- function(seed) {
  fit <- function(x) suppressMessages(mixcom(x, seed = seed))
  kinds <- reading_kinds(seed)
  withr::local_seed(seed)
  do.call(rbind, Map(names(kinds), kinds, f = function(name, kind) {
    first <- fit(kind$x)
    fits <- lapply(harmless_changes(), function(change) fit(change(kind$x)))
    data.frame(
      kind = name, change = names(fits), agreement = vapply(fits, fit_agreement, 0, first),
      stays = vapply(fits, `[[`, "", "evidence") %in% intersect(first$evidence, kind$evidence)
    )
  }))
}
