# What the links that runs left out say: whether there is anything to find, and at what scale.
# vignette("models") has the method.

left_out <- function(runs, field) {
  as.double(unlist(lapply(runs, `[[`, field)))
}

# The log of each left-out link's lift. A share of every rate, the `hedge`, is left to the degrees,
# so that one surprise cannot decide a mean.
link_gains <- function(lifts, hedge = 0.05) {
  log(hedge + (1 - hedge) * lifts)
}

# The mean `gain` of some links, and its standard error `se`. A link of no gain is added to the
# error, so that few links cannot be clear.
mean_gain <- function(gains, weights) {
  weights <- weights / sum(weights)
  gain <- sum(weights * gains)
  variance <- sum((weights * (gains - gain))^2) + (gain / max(length(gains), 1))^2
  list(gain = gain, se = sqrt(variance))
}

# The row of `held_out$scores` for some runs. The links weigh what they do in the runs `like`.
score_runs <- function(runs, model, like = runs) {
  list2DF(c(
    list(model = model, k = as.integer(round(mean(vapply(runs, run_size, 0L))))),
    mean_gain(link_gains(left_out(runs, "lifts")), left_out(like, "weights")),
    list(entropy = mean(vapply(runs, `[[`, 0, "entropy")))
  ))
}

# Whether any of some sets of runs on the same folds, or their mean, tells more than the degrees do.
# Weak modules are often wrong, so they get only half the say. The gain must pass a one-sided test
# at 5%, and be 3 nats in all, since lifts that are all next to 1 have next to no error.
is_clear <- function(sets) {
  lifts <- lapply(sets, left_out, "lifts")
  passes <- function(lifts) {
    score <- mean_gain(link_gains(lifts, hedge = 0.5), left_out(sets[[1]], "weights"))
    score$gain > max(stats::qnorm(0.95) * score$se, 3 / max(length(lifts), 1))
  }
  length(sets) > 0 && any(vapply(c(lifts, list(Reduce(`+`, lifts) / length(lifts))), passes, TRUE))
}

# The folds that together leave out about so many links, or all that there are. Fewer are enough to
# choose a model than to find its scale.
scoring_folds <- function(network, links = 2000) {
  seq_len(min(10, ceiling(10 * links / count_links(network))))
}

sizing_links <- 8000

# The *scouts*: soft runs on those folds, in a list by k. It doubles from 2 to 16, and then for as
# long as the gain rises. With a given k there is only that one, whose runs can vote too.
# Any that are `made` are used again.
scout <- function(options, network, job, folds = scoring_folds(network), made = list()) {
  options$is_scout <- if (is.null(options[["k"]])) TRUE
  at <- function(sizes) {
    known <- stats::setNames(made[as.character(sizes)], sizes)
    due <- lapply(unname(known), function(runs) setdiff(folds, seq_along(runs)))
    size <- rep(sizes, lengths(due))
    runs <- make_runs(options, network, as.integer(unlist(due)), size, job)
    Map(c, known, split(as.list(runs), factor(size, sizes)))
  }
  sizes <- options[["k"]] %||% as.integer(unique(pmin(2^(1:30), count_linked(network) %/% 2L)))
  scouts <- at(utils::head(sizes, 4))
  # A thread that would be idle makes the run after the next, which may not be needed.
  step <- if (length(folds) == 1 && (job$threads > 1 || !is.null(job$param))) 2 else 1
  ahead <- list()
  while (length(scouts) < length(sizes) && is_rising(scout_scores(scouts)$gain)) {
    if (length(ahead) == 0) ahead <- at(utils::head(sizes[-seq_along(scouts)], step))
    scouts <- c(scouts, ahead[1])
    ahead <- ahead[-1]
  }
  scouts
}

scout_scores <- function(scouts) {
  do.call(rbind, unname(lapply(scouts, score_runs, "soft")))
}

is_rising <- function(gains) {
  last <- length(gains)
  gains[last] > max(0, 1.08 * gains[-last])
}

# The least and the most k at which the scouts' gain is a `share` of its highest. Single gains are
# noisy, so this reads a smooth curve: a parabola in 1 - 1 / sqrt(k), which is 0 for one module.
gain_range <- function(scores, share) {
  if (nrow(scores) < 3) {
    return(rep(scores$k[which.max(scores$gain)], 2))
  }
  terms <- function(k) outer(1 - 1 / sqrt(k), 1:2, "^")
  k <- exp(seq(log(2), log(max(scores$k)), length.out = 200))
  gains <- terms(k) %*% qr.solve(terms(scores$k), scores$gain)
  range(k[gains >= max(gains) - (1 - share) * abs(max(gains))])
}

# The k of each run of a soft consensus, in turn. They span a factor of 3, from where the gain has
# most of its height, and end sooner if it falls. A node with one or two links is placed poorly
# without them, which hides the worth of finer modules, so a sparse network gets higher k. If
# two modules do about as well as any number, every run has two. The first has a high k,
# since the vote begins with its modules, and can join two but not part one. A run that `is_alone`
# has no vote, so its k is lower.
soft_sizes <- function(scores, network, is_alone) {
  if (scores$gain[1] > max(scores$gain - scores$se / 2)) {
    return(scores$k[1])
  }
  degrees <- link_counts(network)
  sparsity <- 1 + 1.5 * mean(1 / degrees[degrees > 0])
  least <- sparsity * gain_range(scores, 0.75)[1]
  fall <- gain_range(scores, 0.9)[2]
  fall <- if (fall < max(scores$k) - 1e-6) sparsity * fall
  most <- min(3 * least, fall, count_linked(network) %/% 2L)
  least <- min(least, most, max(most / 3, gain_range(scores, 1)[1]))
  sevenths <- if (is_alone) 2 else c(5, 1, 7, 3, 4, 0, 6, 2)
  as.integer(round(least * (most / least)^(sevenths / 7)))
}

# What a fit keeps as `held_out`.
held_out_field <- function(scouts, robust = NULL) {
  scores <- rbind(scout_scores(scouts), robust)
  nat_cost <- max(0, scores$gain / pmax(scores$entropy, log(2))) / 3
  scores$net <- scores$gain - nat_cost * scores$entropy
  list(scores = scores, is_clear = is_clear(scouts), share = NA_real_)
}

# The field `held_out`, with the robust runs beside the soft ones of the same folds. `finer` has the
# robust fit's k and entropy, over those at which the soft one has most of its gain.
compare_models <- function(runs, scouts) {
  same <- lapply(scouts, `[`, seq_along(runs))
  robust <- score_runs(runs, "robust", if (length(same) > 0) same[[1]] else runs)
  held_out <- held_out_field(scouts, robust)
  if (!held_out$is_clear) {
    return(held_out)
  }
  gains <- scout_scores(same)$gain
  best <- same[[which.max(gains)]]
  lead <- link_gains(left_out(best, "lifts")) - link_gains(left_out(runs, "lifts"))
  held_out[c("share", "share_se")] <-
    c(robust$gain, mean_gain(lead, left_out(best, "weights"))$se) / max(gains, 1e-6)
  soft <- held_out$scores[seq_along(scouts), ]
  k <- gain_range(soft, 0.85)[1]
  entropy <- stats::approx(log(c(0.5, soft$k)), c(0, soft$entropy), log(k), rule = 2)$y
  held_out$finer <- c(k = robust$k / k, entropy = robust$entropy / max(entropy, log(2)))
  held_out
}
