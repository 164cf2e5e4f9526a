# Deciding what a network's numbers are. vignette("weights") has the method.
#
# A *reading* is a list with the `evidence`, its `reason`, any `doubts` to warn of, and what
# reading-apply.R needs to carry it out. Nothing here changes the network or says anything.

# Every threshold that decides a reading. None has a unit.
bars <- list(
  # This share of the numbers may be odd without changing what the rest are.
  few = 0.05,
  # A table with this share of all its pairs says nothing by which pairs it has.
  complete = 0.9,
  # Nor does a signed one with this share: screens have wide gaps.
  signed_complete = 0.5,
  # Beyond this negative_depth() a table is a screen, and within half of it, similarities.
  depth = 3,
  # A number is of another order of magnitude than one that it exceeds by this factor.
  magnitude = 10,
  # A simpler reading is kept if it is worth this share of the best one.
  enough = 0.7,
  # Weights tell of the groups if their rank correlation with them is this many standard errors.
  z = 3
)

# The reading of an `input` from as_input(). The `wish` may have the user's `evidence` and `k`. It
# may also ask that a complete table be cut (`as_links`), and at what `share` of its pairs.
find_reading <- function(input, wish, job) {
  network <- input$network
  evidence <- wish$evidence
  if (!is.null(input$profiles)) {
    return(profile_reading(input$profiles, wish, job))
  }
  if (!may_be_by_order(evidence)) {
    return(given_reading(network, evidence))
  }
  full <- if (is.null(evidence) && !is.null(network[["scores"]])) full_signed_reading(network)
  if (identical(full$evidence, "scores")) {
    return(full)
  }
  table <- input$table %||% number_table(network, identical(evidence, "distance"), !is.null(full))
  if (is.null(table)) {
    return(list(evidence = evidence %||% "presence", source = "adjacency"))
  }
  signs <- if (table$source == "scores") read_signs(table, evidence, job) else "none"
  if (signs == "scores") {
    return(given_reading(network, "scores", "the scores are signed, and show no groups as links"))
  }
  if (signs == "kinds") table <- with_values(table, abs(table$values))
  block <- if (is.null(wish$share) && !identical(evidence, "distance")) correlation_block(table)
  read <- if (is.null(block)) read_table else correlation_reading
  reading <- read(c(table, list(block = block)), wish, job)
  c(reading, table[c("source", "drops_zeros", "is_one_kind")], list(signs = signs))
}

# The user's own `evidence`, of a kind that needs no survey.
given_reading <- function(network, evidence, reason = NULL) {
  source <- switch(evidence, confidence = number_slot(network), scores = "scores", "adjacency")
  if (evidence == "confidence" && min(network[[source]]@x, 0) < 0) source <- "adjacency"
  numbers <- if (evidence != "presence") network[[source]]
  most <- if (!is.null(numbers)) largest_tame(numbers@x, evidence == "scores")
  list(evidence = evidence, reason = reason, source = source, most = most)
}

# Signed numbers for most pairs are a screen's scores, unless they are similarities, for which
# this is empty. It is NULL for a table that is sparse, or of one sign but for a few cells.
full_signed_reading <- function(network) {
  scores <- network$scores
  values <- sample_values(scores@x)
  block <- if (network$type != "bipartite") sample_block(scores)
  density <- max(length(scores@x) / prod(dim(scores)), sum(!is.na(block)) / max(length(block), 1))
  if (density <= bars$signed_complete || !are_signed(values)) {
    return(NULL)
  }
  depth <- if (!may_be_scores(values)) 0 else if (is.null(block)) Inf else negative_depth(block)
  # Only in between does the unit count: correlations reach nearly to 1, and no further.
  is_bounded <- mean(abs(values) > 1) < bars$few && max(abs(values)) * bars$magnitude > 1
  if (depth <= bars$depth / (2 - is_bounded)) {
    return(list())
  }
  reading <- given_reading(network, "scores", "most pairs have a signed score, as in a screen")
  is_long <- is.null(block) && nrow(scores) > bars$magnitude * ncol(scores)
  c(reading, list(doubts = c(
    if (is_bounded && !is.null(block)) may_also_be("correlations", "strength"),
    if (is_long) may_also_be("log ratios of expression", "profiles")
  )))
}

may_also_be <- function(what, evidence) {
  sprintf(
    "The numbers may also be %s, which would give other modules. If so, use `evidence = \"%s\"`.",
    what, evidence
  )
}

# Whether a table of two kinds of node holds log values, such as those of genes in samples: it is
# complete and long, of neither counts nor shares, and well above 0 or with a level for each row.
are_log_values <- function(x) {
  if (nrow(x) <= ncol(x) || ncol(x) < least_samples || any(rownames(x) %in% colnames(x))) {
    return(FALSE)
  }
  block <- as.matrix(x[spread(nrow(x), 300), spread(ncol(x), 300)])
  sorted <- sort(block)
  is_filled <- length(sorted) > length(block) / 2 && mean(sorted != 0) >= bars$complete
  if (!is_filled || any(are_unlogged(sorted), max(abs(sorted)) <= 1, has_two_grades(sorted))) {
    return(FALSE)
  }
  levels <- stats::var(rowMeans(block, na.rm = TRUE), na.rm = TRUE)
  bars$magnitude * bulk(sorted)[1] > bulk(sorted)[2] || isTRUE(levels > stats::var(sorted) / 2)
}

