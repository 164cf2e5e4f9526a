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
strongest <- function(pattern) signif(min(terms$p_adjust[grepl(pattern, terms$description)]), 1)

show_table(list(list(
  `mixcom_enrich()` = seconds(ours$seconds),
  `30 calls of goana()` = seconds(theirs$seconds),
  `times faster` = number(theirs$seconds / ours$seconds),
  `modules at adjusted p < 0.05` = length(unique(terms$module[terms$p_adjust < 0.05])),
  `cell cycle` = strongest("cell cycle"),
  `immune response` = strongest("immune response")
)))
