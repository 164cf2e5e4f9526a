# Our LFR networks, as means of 20, beside one from the generator of Lancichinetti and Fortunato.

facts <- function(network, truth) {
  a <- network$adjacency
  member <- table(truth$node, truth$module)
  cells <- Matrix::summary(a)
  common <- rowSums(member[rownames(a)[cells$i], ] * member[colnames(a)[cells$j], ])
  degrees <- Matrix::colSums(a)
  c(
    `mean degree` = mean(degrees), `least degree` = min(degrees), `most degree` = max(degrees),
    modules = ncol(member), smallest = min(colSums(member)), largest = max(colSums(member)),
    mixing = mean(common == 0)
  )
}

cases <- data.frame(
  name = c(
    paste0(rep(c("undirected", "directed"), each = 3), "_mu", c(0.3, 0.5, 0.6)), "overlap10",
    "overlap50"
  ),
  mu = c(0.3, 0.5, 0.6, 0.3, 0.5, 0.6, 0.3, 0.3),
  overlap = c(rep(0, 6), 0.1, 0.5)
)

show_table(Map(cases$name, cases$mu, cases$overlap, f = function(name, mu, overlap) {
  directed <- startsWith(name, "directed")
  file <- file.path("lfr", name)
  theirs <- facts(mixcom_network(read_edges(file), directed = directed), read_truth(file))
  ours <- rowMeans(sapply(1:20, function(seed) {
    network <- mixcom_benchmark("lfr", mu = mu, overlap = overlap, directed = directed, seed = seed)
    facts(network, network$truth)
  }))
  digits <- c(1, 0, 0, 0, 0, 0, 3)
  c(`ours / theirs` = name, Map(paste, Map(number, ours, digits), "/", Map(number, theirs, digits)))
}))
