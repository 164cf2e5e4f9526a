# The range of the modules' support, at the defaults of mixcom_stability().

support <- function(network, k) {
  found <- mixcom_stability(mixcom_fit(network, k, seed = 1), seed = 1)$modules$support
  paste(number(range(found), 2), collapse = " to ")
}

networks <- list(
  `planted, 2,000 nodes, degree 10` = function(k) mixcom_generate(k = k, seed = 1),
  `no modules, 2,000 nodes, degree 10` = function(k) mixcom_generate(k = 1, seed = 1),
  `no modules, 200 nodes, degree 10` = function(k) mixcom_generate(n = 200, k = 1, seed = 1),
  `no modules, 1,000 nodes, power-law degrees` = function(k) {
    withr::with_seed(1, igraph::sample_fitness_pl(1000, 5000, 2.3))
  },
  `enets2 with its links' targets shuffled` = function(k) {
    edges <- read_edges("enets2")
    unique(data.frame(from = edges[[1]], to = withr::with_seed(1, sample(edges[[2]]))))
  }
)
show_table(Map(names(networks), networks, f = function(name, make) {
  k <- c(`k = 2` = 2, `k = 5` = 5, `k = 10` = 10)
  c(network = name, lapply(k, function(k) support(make(k), k)))
}))
