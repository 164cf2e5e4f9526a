# Starting from a few nodes: candidates beside personalised PageRank, and fixed members.

source("bench/scores.R", local = TRUE)
source("bench/methods.R", local = TRUE)

# At most 100 known groups of six or more, each in a random order.
drawn_groups <- function(truth, nodes, most = Inf) {
  truth <- unique(truth[truth$node %in% nodes, c("node", "module")])
  sets <- split(truth$node, truth$module)
  sets <- sets[lengths(sets) >= 6 & lengths(sets) <= most]
  withr::with_seed(1, lapply(sets[utils::head(sample(length(sets)), 100)], sample))
}

# Given three of each group, the share of its other members among as many best candidates.
recall <- function(sets, rank_from) {
  mean(sapply(sets, function(set) {
    mean(set[-(1:3)] %in% utils::head(setdiff(rank_from(set[1:3]), set[1:3]), length(set) - 3))
  }))
}

page_rank_from <- function(graph) {
  function(given) {
    start <- 1 * igraph::V(graph)$name %in% given
    names(sort(-igraph::page_rank(graph, damping = 0.5, personalized = start)$vector))
  }
}

sets <- utils::read.delim("bench/board.tsv")
tuned <- c(
  "ppi_collins2007", "ppi_krogan2006_core", "ppi_biogrid", "apms_gavin2006", "apms_hein2015",
  "apms_opencell", "trrust_human", "signor_kinase", "yeast_tf_balaji", "enets2"
)
terms <- list(human = human_terms(), yeast = read_truth("yeast_goslim"))
for (kind in c("complexes", "regulatory")) {
  own <- sets[sets$kind == kind, ]
  scores <- parallel::mclapply(split(own, own$name), mc.cores = 2, function(set) {
    network <- quietly(mixcom_network(read_set(set), directed = set$directed))
    fit <- quietly(mixcom(network, seed = 1, threads = 1))
    truth <- if (kind == "complexes") read_truth(set$name) else terms[[set$terms]]
    groups <- drawn_groups(truth, network$nodes$node, if (kind == "complexes") Inf else 300)
    cbind(
      `mixcom_candidates()` = recall(groups, function(given) mixcom_candidates(fit, given)$node),
      PageRank = recall(groups, page_rank_from(weighted_graph(network)))
    )
  })
  show_scores(scores, 3, setdiff(own$name, tuned))
}

names <- c("ppi_collins2007", "ppi_krogan2006_core", "apms_gavin2006", "apms_gavin2002")
show_table(parallel::mclapply(names, mc.cores = 2, function(name) {
  set <- sets[sets$name == name, ]
  network <- quietly(mixcom_network(read_set(set), directed = set$directed))
  groups <- drawn_groups(read_truth(name), network$nodes$node)[1:10]
  fit <- function(...) quietly(mixcom(network, ..., threads = 1))
  fits <- list(fit(seed = 1), fit(seed = 2), fit(seed = 2, fixed = lapply(groups, utils::head, 3)))
  found <- lapply(fits, mixcom_memberships)
  f1 <- function(set, group) 2 * length(intersect(set, group)) / (length(set) + length(group))
  best <- function(group) max(sapply(mixcom_memberships(fits[[2]], format = "list"), f1, group))
  named <- split(found[[3]]$node, found[[3]]$label)[names(groups)]
  others <- function(table) {
    table[!table$module %in% table$module[table$node %in% unlist(groups)], c("node", "module")]
  }
  c(
    network = name, `F1, free` = number(mean(sapply(groups, best)), 3),
    `F1, fixed` = number(mean(mapply(f1, named, groups)), 3),
    `others, two seeds` = number(agreement(others(found[[1]]), others(found[[2]])), 3),
    `others, free and fixed` = number(agreement(others(found[[1]]), others(found[[3]])), 3)
  )
}))

network <- read_network("com_dblp")
fit <- quietly(mixcom(network, seed = 1))
graph <- weighted_graph(network)
given <- function(seed) withr::with_seed(seed, sample(network$nodes$node, 3))
queries <- lapply(1:9, given)
theirs <- timed(function(seed) {
  start <- 1 * igraph::V(graph)$name %in% queries[[seed]]
  igraph::page_rank(graph, damping = 0.5, personalized = start)
})
ours <- timed(function(seed) mixcom_candidates(fit, queries[[seed]]), 1:9)
show_table(list(c(
  network = "com_dblp", PageRank = seconds(theirs$seconds), query = seconds(ours$seconds),
  `times as fast` = times_faster(ours, theirs, 1)
)))
