# Memberships with probabilities. A fit has the listed ones in its nodes x modules table `members`,
# and may have the others in `doubtful`.

# A membership of this probability is listed. A node of two modules often has just under a half in
# each, since a run must place its few links in one or the other.
listed_probability <- 0.4

all_probabilities <- function(fit) {
  if (is.null(fit[["doubtful"]])) fit$members else fit$members + fit$doubtful
}

# The fields `members` and `doubtful` for a table of probabilities. Each module lists its two
# likeliest nodes, and whichever cells are `kept`.
split_listed <- function(probabilities, kept = FALSE) {
  cells <- cells_of(probabilities)
  is_listed <- kept | cells$x >= listed_probability
  is_listed[order(cells$j, -cells$x)[sequence(diff(probabilities@p)) <= 2]] <- TRUE
  part <- function(is_in) {
    probabilities@x <- pmin(pmax(cells$x, .Machine$double.xmin), 1) * is_in
    Matrix::drop0(probabilities)
  }
  list(members = part(is_listed), doubtful = part(!is_listed))
}

# The table of node_modules(): the listed memberships, or those of a `least` probability.
probable_members <- function(fit, least, or_doubtful) {
  table <- if (is.null(least) && !or_doubtful) fit$members else all_probabilities(fit)
  cells <- cells_of(Matrix::t(table))
  links <- fit$links[cbind(cells$j, cells$i)]
  members <- list2DF(list(
    node = cells$j, module = cells$i, links = links,
    share = links / pmax(node_links(fit)[cells$j], 1e-300), probability = cells$x
  ))
  if (is.null(least)) members else keep_rows(members, members$probability >= least)
}

# The fit with its memberships in the groups of `into`, a modules x groups matrix of 0 and 1. A node
# is in a group unless it is in none of its modules. The runs did not vote on groups.
merge_members <- function(fit, into) {
  merged <- all_probabilities(fit)
  merged@x <- -log1p(-pmin(merged@x, 1 - 1e-15))
  merged <- merged %*% into
  merged@x <- -expm1(-merged@x)
  if (is.null(fit[["doubtful"]])) {
    return(replace(fit, "members", list(merged)))
  }
  cells <- cells_of(merged)
  was_listed <- (fit$members %*% into)[cbind(cells$i, cells$j)] > 0
  fit[c("members", "doubtful")] <- split_listed(merged, was_listed)
  replace(fit, "support", list(rep(NA_real_, ncol(into))))
}