# Whether signs are `"kinds"` of link, part of one `"scale"` as in a log, or those of `"scores"`.
read_signs <- function(table, evidence, job) {
  is_signed <- are_signed(table$sorted)
  is_whole <- table$is_complete & (is_signed | table$is_one_kind)
  if (any(!is.null(evidence), is_whole, !is_signed & sum(sign(table$sorted)) < 0)) {
    return("scale")
  }
  if (!is_signed || !may_be_scores(table$sorted)) {
    return("kinds")
  }
  best <- function(table) max(survey_ladder(table, c(1, -1), job)$worth)
  worths <- c(links = survey_cuts(table, 1, 1, job)$worth, order = best(table))
  if (table$density > bars$few && max(worths) <= 0) {
    return("scores")
  }
  rivals <- c(0, worths[["links"]], best(with_values(table, abs(table$values))))
  if (bars$enough * worths[["order"]] > max(rivals)) "scale" else "kinds"
}

# The simplest reading that is good enough: at face value, as presence, or by order.
read_table <- function(table, wish, job) {
  signs <- switch(wish$evidence %||% "", strength = 1, distance = -1, table[["sign"]] %||% c(1, -1))
  is_open <- length(signs) == 2
  if (!table$is_complete && are_plain(table$sorted, is_open)) {
    return(list(evidence = wish$evidence %||% "presence"))
  }
  face <- if (is_open && has_face_value(table, wish)) face_reading(table)
  all <- if (!table$is_complete || !is.null(face)) survey_cuts(table, 1, 1, job)
  own <- survey_face(table, face, all$kept, job)
  # In a large network, weights that help as they are must do.
  if (isTRUE(all$kept < 1 & own$gain > all$gain)) {
    return(face)
  }
  ladder <- survey_ladder(table, signs, job)
  cut <- refine_cut(table, ladder[which_direction(ladder, table), ], job)
  cut$is_better <- cut$is_sound & cut$worth > max(all$worth, 0)
  if (is_good_enough(own, cut, all, table)) {
    return(face)
  }
  reading <- if (table$is_complete) complete_reading(table, cut, wish, job)
  reading <- reading %||% order_reading(table, cut, all, if (!is_open) signs, job)
  far <- (ladder$worth * ladder$is_sound)[ladder$sign < 0 & reading$evidence != "distance"]
  is_doubtful <- isTRUE(far > max(cut$worth * cut$is_sound, all$worth, 0))
  c(reading, list(doubts = if (is_doubtful) may_also_be("distances", "distance")))
}

# A sparse table's links by order, in the direction that is `given` or plain, or else as presence.
order_reading <- function(table, cut, all, given, job) {
  if (cut$is_better) {
    return(sparse_reading(table, cut))
  }
  lean <- given %||% lean_of(table, all)
  if (lean > 0 || (lean < 0 && (!is.null(given) || may_be_far(table)))) {
    half <- survey_cuts(table, lean, 0.5, job)
    return(sparse_reading(table, replace(half, "groups", list(all$groups))))
  }
  told <- if (lean == 0) "tell nothing of the modules" else "are largest between the modules"
  list(evidence = "presence", reason = paste("the weights", told))
}

# Weights have only an order if they are negative or vast, stand in a column that nothing names as
# weights, or are the similarities of every pair.
has_face_value <- function(table, wish) {
  sorted <- table$sorted
  is_cut <- table$is_complete && (isTRUE(wish$as_links) || table$layout != "listed")
  is_odd <- if (table$is_complete) !table$is_two_mode && are_graded(sorted) else table$is_beside
  !is_cut && sorted[1] >= 0 && (table$source == "confidence" || !(is_odd || are_vast(sorted)))
}

face_reading <- function(table) {
  is_counts <- are_counts(table$sorted) || (table$is_complete && !has_two_grades(table$sorted))
  range <- signif(range(table$values), 3)
  list(
    evidence = if (is_counts && table$source != "confidence") "counts" else "confidence",
    most = largest_tame(table$values),
    reason = sprintf("the weights are from %s to %s", range[1], range[2])
  )
}

# Given the surveys of the `face` value, of the best `cut`, and of `all` the links. Weights that
# tell nothing of the links' groups blur them, so they are kept only where those stay plain, or
# where the links alone have none and the weights add to them.
is_good_enough <- function(face, cut, all, table) {
  if (is.null(face) || cut$is_better) {
    return(isTRUE(face$worth > bars$enough * cut$worth * !has_two_grades(table$sorted)))
  }
  # Skewed counts even raise the gain.
  least <- bars$enough * if (face$evidence == "counts") face$gain else bars$enough * all$worth
  is_harmless <- if (all$worth > 0) face$worth > least else face$gain > all$gain
  face$gain >= bars$enough * all$gain && (is_harmless || lean_of(table, all) != 0)
}

# The row of the `ladder` to go on from. Small is close only where large is worth clearly less.
which_direction <- function(ladder, table) {
  worth <- ladder$worth * ladder$is_sound
  1 + (nrow(ladder) == 2 && may_be_far(table) && bars$enough * worth[2] > worth[1])
}

# The rare kinds in a table of counts fall into groups too. But a complete table of one kind of node
# may count steps or differences.
may_be_far <- function(table) {
  !are_counts(table$sorted) || (table$is_complete && !table$is_two_mode)
}

# 1 if larger weights are clearly more often inside the groups of `all` the links, -1 if smaller
# ones are, and otherwise 0.
lean_of <- function(table, all) {
  excess <- inside_excess(table, all$groups[[1]])
  z <- sum(scale(rank(table$values)) * scale(excess)) / sqrt(table$size)
  if (isTRUE(abs(z) > bars$z)) sign(z) else 0
}
