# A mixture network of degree 20 with modules of 20 to 200 nodes, and 30% of its links strays. Half of
# the nodes are shared. Labels are numbers in random order.
noisy_mixture <- function(links, seed = 1) {
  withr::local_seed(seed)
  n <- links / 10
  sizes <- sample(20:200, n / 20, TRUE)
  module <- rep(seq_along(sizes), sizes)[seq_len(n)]
  role <- rep_len(c("row", "both", "col", "both"), n)
  rows <- which(role != "col")
  cols <- which(role != "row")
  from <- sample(length(rows), links, TRUE)
  own <- module[rows[from]]
  widths <- tabulate(module[cols], max(module))
  to <- cumsum(widths)[own] - floor(stats::runif(links) * widths[own])
  is_stray <- stats::runif(links) < 0.3
  to[is_stray] <- sample(length(cols), sum(is_stray), TRUE)
  label <- as.character(sample(n))
  place <- lapply(list(rows, cols), function(side) sample(length(side)))
  adjacency <- Matrix::sparseMatrix(
    place[[1]][from], place[[2]][to], dims = lengths(place),
    dimnames = list(label[rows][order(place[[1]])], label[cols][order(place[[2]])])
  )
  network <- suppressMessages(mixcom::mixcom_network(adjacency))
  network$truth <- data.frame(node = label, module = module)
  network
}
