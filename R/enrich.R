#' Test modules for enriched terms
#'
#' Tests every module for over-representation of Gene Ontology terms, or of any sets of nodes, with
#' the hypergeometric test (a one-sided Fisher's exact test).
#'
#' As in Chang and Tang (2014), a module is represented by its column nodes: the targets, in a
#' regulatory network. The universe is the network's *annotated* column nodes. The whole genome
#' would be the wrong one, because genes that are in the network at all are not a random sample.
#'
#' P-values are adjusted within each module, over every term of an allowed size. Terms without a
#' hit in the module count as tested, but have no row in the result.
#'
#' @section Gene identifiers:
#' With an OrgDb, the kind of identifier is found from the labels. An outdated symbol is replaced
#' through the aliases if it is the alias of exactly one gene. Labels of the same gene count once,
#' and a label of several genes is left out. A message gives the numbers, and the result's
#' `"mapping"` attribute gives each `node`, its `gene` and `how` it was found. A gene counts for
#' every ancestor of its terms too.
#'
#' @param fit A result of [mixcom_fit()].
#' @param annotation A Bioconductor OrgDb such as `org.Hs.eg.db::org.Hs.eg.db`, or a named list of
#'   sets of node labels.
#' @param ... Options of [mixcom_memberships()], such as `overlap` and `rule`.
#' @param ontology For an OrgDb: `"BP"` (biological process), `"MF"` (molecular function) or `"CC"`
#'   (cellular component).
#' @param nodes Which nodes to test: `"col"`, `"row"` or `"all"`. Shared nodes are on both sides.
#' @param universe Labels to which the universe is limited. By default all the tested nodes.
#' @param keytype For an OrgDb, the kind of identifier, such as `"SYMBOL"`. `NULL` finds it.
#' @param min_size,max_size Only terms with this many genes in the universe are tested.
#' @param adjust A method of [p.adjust()].
#' @param max_p Rows with a higher adjusted p-value are left out.
#' @param simplify `TRUE` thins out redundant terms, such as a parent and child that rest on the
#'   same genes. A term is dropped if it and a stronger term that is kept have at least half of
#'   their hits in common (Jaccard index). No p-value changes.
#' @returns A data frame, sorted by module and p-value, with a [plot][plot.mixcom_enrichment].
#' * `module`, `term`, `description`.
#' * `count`: the module's genes that have the term.
#' * `module_size`, `term_size`, `universe_size`: numbers of genes in the universe.
#' * `fold`: `count` over what chance would give.
#' * `p_value`, `p_adjust`.
#' * `genes`: the labels behind `count`, joined by `", "`.
#' @export
#' @examples
#' net <- mixcom_generate(n = 300, k = 3, seed = 1)
#' fit <- mixcom_fit(net, k = 3, seed = 1)
#' pathways <- split(net$truth$node, paste("pathway", net$truth$module))
#' mixcom_enrich(fit, pathways, max_p = 0.05)[1:10]
#'
#' # For genes: mixcom_enrich(fit, org.Hs.eg.db::org.Hs.eg.db)
mixcom_enrich <- function(fit, annotation, ..., ontology = "BP", nodes = "col", universe = NULL,
                          keytype = NULL, min_size = 5, max_size = 2000, adjust = "BH", max_p = 1,
                          simplify = FALSE) {
  call <- current_env()
  check_fit(fit)
  check_has_modules(fit, "test", call)
  check_choice(ontology, c("BP", "MF", "CC"))
  check_choice(nodes, c("col", "row", "all"))
  check_choice(adjust, stats::p.adjust.methods)
  check_number(min_size, 0)
  if (!identical(max_size, Inf)) check_number(max_size, min_size)
  check_number(max_p, 0, 1)
  check_flag(simplify)
  members <- chosen_members(fit, list(...), call)

  on_side <- nodes == "all" | fit$network$nodes$role %in% c(nodes, "both")
  labels <- unique(fit$network$nodes$node[on_side])
  if (!is.null(universe)) {
    labels <- intersect(labels, as_labels(universe, "`universe`", call))
  }
  known <- annotate(labels, annotation, ontology, keytype, call)
  members <- members[on_side[members$node], ]
  members$node <- fit$network$nodes$node[members$node]
  modules <- module_genes(members, known, fit$k)
  terms <- terms_of_size(known$terms, min_size, max_size, call)

  result <- test_terms(modules, terms, adjust)
  result <- result[result$p_adjust <= max_p, ]
  result <- describe_hits(result, modules, terms, known, simplify)
  structure(result, mapping = known$mapping, class = c("mixcom_enrichment", "data.frame"))
}

