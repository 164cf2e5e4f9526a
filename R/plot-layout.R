# Where nodes are drawn.

# Each connected part is laid out alone, so that a stray pair does not push the rest into a corner.
force_layout <- function(nodes, links, weights = rep(1, nrow(links))) {
  graph <- igraph::make_graph(rbind(links$from, links$to), n = nodes, directed = FALSE)
  graph <- igraph::set_edge_attr(graph, "weight", value = weights)
  layout <- igraph::layout_components(graph, function(part) {
    igraph::layout_with_fr(part, grid = "nogrid", niter = if (nodes > 1000) 200 else 500)
  })
  # The long axis lies across the page.
  as.data.frame(if (nodes > 2) stats::prcomp(layout)$x else layout)
}

# Each `group` of nodes in a disc of its own, with an area by its size. Linked groups are near.
group_layout <- function(group, links) {
  sizes <- tabulate(group)
  at <- complex(length(group))
  for (own in split(seq_along(group), group)) {
    inside <- stats::na.omit(list2DF(lapply(links[c("from", "to")], match, own)))
    at[own] <- fill_disc(force_layout(length(own), inside))
  }
  ties <- module_ties(group[links$from], group[links$to], length(sizes))
  centres <- place_discs(sqrt(sizes), ties, 1 + 0.1 * sqrt(length(group)))
  if (length(sizes) > 2) centres[] <- stats::prcomp(centres)$x
  if (length(sizes) == 2) centres[] <- list(c(0, stats::dist(centres)), 0)
  data.frame(x = centres$x[group] + Re(at), y = centres$y[group] + Im(at))
}

# A layout as complex numbers in a disc, where each node has the same room. Every node keeps its
# direction from the middle and its rank by distance, so loose nodes get no more than their share.
fill_disc <- function(layout) {
  at <- complex(real = layout[[1]], imaginary = layout[[2]])
  at <- at - complex(real = stats::median(Re(at)), imaginary = stats::median(Im(at)))
  at <- complex(modulus = sqrt(rank(Mod(at), ties.method = "first") - 0.5), argument = Arg(at))
  # Nodes with the same partners lie on one another until they are pushed apart.
  for (step in seq_len(if (length(at) <= 600) 20 else 0)) {
    apart <- outer(at, at, "-")
    at <- at + rowSums(apart / pmax(Mod(apart), 1e-9) * pmax(1.3 - Mod(apart), 0)) / 2
  }
  at
}
