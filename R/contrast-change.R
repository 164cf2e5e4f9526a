# Testing that a module differs between networks. ?mixcom_contrast has the method.

test_links <- function(networks, cells, members, fit) {
  tail <- function(own) stats::ppois(own$inside - 1, own$expected, lower.tail = FALSE)
  p_values <- matrix(unlist(lapply(cells, tail)), fit$k)
  list(p_value = c(p_values), p_change = change_between(networks, cells, p_values, members, fit))
}

# `p_change` for each module. Only the pairs that every network measured can be compared.
change_between <- function(networks, cells, p_values, members, fit) {
  if (length(networks) < 2 || !has_independent_links(networks, "p_change")) {
    return(rep(NA_real_, fit$k))
  }
  gaps <- do.call(rbind, unname(lapply(networks, unmeasured_in, fit$network)))
  if (nrow(gaps) > 0) cells <- lapply(networks, module_cells, members = members, fit = fit, gaps)
  p_change <- test_change(cells, p_values)
  if (anyNA(p_change)) {
    inform_mixcom(
      "{.field p_change} is `NA` for {counted(sum(is.na(p_change)), 'module')}, whose members have
       links in fewer than two networks."
    )
  }
  p_change
}

# Whether a test that counts links holds. If not, this says why its `column` is NA.
has_independent_links <- function(networks, column) {
  is_cut <- any(has_field(networks, "is_cut"))
  if (is_cut) {
    inform_mixcom(
      "{.field {column}} is `NA`: the links were chosen from a number for every pair, such as a
       correlation, so they rise and fall together, and a test that counts them would be false.
       {.fn mixcom_contrast} has valid tests for tables of genes x samples."
    )
  }
  !is_cut
}

# A sparser network may be a sample of a denser one's links, or the denser one may have run out of
# pairs to link. A change must be one either way, and in between.
#
# Members that have lost all their links have no odds ratio, so they are tested for that, where
# the module is there in one network (by its `p_values`) and not in another.
test_change <- function(cells, p_values) {
  p_ratio <- do.call(pmax, lapply(c(0, 0.5, 1), test_one_ratio, cells))
  is_absent <- p_values > 0.05
  idle <- ifelse(is_absent, do.call(cbind, lapply(cells, `[[`, "p_idle")), 1)
  p_idle <- apply(idle, 1, min) * length(cells)
  pmin(p_ratio, ifelse(p_idle < 1 & rowSums(!is_absent) > 0, p_idle, NA), na.rm = TRUE)
}

# This share of a module's links is added to those that leave it. Otherwise the odds ratio of a
# module that few leave would rest on those few.
least_leaving <- 0.05

# The members' own degrees move a module's log odds ratio by about this much, with no other change.
usual_change <- 0.1

# The p-value for each module having one odds ratio, given module_cells() of each network.
test_one_ratio <- function(saturation, cells) {
  field <- function(name) do.call(cbind, lapply(cells, `[[`, name))
  from <- field("from") * (1 + least_leaving)
  to <- field("to") * (1 + least_leaving)
  total <- field("total") * (1 + 2 * least_leaving)
  kept <- field("kept")^saturation
  four <- function(inside) list(inside, from - inside, to - inside, total - from - to + inside)
  # The links inside that give an odds ratio with these margins solve a quadratic.
  inside_at <- function(ratio) {
    ratio <- ratio * kept
    b <- total + (ratio - 1) * (from + to)
    root <- sqrt(pmax(b^2 - 4 * (ratio - 1) * ratio * from * to, 0))
    2 * ratio * from * to / pmax(b + root, 1e-300)
  }
  seen <- field("inside")
  log_ratio <- numeric(nrow(seen))
  for (step in 10 / 2^(0:40)) {
    log_ratio <- log_ratio + step * sign(rowSums(seen - inside_at(exp(log_ratio))))
  }
  deviance <- function(x, mean) ifelse(x > 0, 2 * x * log(x / pmax(mean, 1e-300)), 0)
  fitted <- four(inside_at(exp(log_ratio)))
  deviances <- rowSums(Reduce(`+`, Map(deviance, four(seen), fitted)))
  is_told <- from > 0 & to > 0
  df <- rowSums(is_told) - 1
  variances <- Reduce(`+`, lapply(fitted, function(x) 1 / pmax(x, 1e-9)))
  dispersion <- 1 + usual_change^2 * (df + 1) / pmax(rowSums(variances * is_told), 1e-9)
  ifelse(df > 0, stats::pchisq(deviances / dispersion, pmax(df, 1), lower.tail = FALSE), NA_real_)
}
