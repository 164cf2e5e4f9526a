# Random versions of a network, for asking what a fit owes to chance. They use R's generator.

# resampling() for a model of links.
resampling_of_links <- function(options, thin) {
  list(
    # The options of a refit.
    options = options,
    # Functions of a network: one that keeps a share of it, and one that leaves it no modules.
    thin = thin, null = rewire,
    # Functions of a fit: the nodes x modules table that refits are matched by, and its rows to use.
    shares = link_shares, is_seen = has_links,
    # If there is one, the function that tells how sharply a fit's modules end.
    gaps = module_gaps
  )
}

link_shares <- function(fit) {
  fit$links / pmax(node_links(fit), 1e-300)
}

has_links <- function(fit) {
  node_links(fit) > 0
}

# Keeps each linked pair with probability `keep`, and always one: with `needs_pair`, one that is no
# loop. A pair's two cells go together, or one would stand in for the other.
thin_links <- function(network, keep, needs_pair = FALSE) {
  pairs <- cell_nodes(network, network$adjacency)
  draw <- pair_draws(pairs, network)
  is_loop <- pairs$from == pairs$to & needs_pair
  network$adjacency@x[draw > max(keep, min(draw[!is_loop]))] <- 0
  network$adjacency <- Matrix::drop0(network$adjacency)
  network
}

thin_links_between <- function(network, keep) {
  thin_links(network, keep, needs_pair = TRUE)
}

# The same for the scores of a screen.
thin_scores <- function(network, keep) {
  network$scores@x[pair_draws(slot_pairs(network, "scores"), network) > keep] <- NA
  network
}

# The scores shuffled among the measured pairs. A pair that had two gets the same one twice.
shuffle_scores <- function(network) {
  key <- unordered_key(slot_pairs(network, "scores"), network)
  firsts <- which(!duplicated(key))
  network$scores@x <- network$scores@x[firsts[sample.int(length(firsts))]][match(key, key[firsts])]
  network
}

# Rounds in which every link is offered a swap. After these, nothing is left of a module.
rewiring_rounds <- 20

# The network with its links' ends swapped at random, and its weights shuffled. Every node keeps its
# role, its loop, and its numbers of links out, in and both ways. Unmeasured pairs get no link.
rewire <- function(network) {
  cells <- list2DF(c(cell_nodes(network, network$adjacency), list(x = network$adjacency@x)))
  key <- unordered_key(cells, network)
  cells$back <- rev(cells$x)[match(key, rev(key))]
  cells$back[!duplicated(key, fromLast = TRUE)] <- NA
  links <- cells[!duplicated(key) & cells$from != cells$to, ]
  kinds <- split(links, !network$directed | !is.na(links$back))
  barred <- unordered_key(unmeasured_cells(network), network)
  for (round in seq_len(rewiring_rounds)) {
    for (kind in names(kinds)) {
      taken <- c(barred, unlist(lapply(kinds, unordered_key, network), use.names = FALSE))
      kinds[[kind]] <- swap_ends(kinds[[kind]], as.logical(kind), taken, network)
    }
  }
  shuffled <- lapply(kinds, function(links) {
    links[c("x", "back")] <- links[sample.int(nrow(links)), c("x", "back")]
    links
  })
  with_links(network, do.call(rbind, c(list(cells[cells$from == cells$to, ]), unname(shuffled))))
}

# Pairs the links up, and makes a-d and c-b of a-b and c-d wherever both of those are free.
swap_ends <- function(links, can_turn, taken, network) {
  from <- links$from
  to <- links$to
  turned <- if (can_turn) which(stats::runif(length(from)) < 0.5)
  from[turned] <- links$to[turned]
  to[turned] <- links$from[turned]
  half <- seq_len(length(from) %/% 2)
  own <- sample.int(length(from), 2 * length(half))
  other <- c(length(half) + half, half)
  new <- list(from = from[own], to = to[own[other]])
  key <- unordered_key(new, network)
  role <- network$nodes$role
  is_free <- new$from != new$to & !key %in% c(taken, key[duplicated(key)]) &
    (role[new$from] != role[new$to] | role[new$from] == "both")
  is_swapped <- is_free & is_free[other]
  to[own[is_swapped]] <- new$to[is_swapped]
  links$from <- from
  links$to <- to
  links
}

# The network with these links, each of weight `x` and perhaps with one `back`.
with_links <- function(network, links) {
  nodes <- network$nodes
  if (!network$directed) {
    links$back <- ifelse(links$from == links$to, NA, links$x)
  }
  i <- nodes$row[c(links$from, links$to)]
  j <- nodes$col[c(links$to, links$from)]
  x <- c(links$x, links$back)
  is_cell <- !is.na(i + j + x)
  network$adjacency <- Matrix::sparseMatrix(
    i[is_cell], j[is_cell],
    x = x[is_cell], dims = dim(network$adjacency), dimnames = dimnames(network$adjacency)
  )
  network
}
