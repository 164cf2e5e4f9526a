# Mixture networks of regulators and targets: gene function, and held-out links.

source("bench/scores.R", local = TRUE)
source("bench/methods.R", local = TRUE)

networks <- c("trrust_human", "enets2", "yeast_tf_balaji", "signor_kinase")
read <- function(name) quietly(mixcom_network(read_edges(name)))

go <- AnnotationDbi::toTable(org.Hs.eg.db::org.Hs.egGO2ALLEGS)
go <- merge(go[go$Ontology == "BP", 1:2], AnnotationDbi::toTable(org.Hs.eg.db::org.Hs.egSYMBOL))
human <- data.frame(node = go$symbol, module = go$go_id)
scorer <- function(name, network) {
  terms <- if (startsWith(name, "yeast")) read_truth("yeast_goslim") else human
  has <- term_matrix(terms, network$nodes$node)
  function(found) function_auc(found, has)
}
compared <- methods[names(methods) != "MCL"]
show_scores(score_methods(networks, read, scorer, compared), 3, "signor_kinase")

show_table(lapply(networks, function(name) {
  network <- read(name)
  fits <- lapply(1:3, function(seed) quietly(mixcom(network, seed = seed)))
  members <- lapply(fits, mixcom_memberships)
  placed <- sapply(members, function(x) length(unique(x$node)))
  auc <- function(model) {
    number(digits = 3, mean(sapply(1:3, function(seed) {
      expect <- function(links, pairs) predict(mixcom(links, model = model, seed = seed), pairs)
      link_auc(read_edges(name), expect, seed)
    })))
  }
  c(
    network = name, model = toString(unique(sapply(fits, `[[`, "model"))),
    k = toString(sapply(fits, `[[`, "k")),
    `least placed` = number(min(placed) / nrow(network$nodes), 2),
    `modules a node` = number(mean(sapply(members, nrow) / placed), 1),
    `link AUC, robust` = auc("robust"), `link AUC` = auc("auto")
  )
}))