# A genes x modules matrix of 0 and 1.
module_genes <- function(members, known, k) {
  gene <- known$mapping$gene[match(members$node, known$mapping$node)]
  gene <- match(gene, rownames(known$terms))
  found <- !is.na(gene) & !is.na(members$module)
  incidence(gene[found], members$module[found], c(nrow(known$terms), k))
}

terms_of_size <- function(terms, min_size, max_size, call) {
  size <- Matrix::colSums(terms)
  tested <- size >= max(1, min_size) & size <= max_size
  if (!any(tested)) {
    stop_mixcom(
      c(
        "No term has from {min_size} to {max_size} of the network's genes.",
        i = "They have from {min(size)} to {max(size)}. Change {.arg min_size} or {.arg max_size}."
      ),
      call
    )
  }
  terms[, tested, drop = FALSE]
}

# A row for each module and term with a hit. `term` is a column of `terms` here.
test_terms <- function(modules, terms, adjust) {
  hits <- cells_of(Matrix::crossprod(terms, modules))
  universe <- nrow(terms)
  module_size <- diff(modules@p)[hits$j]
  term_size <- diff(terms@p)[hits$i]
  p_value <- stats::phyper(hits$x - 1, term_size, universe - term_size, module_size, FALSE)
  adjusted <- function(p) stats::p.adjust(p, adjust, n = ncol(terms))
  result <- data.frame(
    module = hits$j, term = hits$i, count = as.integer(hits$x),
    module_size = module_size, term_size = term_size, universe_size = rep(universe, length(hits$x)),
    fold = hits$x / module_size / (term_size / universe),
    p_value = p_value, p_adjust = stats::ave(p_value, hits$j, FUN = adjusted)
  )
  result[order(result$module, result$p_value, result$term_size), ]
}

# Names the terms and their genes, one module at a time.
describe_hits <- function(result, modules, terms, known, simplify) {
  label <- known$mapping$node[match(rownames(terms), known$mapping$gene)]
  genes <- rep(NA_character_, nrow(result))
  for (rows in split(seq_len(nrow(result)), result$module)) {
    inside <- which(modules[, result$module[rows[1]]] > 0)
    hits <- terms[inside, result$term[rows], drop = FALSE]
    kept <- if (simplify) distinct_columns(hits) else seq_along(rows)
    cells <- cells_of(hits[, kept, drop = FALSE])
    genes[rows[kept]] <- vapply(split(label[inside][cells$i], cells$j), paste, "", collapse = ", ")
  }
  term <- colnames(terms)[result$term]
  result <- data.frame(
    module = result$module, term = term, description = known$describe(term),
    result[-(1:2)], genes = genes
  )
  data.frame(result[!is.na(genes), ], row.names = NULL)
}

# The columns whose Jaccard index with every earlier column that is kept is below one half.
distinct_columns <- function(hits) {
  common <- cells_of(methods::as(Matrix::crossprod(hits), "generalMatrix"))
  size <- diff(hits@p)
  alike <- common$i > common$j & 3 * common$x >= size[common$i] + size[common$j]
  later <- split(common$i[alike], factor(common$j[alike], seq_along(size)))
  kept <- rep(TRUE, length(size))
  for (column in seq_along(size)) {
    if (kept[column]) kept[later[[column]]] <- FALSE
  }
  which(kept)
}
