# GO biological processes for ENCODE's 30 modules, beside one call of limma's goana() for each.

db <- org.Hs.eg.db::org.Hs.eg.db
fit <- mixcom_fit(read_edges("enets2"), 30, seed = 1)
ours <- timed(function(seed) suppressMessages(mixcom_enrich(fit, db)), 1:3)
terms <- ours$values[[1]]

mapping <- attr(terms, "mapping")
genes_of <- function(nodes) unique(stats::na.omit(mapping$gene[mapping$node %in% nodes]))
modules <- lapply(mixcom_memberships(fit, format = "list"), genes_of)
universe <- genes_of(mapping$node)
theirs <- timed(function(seed) length(lapply(modules, limma::goana, universe = universe)), 1)
strongest <- function(terms, pattern) {
  signif(min(terms$p_adjust[grepl(pattern, terms$description)]), 1)
}

show_table(list(list(
  `mixcom_enrich()` = seconds(ours$seconds),
  `30 calls of goana()` = seconds(theirs$seconds),
  `times faster` = number(theirs$seconds / ours$seconds)
)))

# The modules with a term, in the network and in five that are rewired with their degrees kept.
graph <- igraph::graph_from_data_frame(read_edges("enets2"))
fits <- c(list(fit), lapply(1:5, function(seed) {
  withr::local_seed(seed)
  mixcom_fit(igraph::rewire(graph, igraph::keeping_degseq(niter = 20 * igraph::ecount(graph))), 30)
}))
show_table(lapply(c("hypergeometric", "degree"), function(test) {
  found <- lapply(fits, function(fit) quietly(mixcom_enrich(fit, db, test = test, max_p = 0.05)))
  modules <- sapply(found, function(terms) length(unique(terms$module)))
  list(
    test = test, ENCODE = modules[1], rewired = toString(modules[-1]),
    `cell cycle` = strongest(found[[1]], "cell cycle"),
    `immune response` = strongest(found[[1]], "immune response")
  )
}))
