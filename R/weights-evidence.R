# Choosing what the weights are. vignette("weights") has the method.

# The `network` to fit and its `evidence`, which is found unless the user gave it.
read_evidence <- function(network, evidence, k, job) {
  if (!may_be_by_order(evidence)) {
    return(at_face_value(network, evidence, job$call))
  }
  signs <- unname(c(strength = 1, distance = -1)[evidence %||% 1:2])
  table <- network[["dense"]]
  if (!is.null(table)) {
    if (!is.null(evidence) || is.null(table$signs)) table$signs <- signs
    return(read_complete(network, table, best_cut(table, table$signs, job), k, job))
  }
  # Listing the pairs of a huge network takes much memory, so it is put off.
  given <- network[["confidence"]] %||% network[["values"]] %||% network$adjacency
  pairs <- if (!is_plain(given@x)) weighted_pairs(network)
  if (is_plain(pairs$x[pairs$from != pairs$to])) {
    return(list(network = network, evidence = evidence %||% "presence"))
  }
  table <- weight_table(network, pairs)
  # A list of all pairs may have zeros for those without a link.
  has_zeros <- table$sorted[1] == 0 && mean(table$sorted > 0) < complete_share
  if (table$is_complete && has_zeros && !identical(evidence, "distance")) {
    pairs <- pairs[pairs$x > 0, ]
    network <- relink(network, pairs, pairs$x, job$call, table$is_one_kind)
    return(read_evidence(network, evidence, k, job))
  }
  face <- if (is.null(evidence)) face_evidence(network, table)
  read_table(network, c(table, list(signs = signs)), face, k, job)
}

# The best of three readings: as the `face` evidence if there is one, as presence, or by order.
read_table <- function(network, table, face, k, job) {
  all <- survey_cuts(table, 1, 1, job)
  own <- if (!is.null(face)) survey_face(network, face, all$kept, job)
  # In a large network, weights that help as they are must do.
  is_settled <- all$kept < 1 && isTRUE(own$gain > all$gain)
  cut <- if (!is_settled) best_cut(table, table$signs, job)
  is_better <- isTRUE(cut$is_sound) && cut$worth > all$worth
  if (is_settled || (!is.null(face) && is_good_enough(own, if (is_better) cut, all, table))) {
    range <- signif(range(table$values), 3)
    say_evidence(face, sprintf("The weights are from %s to %s", range[1], range[2]))
    return(at_face_value(network, face, job$call))
  }
  if (table$is_complete) {
    return(read_complete(network, table, cut, k, job))
  }
  if (!is_better) {
    sign <- if (length(table$signs) == 1) table$signs else direction_of(table, all$groups[[1]])
    if (sign == 0) {
      say_evidence("presence", "The weights tell nothing of the modules")
      network$closeness <- sign(network$adjacency)
      return(list(network = network, evidence = "presence"))
    }
    cut <- replace(survey_cuts(table, sign, 0.5, job), "groups", list(all$groups))
  }
  read_sparse(network, table, cut, job)
}

# Weights keep their face value if that has this share of what the best other reading has.
face_share <- 0.7

# Given the surveys of the face value, of any better `cut`, and of `all` the links.
is_good_enough <- function(face, cut, all, table) {
  if (!is.null(cut)) {
    return(face$worth >= face_share * cut$worth || (face$worth > 0 && has_two_grades(table)))
  }
  # Skewed weights keep much of the gain though they tell nothing. Counts even raise it, and blur
  # all but very plain groups.
  least <- if (max(table$values) <= 1) all$worth / 2 else face_share * face$gain
  is_harmless <- all$worth <= 0 || face$worth > least || direction_of(table, all$groups[[1]]) != 0
  face$gain >= face_share * all$gain && is_harmless
}

# Ones and twos come of a list that has some of its links both ways.
is_plain <- function(weights) {
  length(weights) == 0 || min(weights) == max(weights) ||
    (max(weights) == 2 && all(weights %in% 1:2))
}

# What the weights look like, or NULL. Fractions for every pair of one kind of node are
# similarities, unless named as confidences. For two kinds they may be abundances.
face_evidence <- function(network, table) {
  range <- range(table$values)
  is_beside <- !is.null(network[["values"]]) && !is_weighted(network)
  is_similarity <- table$is_complete && network$type != "bipartite" &&
    is.null(network[["confidence"]]) && !are_whole(table$sorted) && !has_two_grades(table)
  if (range[1] < 0 || is_beside || is_similarity) {
    return(NULL)
  }
  if (range[2] <= 1) "confidence" else "counts"
}

# Sure links and doubtful ones.
has_two_grades <- function(table) {
  all(table$sorted %in% range(table$sorted))
}

survey_face <- function(network, evidence, kept, job) {
  network <- as_weighed(at_face_value(network, evidence, job$call)$network, evidence)
  survey <- engine_survey_face_value(network, list(evidence = evidence, kept = kept), job)
  list(gain = survey$gain / kept, worth = (survey$gain - survey$length) / kept)
}

say_evidence <- function(evidence, why) {
  inform_mixcom("{why}: using {.code evidence = \"{evidence}\"}. {.code ?mixcom} has the others.")
}
