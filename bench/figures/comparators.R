# The methods that the paper compares itself with. Each gives a named vector of modules.

# Barber and Clark's LPAb: each node in turn takes the label that raises bipartite modularity most,
# keeping its own in a tie, until none changes.
lpab <- function(network) {
  a <- network$adjacency
  cells <- Matrix::summary(a)
  nodes <- sum(dim(a))
  ends <- c(cells$i, nrow(a) + cells$j)
  neighbours <- split(c(nrow(a) + cells$j, cells$i), factor(ends, seq_len(nodes)))
  degree <- lengths(neighbours)
  side <- rep(1:2, dim(a))
  label <- seq_len(nodes)
  # The degrees of each label's rows, and of its columns.
  volume <- cbind(degree * (side == 1), degree * (side == 2))
  repeat {
    before <- label
    for (node in sample(which(degree > 0))) {
      heard <- label[neighbours[[node]]]
      options <- unique(c(label[node], heard[sample.int(length(heard))]))
      gain <- tabulate(match(heard, options), length(options)) * nrow(cells) -
        degree[node] * volume[options, 3 - side[node]]
      best <- options[which.max(gain)]
      volume[label[node], side[node]] <- volume[label[node], side[node]] - degree[node]
      volume[best, side[node]] <- volume[best, side[node]] + degree[node]
      label[node] <- best
    }
    if (identical(label, before)) break
  }
  stats::setNames(label, unlist(dimnames(a)))[degree > 0]
}

# k-means, from one start, on the directions of rows and columns in the rank-k SVD.
svd_kmeans <- function(network, k) {
  a <- as.matrix(network$adjacency)
  parts <- svd(a, k, k)
  points <- rbind(parts$u, parts$v) %*% diag(parts$d[seq_len(k)])
  rownames(points) <- unlist(dimnames(a))
  points <- points[c(rowSums(a), colSums(a)) > 0, ]
  # k-means needs distinct points, and separate modules can give exactly equal ones.
  points <- points / pmax(sqrt(rowSums(points^2)), 1e-9) + stats::rnorm(length(points), sd = 1e-6)
  suppressWarnings(stats::kmeans(points, k, iter.max = 100))$cluster
}

# Infomap follows direction only where every node can both send and receive.
igraph_partitions <- function(network) {
  list(
    Leiden = igraph::cluster_leiden(as_graph(network), "modularity", n_iterations = 10),
    Infomap = igraph::cluster_infomap(as_graph(network, network$type == "unipartite"))
  )
}
