# igraph's partitions solve another problem, so only the times compare. One thread.

cases <- c(enets2 = 30, trrust_human = 20, email_eu_core = 42, cora = 7)

show_table(Map(names(cases), cases, f = function(name, k) {
  edges <- read_edges(name)
  network <- suppressMessages(mixcom_network(edges))
  graph <- igraph::graph_from_data_frame(edges, directed = FALSE)
  time <- function(cluster, seeds) {
    seconds(timed(function(seed) withr::with_seed(seed, cluster(graph)), seeds)$seconds)
  }
  list(
    network = sprintf("%s, k = %d", name, k),
    Leiden = time(leiden, 1:5),
    Infomap = time(igraph::cluster_infomap, 1:3),
    `mixcom "fast"` = seconds(timed_fit(network, k, method = "fast", threads = 1)$seconds),
    `mixcom "search"` = seconds(timed_fit(network, k, threads = 1, seeds = 1:3)$seconds)
  )
}))
