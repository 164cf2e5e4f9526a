# Scores against known complexes and labels. Both arguments are tables of `node` and `module`.

# A found x true matrix of the nodes in common, with the sizes of the sets that have `least` nodes.
set_overlaps <- function(found, truth, least = 1) {
  nodes <- union(found$node, truth$node)
  sets <- lapply(list(found, truth), function(table) {
    table <- unique(table[c("node", "module")])
    sets <- Matrix::sparseMatrix(
      match(table$node, nodes), as.integer(factor(table$module)),
      x = 1, dims = c(length(nodes), length(unique(table$module)))
    )
    sets[, Matrix::colSums(sets) >= least, drop = FALSE]
  })
  list(
    common = as.matrix(Matrix::crossprod(sets[[1]], sets[[2]])),
    found = Matrix::colSums(sets[[1]]), true = Matrix::colSums(sets[[2]])
  )
}

# The composite of Nepusz, Yu and Paccanaro (2012): the fraction of complexes matched, the geometric
# accuracy, and the maximum matching ratio. `f` joins that fraction with the modules' precision.
complex_scores <- function(found, truth) {
  sets <- set_overlaps(found, truth, 3)
  common <- sets$common
  overlap <- common^2 / outer(sets$found, sets$true)
  recall <- mean(colSums(overlap > 0.25) > 0)
  precision <- mean(rowSums(overlap > 0.25) > 0)
  sensitivity <- sum(apply(common, 2, max)) / sum(sets$true)
  accuracy <- sqrt(sensitivity * sum(apply(common, 1, max)) / sum(common))
  close <- unname(round(1e4 * overlap) * (overlap > 0.2))
  graph <- igraph::graph_from_incidence_matrix(close, weighted = TRUE)
  ratio <- igraph::max_bipartite_match(graph, eps = 0.5)$matching_weight / 1e4 / ncol(common)
  c(composite = recall + accuracy + ratio, f = 2 / (1 / recall + 1 / precision))
}

# Each set's best F1 with one of the other side, and the mean of those, weighted by size.
best_f1 <- function(found, truth) {
  sets <- set_overlaps(found, truth)
  f1 <- 2 * sets$common / outer(sets$found, sets$true, "+")
  best <- list(found = apply(f1, 1, max), true = apply(f1, 2, max))
  c(best, mean = mean(mapply(stats::weighted.mean, best, sets[names(best)])))
}

# How alike two answers are.
agreement <- function(a, b) {
  best_f1(a, b)$mean
}

# The same for labels, over the nodes that have one.
label_f1 <- function(found, truth) {
  agreement(found[found$node %in% truth$node, ], truth)
}

# F over the pairs of labelled nodes that share a module.
pair_f <- function(found, truth) {
  nodes <- unique(truth$node)
  together <- lapply(list(found[found$node %in% nodes, ], truth), function(table) {
    module <- as.integer(factor(table$module))
    dims <- c(length(nodes), max(module, 1))
    sets <- Matrix::sparseMatrix(match(table$node, nodes), module, x = 1, dims = dims)
    Matrix::triu(Matrix::tcrossprod(sets), 1) > 0
  })
  2 * sum(together[[1]] & together[[2]]) / (sum(together[[1]]) + sum(together[[2]]))
}

# The chance that a `yes` scores above a `no`.
area_under_curve <- function(yes, no) {
  ranks <- rank(c(yes, no))[seq_along(yes)]
  (sum(ranks) - choose(length(yes) + 1, 2)) / length(yes) / length(no)
}

# Human genes by symbol, with their biological processes.
human_terms <- function() {
  go <- AnnotationDbi::toTable(org.Hs.eg.db::org.Hs.egGO2ALLEGS)
  symbols <- AnnotationDbi::toTable(org.Hs.eg.db::org.Hs.egSYMBOL)
  go <- go[go$Ontology == "BP", ]
  data.frame(node = symbols$symbol[match(go$gene_id, symbols$gene_id)], module = go$go_id)
}

# Genes x terms, for the genes that have any term and the terms that have 20 to 300 of the genes.
term_matrix <- function(terms, nodes) {
  terms <- unique(terms[terms$node %in% nodes, ])
  terms$node <- factor(terms$node, sort(unique(terms$node), method = "radix"))
  has <- stats::xtabs(~ node + module, terms, sparse = TRUE)
  as.matrix(has[, Matrix::colSums(has) %in% 20:300])
}

# A third of the genes are hidden in turn, and each is scored for a term by the term's excess among
# the other genes of its modules. This is the mean AUC over the terms, and 0.5 with no modules.
function_auc <- function(found, has) {
  found <- found[found$node %in% rownames(has), ]
  is_in <- stats::xtabs(~ factor(node, rownames(has)) + module, found, sparse = TRUE)
  third <- withr::with_seed(1, sample(rep_len(1:3, nrow(has))))
  mean(sapply(1:3, function(at) {
    is_known <- third != at
    sizes <- Matrix::colSums(is_in[is_known, , drop = FALSE])
    seen <- as.matrix(Matrix::crossprod(is_in[is_known, , drop = FALSE], has[is_known, ]))
    excess <- (seen - sizes %o% colMeans(has[is_known, ])) / (sizes + 5)
    hidden <- is_in[!is_known, , drop = FALSE]
    scores <- as.matrix(hidden %*% excess) / pmax(Matrix::rowSums(hidden), 1)
    of_term <- function(x, is_true) area_under_curve(x[is_true], x[!is_true])
    mean(mapply(of_term, asplit(scores, 2), asplit(has[!is_known, ] > 0, 2)), na.rm = TRUE)
  }))
}

# The AUC of a hidden tenth of the links against their ends paired at random. `expect(links, pairs)`
# gives rates, which are divided by the degrees so that only what the modules add counts.
link_auc <- function(edges, expect, seed) {
  withr::local_seed(seed)
  edges <- unique(edges[edges$from != edges$to, c("from", "to")])
  parts <- split(edges, sample(nrow(edges)) <= nrow(edges) / 10)
  known <- parts[["FALSE"]]
  hidden <- parts[["TRUE"]]
  hidden <- hidden[hidden$from %in% known$from & hidden$to %in% known$to, ]
  chance <- data.frame(from = rep(hidden$from, 10), to = sample(rep(hidden$to, 10)))
  is_link <- do.call(paste, chance) %in% do.call(paste, edges)
  pairs <- rbind(hidden, chance[!is_link & chance$from != chance$to, ])
  degree <- function(end) as.numeric(table(known[[end]])[pairs[[end]]])
  lift <- expect(known, pairs) / degree("from") / degree("to")
  area_under_curve(utils::head(lift, nrow(hidden)), utils::tail(lift, -nrow(hidden)))
}
