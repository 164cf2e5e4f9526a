# From expected links to the probability of a link.

# Whether a fit's rates are means of 0 and 1, where a Poisson count would be too often 0.
fits_presence <- function(fit) {
  !is_robust(fit) && !is_weighted(fit$network)
}

link_probability <- function(links, fit, doubt, call) {
  poisson <- -expm1(-links)
  is_calibrated <- identical(fit[["evidence"]], "presence") || (fits_presence(fit) && doubt > 0)
  curve <- if (is_calibrated) calibration_curve(fit, doubt, call)
  if (is.null(curve)) {
    return(if (fits_presence(fit)) pmin(links, 1) else poisson)
  }
  calibrated <- stats::approx(c(0, curve$rate), c(0, curve$linked), links, rule = 2, ties = mean)$y
  # The curve has flat stretches, along which a higher rate should still come first.
  0.98 * calibrated + 0.02 * poisson
}

# The share of the pairs that are `linked`, by the `rate` that they would have had unmeasured. Bins
# have 50 links or more, and the shares are made to rise.
calibration_curve <- function(fit, doubt, call) {
  counts <- if (is_robust(fit)) fit$posterior$shapes else fit[["unmerged"]] %||% fit$links
  tables <- lapply(list(theta = rate_table(fit), links = counts), engine_table, fit$network)
  options <- c(tables, doubt = doubt, seed = fit$seed, count_once = fit$count_once)
  sample <- engine_left_out(fit$network, options, new_job("Predicting", call))
  bins <- min(sum(sample$linked) %/% 50, 50)
  if (bins == 0) {
    return(NULL)
  }
  bins <- max(bins, 3)
  breaks <- stats::quantile(sample$rate[sample$linked], seq_len(bins - 1) / bins, names = FALSE)
  sums <- rowsum(
    cbind(1, sample$rate, sample$linked) * sample$cells, findInterval(sample$rate, breaks)
  )
  data.frame(rate = sums[, 2] / sums[, 1], linked = stats::isoreg(sums[, 3] / sums[, 1])$yf)
}
