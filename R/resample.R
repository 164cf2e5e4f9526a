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

# The network with its links' ends swapped at random, and its weights shuffled. Every node keeps its
# role, its loop, and its numbers of links out, in and both ways. Unmeasured pairs get no link.
rewire <- function(network) {
  cells <- list2DF(c(cell_nodes(network, network$adjacency), list(x = network$adjacency@x)))
  key <- unordered_key(cells, network)
  cells$back <- rev(cells$x)[match(key, rev(key))]
  cells$back[!duplicated(key, fromLast = TRUE)] <- NA
  links <- cells[!duplicated(key) & cells$from != cells$to, ]
  is_two_way <- !network$directed | !is.na(links$back)
  kinds <- list(one_way = links[!is_two_way, ], two_way = links[is_two_way, ])
  options <- c(lapply(kinds, engine_pairs, network), seed = check_seed(NULL))
  ends <- engine_rewire(network, options, new_job("Rewiring", NULL, threads = 1, verbose = FALSE))
  shuffled <- Map(kinds, ends, f = function(links, ends) {
    links[c("from", "to")] <- from_engine_pairs(ends, network)
    links[c("x", "back")] <- links[sample.int(nrow(links)), c("x", "back")]
    links
  })
  with_links(network, do.call(rbind, c(list(cells[cells$from == cells$to, ]), unname(shuffled))))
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
