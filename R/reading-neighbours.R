# The links of correlated genes: each one's nearest neighbours, among those beyond noise.
# vignette("expression") has the method.

neighbours <- list(
  # Each gene links to this many of its most correlated `candidates`.
  links = 20, candidates = 60,
  # Noise may give this share of a gene's candidates, as in Benjamini and Hochberg's method.
  false = 0.1,
  # The shuffled genes that show what noise gives, and how many of them judge each kind of gene.
  decoys = 3000, stratum = 500
)

profile_reading <- function(x, wish, job) {
  job$task <- "Finding each gene's neighbours"
  unit <- balanced_profiles(log_profiles(x))
  used <- which(Matrix::rowSums(unit$values != 0) > 0)
  if (length(used) < 2) {
    stop_mixcom("Fewer than two rows vary between the samples, so none can correlate.", job$call)
  }
  # A gene with a few extreme samples meets higher correlations by chance.
  used <- used[order(Matrix::rowSums(unit$values^4)[used])]
  sources <- used[ceiling(seq_len(neighbours$decoys) / neighbours$decoys * length(used))]
  found <- nearest_profiles(unit, used, sources, job)
  is_decoy <- found$from > length(used)
  strata <- neighbours$decoys / neighbours$stratum
  decoy <- found$from[is_decoy] - length(used)
  decoys <- split(found$r[is_decoy], as.integer(ceiling(decoy / neighbours$stratum)))
  found <- found[!is_decoy, ]
  stratum <- ceiling(found$from / length(used) * strata)
  found$chance <- 0
  for (at in unique(stratum)) {
    beyond <- findInterval(1e-6 - found$r[stratum == at], sort(-decoys[[at]]))
    found$chance[stratum == at] <- beyond / neighbours$stratum
  }
  found[c("from", "to")] <- list(used[found$from], used[found$to])
  reading <- neighbour_reading(found, nrow(x), wish, job)
  reading$reason <- paste0(
    "the rows are profiles over ", counted(ncol(x), "sample"),
    if (has_unlogged(x)) ", scaled to each sample's size and logged",
    if (ncol(unit$basis) > 1) ", less a trend that nearly all follow",
    if (length(used) < nrow(x)) sprintf(" (%s constant)", big_number(nrow(x) - length(used))),
    ", and ", reading$reason
  )
  c(reading, evidence = "profiles")
}

# The engine's neighbours of the `used` rows, and then of a shuffled copy of each of the `sources`.
nearest_profiles <- function(unit, used, sources, job) {
  decoys <- shuffled_rows(unit, sources)
  options <- list(targets = length(used), count = neighbours$candidates)
  if (is.matrix(unit$values)) {
    options$values <- rbind(dense_rows(unit, used), dense_rows(decoys))
    options$genes <- nrow(options$values)
  } else {
    options$sparse <- engine_slots(rbind(unit$values[used, ], decoys$values))
    options$offsets <- rbind(unit$offsets[used, , drop = FALSE], decoys$offsets)
  }
  list2DF(engine_nearest_profiles(options, job))
}

shuffled_rows <- function(unit, rows) {
  x <- scale_lines(unit$values[rows, ], 1, 1 / unit$weights)
  if (is.matrix(x)) {
    x <- with_seed(1, t(apply(x, 1, sample)))
  } else {
    cells <- cells_of(Matrix::t(x))
    samples <- with_seed(1, lapply(tabulate(cells$j, nrow(x)), sample.int, n = ncol(x)))
    x <- Matrix::sparseMatrix(cells$j, unlist(samples), x = cells$x, dims = dim(x))
  }
  unit_profiles(x, unit$weights, unit$basis[, -1])
}

# The reading of the `found` neighbours. Each has the number of others that would be as close by
# `chance`. A pair must be beyond noise for both its genes, unless a given k needs more links.
neighbour_reading <- function(found, nodes, wish, job) {
  rank <- sequence(rle(found$from)$lengths)
  least <- rep(Inf, nodes)
  passed <- which(found$chance <= neighbours$false * rank & found$r > 0)
  least[found$from[passed]] <- found$r[passed]
  # A gene whose candidates all pass may have more neighbours than those.
  least[found$from[passed[rank[passed] == neighbours$candidates]]] <- 0
  is_real <- found$r >= pmax(least[found$from], least[found$to]) - 1e-6
  links <- closest_links(found[is_real, ], found)
  # One gene in ten has a neighbour by chance, but seldom two.
  is_leaf <- igraph::degree(neighbour_graph(links, nodes)) == 1
  links <- links[!is_leaf[links$from] & !is_leaf[links$to], ]
  parts <- linked_parts(links, nodes)
  links <- links[parts[links$from] > 0, ]
  reading <- list(links = links, is_lone = FALSE, is_nearest = TRUE)
  if (sum(parts > 0) < 2 * (wish[["k"]] %||% 0)) {
    reading$links <- closest_links(found, found)
    reading$reason <-
      "each is linked to its most correlated others, though noise would give as much"
  } else if (nrow(links) == 0) {
    # A fit needs a link.
    reading$links <- found[which.max(found$r), ]
    reading$reason <- "at no threshold do they form a group beyond noise"
  } else {
    reading$is_lone <- length(setdiff(parts, 0)) == 1 && is_whole(links, nodes, job)
    reading$reason <- sprintf(
      "%s of %s have neighbours beyond noise", big_number(sum(parts > 0)), big_number(nodes)
    )
  }
  reading
}

# Each gene's best `pairs`. One that is close to many of those `found` would be everyone's
# neighbour, so its usual correlation is taken off (Conneau et al. 2018).
closest_links <- function(pairs, found) {
  is_first <- function(table) sequence(rle(table$from)$lengths) <= neighbours$links
  near <- found[is_first(found), ]
  usual <- tapply(near$r, factor(near$from, seq_len(max(found$from, found$to))), mean)
  pairs <- pairs[order(pairs$from, usual[pairs$to] - pairs$r), ]
  pairs[is_first(pairs), ]
}

neighbour_graph <- function(links, nodes) {
  igraph::simplify(igraph::make_graph(rbind(links$from, links$to), nodes, directed = FALSE))
}

# Each node's connected component, or 0 for one that noise could give. Noise gives pairs, chains and
# a few loose knots, but no cycle of links that are all far beyond it.
linked_parts <- function(links, nodes) {
  parts <- function(links) {
    graph <- neighbour_graph(links, nodes)
    part <- igraph::components(graph)$membership
    list(part = part, degree = stats::ave(igraph::degree(graph), part))
  }
  all <- parts(links)
  has_cycle <- parts(links[links$chance <= neighbours$false / 10, ])$degree >= 2
  all$part * (all$degree >= 5 | all$part %in% all$part[has_cycle])
}

# Whether the links are one group: no division of them gains a fifth of a nat for each.
is_whole <- function(links, nodes, job) {
  table <- list(
    layout = "listed", nodes = nodes, pairs = links[c("from", "to")] - 1L, size = nrow(links),
    values = rep(1, nrow(links)), sorted = 1, is_complete = FALSE, is_two_mode = FALSE
  )
  survey_cuts(table, 1, 1, job)$gain < 0.2 * igraph::ecount(neighbour_graph(links, nodes))
}
