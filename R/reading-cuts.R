# Surveying a table's numbers. Each *cut* gives links, and is worth what their groups explain beyond
# their description length.

# The groups of a complete table are sound if two searches agree this well, since one cloud of
# points can be divided in many ways. A small cloud's may agree by luck, but keep less than this
# share of their gain.
soundness <- c(agreement = 0.7, worth = 0.2)

# A cut with more links than this, and than this many for each node, is thinned.
most_links <- c(all = 3e5, each = 16)

# A row for each direction and each share of the pairs. Ties stay together.
survey_cuts <- function(table, signs, shares, job) {
  values <- table$sorted
  cuts <- expand.grid(sign = signs, share = shares)
  n <- length(values)
  rank <- pmax(round(cuts$share * n), 1)
  cuts$least <- ifelse(cuts$sign > 0, values[n + 1 - rank], -values[rank])
  below <- findInterval(cuts$least, values, left.open = TRUE)
  cuts$share <- ifelse(cuts$sign > 0, n - below, findInterval(-cuts$least, values)) / n
  cuts <- cuts[!duplicated(cuts[c("sign", "least")]), ]
  most <- max(most_links * c(1, table$nodes))
  cuts$kept <- pmin(most / (cuts$share * table$size), 1)
  job$task <- "Reading the weights"
  found <- engine_survey_cuts(table, c(cuts, most = min(most, table$size)), job)
  cuts$gain <- found$gain / cuts$kept
  cuts$worth <- (if (table$is_complete) found$firm_worth else found$gain - found$length) / cuts$kept
  cuts[c("groups", "firm")] <- found[c("groups", "firm")]
  is_clear <- table$is_two_mode | lengths(cuts$firm) > 0 |
    cuts$worth > soundness[["worth"]] * cuts$gain
  is_clear <- is_clear & found$agreement >= soundness[["agreement"]]
  replace(cuts, "is_sound", cuts$worth > 0 & (!table$is_complete | is_clear))
}

best_cut <- function(cuts) {
  cuts[order(!cuts$is_sound, -cuts$worth)[1], ]
}

# For each direction, the best of the closest half of the pairs, the closest quarter, and so on.
survey_ladder <- function(table, signs, job) {
  cuts <- survey_cuts(table, signs, 2^-seq_len(max(1, log2(table$size / 10))), job)
  do.call(rbind, lapply(signs, function(sign) best_cut(cuts[cuts$sign == sign, ])))
}

refine_cut <- function(table, cut, job) {
  near <- pmin(cut$share * 2^(c(-2, -1, 1, 2) / 3), 0.8)
  best_cut(rbind(cut, survey_cuts(table, cut$sign, near, job)))
}

survey_face <- function(table, face, kept, job) {
  if (is.null(face)) {
    return(NULL)
  }
  network <- table$network
  if (table$source != "adjacency") {
    network <- relink(network, lapply(table$pairs, `+`, 1L), table$values, job$call)
  }
  network <- as_weighed(network, face)
  survey <- engine_survey_face_value(network, list(evidence = face$evidence, kept = kept), job)
  c(face, gain = survey$gain / kept, worth = (survey$gain - survey$length) / kept)
}

# The links of a complete table are the pairs beyond its best cut, among the nodes of any `firm`
# groups. If it has no groups, a given `k` gets the share that even modules would hold, and
# otherwise only the few closest pairs are left.
complete_reading <- function(table, cut, wish, job) {
  k <- wish[["k"]]
  is_free <- is.null(c(k, wish$share))
  is_void <- !cut$is_sound && is_free
  share <- wish$share %||% if (is_void) 1 / table$size else if (!cut$is_sound) 1 / max(k, 2)
  if (!is.null(share)) cut <- survey_cuts(table, cut$sign, share, job)
  links <- list2DF(engine_cut_links(table, cut, job))
  firm <- if (is_free && !is_void) cut$firm[[1]]
  if (length(firm) > 0) links <- links[links$from %in% firm & links$to %in% firm, ]
  list(
    evidence = cut_evidence(cut), links = links,
    is_lone = length(unique(cut$groups[[1]][firm])) == 1,
    reason = paste0(
      "every pair has a weight, ",
      if (is_void) "and at no threshold do they fall into groups" else "so the links are ",
      if (!is_void) describe_cut(cut),
      if (cut$kept < 1) sprintf(", thinned at random to %s%%", signif(100 * cut$kept, 2)),
      if (length(firm) > 0) sprintf(", among the %s in clear groups", counted(length(firm), "node"))
    )
  )
}

# All links stay. Those beyond the cut count in full, and the `weak` ones by how much more often
# than by chance they are inside the cut's groups.
sparse_reading <- function(table, cut) {
  is_strong <- cut$sign * table$values >= cut$least
  excess <- inside_excess(table, cut$groups[[1]])
  weak <- sqrt(min(max(mean(excess[!is_strong]) / mean(excess[is_strong]), 0.02, na.rm = TRUE), 1))
  list(
    evidence = cut_evidence(cut), least = cut$least,
    # The model squares a confidence over the mean one.
    weak = min(weak * mean(is_strong) / (1 - weak * mean(!is_strong)), 1),
    reason = paste("of the weights,", describe_cut(cut), "count for most")
  )
}

# For each pair, whether it is inside a group, less the chance of that.
inside_excess <- function(table, groups) {
  ends <- lapply(table$pairs, function(at) groups[at + 1L])
  (ends$from == ends$to) - sum(proportions(tabulate(unlist(ends)))^2)
}

cut_evidence <- function(cut) {
  if (cut$sign > 0) "strength" else "distance"
}

describe_cut <- function(cut) {
  sprintf(
    "the %s%% that are at %s %s", signif(100 * cut$share, 2), if (cut$sign > 0) "least" else "most",
    signif(cut$sign * cut$least, 3)
  )
}
