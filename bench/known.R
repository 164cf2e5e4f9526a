# mixcom() where the answer is known: planted modules, none at all, and the probabilities.

planted_row <- function(name, draw) {
  runs <- sapply(1:3, function(seed) {
    network <- draw(seed)
    fit <- mixcom(network, seed = seed)
    c(true_k(network$truth), fit$k, score(fit, network$truth, "nmi_max"))
  })
  c(network = name, k = runs[1, 1], found = toString(runs[2, ]), NMI = number(mean(runs[3, ]), 3))
}
lfr <- c("undirected_mu0.3", "undirected_mu0.6", "directed_mu0.3", "overlap10", "overlap50")
designs <- expand.grid(k = c(2, 5, 10), type = names(types), stringsAsFactors = FALSE)
show_table(c(
  lapply(lfr, function(name) {
    file <- file.path("lfr", name)
    network <- quietly(mixcom_network(read_edges(file), directed = startsWith(name, "directed")))
    network$truth <- read_truth(file)
    planted_row(paste("LFR", name), function(seed) network)
  }),
  Map(function(k, type) {
    draw <- function(seed) mixcom_generate(k = k, shared = types[[type]], seed = seed)
    planted_row(paste("generated,", type), draw)
  }, designs$k, designs$type)
))

null_row <- function(name, k) {
  c(networks = name, number = length(k), none = sum(k == 0), one = sum(k == 1), more = sum(k > 1))
}
random_k <- function(n, degree, power_law, both_ways, seed) {
  withr::local_seed(seed + n + degree)
  links <- n * degree / 2
  graph <- if (power_law) igraph::sample_fitness_pl(n, links, 2.3) else igraph::sample_gnm(n, links)
  mixcom(igraph::as.directed(graph, if (both_ways) "mutual" else "random"))$k
}
nulls <- expand.grid(
  n = c(40, 100, 300, 1000, 2000), degree = c(3, 6, 15), power_law = c(FALSE, TRUE),
  both_ways = c(FALSE, TRUE), seed = 1:3
)
k <- unlist(do.call(Map, c(random_k, nulls)))
rewired_row <- function(name) {
  graph <- igraph::simplify(igraph::graph_from_data_frame(read_edges(name)))
  null_row(paste0(name, ", rewired"), sapply(1:10, function(seed) {
    withr::local_seed(seed)
    mixcom(igraph::rewire(graph, igraph::keeping_degseq(niter = 20 * igraph::ecount(graph))))$k
  }))
}
show_table(c(
  Map(null_row, c("even degrees", "power-law degrees"), split(k, nulls$power_law)),
  lapply(c("enets2", "trrust_human", "signor_kinase"), rewired_row)
))

# A membership is right if its node was planted in the module that its own has most in common with.
judged <- function(network, model = "robust") {
  found <- mixcom_memberships(mixcom(network, model = model, seed = 1))
  both <- merge(found, network$truth, by = "node")
  common <- table(both$module.x, both$module.y)
  partner <- colnames(common)[max.col(common, "first")]
  planted <- paste(network$truth$node, network$truth$module)
  data.frame(p = found$probability, right = paste(found$node, partner[found$module]) %in% planted)
}
hard <- do.call(rbind, lapply(1:5, function(seed) {
  do.call(rbind, lapply(FUN = judged, list(
    mixcom_generate(k = 5, degree = 5, seed = seed),
    mixcom_generate(k = 10, degree = 6, overlap = 0.3, seed = seed),
    mixcom_benchmark("lfr", mu = 0.65, seed = seed),
    mixcom_benchmark("lfr", mu = 0.5, overlap = 0.3, seed = seed),
    mixcom_benchmark("lfr", mu = 0.4, overlap = 0.2, degree = 10, seed = seed)
  )))
}))
show_bins <- function(judged, breaks) {
  bins <- split(judged, cut(judged$p, breaks), drop = TRUE)
  show_table(Map(function(bin, x) {
    c(
      probability = bin, memberships = number(nrow(x)), mean = number(mean(x$p), 2),
      right = number(mean(x$right), 2)
    )
  }, names(bins), bins))
}
show_bins(hard, c(0, 5:9 / 10, 0.99, 1))

sparse <- expand.grid(degree = 3:6, shared = types, k = c(2, 5))
show_bins(breaks = c(0, 5:9 / 10, 1), do.call(rbind, Map(function(degree, shared, k) {
  judged(mixcom_generate(k = k, degree = degree, shared = shared, seed = 1), "soft")
}, sparse$degree, sparse$shared, sparse$k)))
