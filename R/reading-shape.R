# Properties of a set of numbers that survive a change of unit, and a few odd cells.

# The range of sorted numbers, but for a few at each end.
bulk <- function(sorted) {
  odd <- floor(bars$few * length(sorted))
  sorted[c(1 + odd, length(sorted) - odd)]
}

are_alike <- function(sorted) {
  diff(bulk(sorted)) == 0
}

# Ones and twos come of a list that has some of its links both ways. If the user asked for an
# order, only equal weights have none.
are_plain <- function(sorted, is_open) {
  if (!is_open) {
    return(sorted[1] == sorted[length(sorted)])
  }
  are_alike(sorted) || (has_two_grades(sorted) && abs(bulk(sorted)[2] / bulk(sorted)[1] - 2) < 0.02)
}

# Sure links and doubtful ones.
has_two_grades <- function(sorted) {
  mean(!sorted %in% bulk(sorted)) <= bars$few
}

# Whether the numbers go up in steps of some unit, to three digits, from one step or two.
are_multiples <- function(sorted) {
  from <- function(first) {
    steps <- first * sorted / bulk(sorted)[1]
    steps <- steps[steps < bars$magnitude]
    any(round(steps) == first + 1) && mean(abs(steps - round(steps)) > steps / 100) <= bars$few
  }
  sorted <- sorted[sorted > 0]
  length(sorted) > 0 && (from(1) || from(2))
}

# Similarities vary by degrees, as neither counts nor grades do.
are_graded <- function(sorted) {
  sorted[1] < 0 || !(are_multiples(sorted) || has_two_grades(sorted))
}

# Counts are multiples, and abundances have a long tail. Confidences are bounded.
are_counts <- function(sorted) {
  is_skewed <- bulk(sorted)[2] > bars$magnitude * stats::median(sorted)
  sorted[1] >= 0 && !are_vast(sorted) && (is_skewed || are_multiples(sorted))
}

# E-values span ten orders of magnitude and more, as nothing does that is counted.
are_vast <- function(sorted) {
  isTRUE(diff(log(bulk(sorted[sorted > 0]), bars$magnitude)) > bars$magnitude)
}

# The largest size that is not wild. A few are wild if an order of magnitude parts them from the
# rest. A code for a missing score may be in many cells, so it counts once.
largest_tame <- function(values, are_scores = FALSE) {
  sizes <- abs(values)
  sample <- sample_values(sizes)
  edge <- bulk(sort(if (are_scores) unique(sample) else sample))[2]
  top <- c(edge, sort(sizes[sizes > edge]))
  top[c(which(top > 0 & c(top[-1], 0) > bars$magnitude * top), length(top))[1]]
}

are_signed <- function(values) {
  min(sum(values < 0), sum(values > 0)) > bars$few * sum(values != 0)
}

# Scores are many, and of many sizes.
may_be_scores <- function(values) {
  length(values) * bars$few >= 1 && !are_alike(sort(abs(values)))
}

# Similarities, such as correlations, are inner products and have no negative eigenvalue. Without
# their diagonal they have none much beyond their largest number, but a screen has. This is the
# ratio of the two, once the nodes' means are taken off.
negative_depth <- function(block) {
  own <- diag(block)
  diag(block) <- 0
  block[is.na(block)] <- 0
  block[abs(block) > largest_tame(c(block), are_scores = TRUE)] <- 0
  top <- max(bulk(sort(apply(abs(block), 1, max)))[2], 1e-300)
  block <- pmin(pmax(block / top, -1), 1) + diag(pmax(own / top, 0, na.rm = TRUE), length(own))
  block <- t(block - rowMeans(block))
  -min(eigen(block - rowMeans(block), symmetric = TRUE, only.values = TRUE)$values)
}

# Counts, intensities and the like. No log of a measurement reaches 100.
are_unlogged <- function(sorted) {
  positive <- sorted[sorted > 0]
  is_long <- isTRUE(bulk(positive)[2] > min(100, bars$magnitude * stats::median(positive)))
  isTRUE(sorted[1] >= 0) && (is_long || all(sorted == round(sorted)))
}
