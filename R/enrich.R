#' Test modules for enriched terms
#'
#' Tests every module for over-representation of Gene Ontology terms, or of any sets of nodes, with
#' the hypergeometric test (a one-sided Fisher's exact test).
#'
#' As in Chang and Tang (2014), a module is represented by its column nodes: the targets, in a
#' regulatory network. The universe is the network's column nodes that have a link and an
#' annotation. The whole genome would be the wrong one, because genes that are in the network at all
#' are not a random sample. If a few sets cover only part of the network, give `universe`.
#'
#' P-values are adjusted over every term of an allowed size, by default within each module. Terms
#' without a hit in the module count as tested, but have no row in the result.
#'
#' @section Well-connected genes:
#' A gene with many links is in more modules than one with few, and some terms, such as
#' "nucleosome assembly", belong to such genes. Those terms then look enriched even in a network
#' that was rewired at random. `test = "degree"` compares each gene only with those whose number of
#' links is within about 30% of its own, by the exact Cochran-Mantel-Haenszel test. Use it wherever
#' degrees vary much.
#'
#' @section One list of genes:
#' A character vector of two or more ids or labels is one list, such as the hits of a study. It is
#' tested against every module, and the p-values are adjusted over the modules. The universe is then
#' all the nodes that have links, or in a bipartite network those on the list's side. Give a
#' narrower `universe` if only some nodes could have been on the list.
#'
#' @section Numbers:
#' Given a named vector of numbers, such as fold changes, or a table of nodes and numbers that are
#' not all whole, each module is compared with the other nodes by Wilcoxon's two-sided rank-sum
#' test. It gets one row, whose `term` says whether its numbers are high or low, with their `median`
#' and the `auc`: the chance that a member's is above another node's. Its `count` is the members on
#' that side of the overall median. P-values are adjusted over all modules.
#'
#' @section Tables:
#' A table is read, and its column of nodes found, as by [mixcom_annotate()]. A cell may have
#' several terms, as in `GO:0006412;GO:0005840`. Of a wider table the one column of GO ids is used,
#' so a GAF file serves as it is, less its `NOT` lines. Its terms are taken as listed, without their
#' ancestors. A column of a few whole numbers, such as clusters, gives sets.
#'
#' @section Gene identifiers:
#' Ids may be written as databases write them, in the network, the sets and the universe alike:
#' `9606.ENSP00000269305`, `uniprotkb:P04637-2`, `ENSG00000141510.17`, or in another letter case.
#' An exact match always comes first.
#'
#' With an OrgDb, the kind of identifier is found from the labels. An outdated symbol is replaced
#' through the aliases if it is the alias of exactly one gene. Labels of the same gene count once,
#' and a label of several genes is left out. A message gives the numbers, and the result's
#' `"mapping"` attribute gives each `node`, its `gene` and `how` it was found. A gene counts for
#' every ancestor of its terms too.
#'
#' @param fit A result of [mixcom()] or [mixcom_fit()].
#' @param annotation A Bioconductor OrgDb such as `org.Hs.eg.db::org.Hs.eg.db`, or sets of nodes: a
#'   named list, the path of a GMT file, a table with a column of nodes and one of terms in either
#'   order, or a 'GSEABase' collection. Or numbers for the nodes: see Numbers. A table may be given
#'   by its path, and a column of [mixcom_annotate()] by its name. Or one list of genes. See Tables.
#' @param ... Options of [mixcom_memberships()], such as `overlap` and `rule`.
#' @param ontology For an OrgDb: `"BP"` (biological process), `"MF"` (molecular function) or `"CC"`
#'   (cellular component).
#' @param nodes Which nodes to test: `"col"`, `"row"` or `"all"`. Shared nodes are on both sides.
#'   For a screen the default is `"all"`.
#' @param universe The tested nodes that make the universe. With sets this is final: a node stays
#'   even if it has no link or is in no set. With an OrgDb it must also have a term.
#' @param keytype For an OrgDb, the kind of identifier, such as `"SYMBOL"`. `NULL` finds it.
#' @param min_size,max_size Only terms with this many genes in the universe are tested.
#' @param adjust A method of [p.adjust()].
#' @param adjust_over `"module"` holds the error rate within each module, so that by chance one
#'   module in twenty has a term. `"all"` holds it over all modules together.
#' @param test `"hypergeometric"`, or `"degree"`. See Well-connected genes.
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
#' * `genes`: the ids behind `count`, joined by `", "`, and `gene_labels` if they have labels.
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
                          simplify = FALSE, test = "hypergeometric", adjust_over = "module") {
  call <- current_env()
  fit <- check_fit(fit)
  about <- describe_fit(fit)
  check_has_modules(fit, "test", call)
  check_choice(ontology, c("BP", "MF", "CC"))
  if (missing(annotation)) {
    stop_mixcom("{.arg annotation} is missing. Give an OrgDb or a named list of sets.", call)
  }
  if (is_node_list(annotation)) {
    given <- mget(intersect(names(match.call()), names(formals(mixcom_enrich))))
    return(with_call(do.call("mixcom_enrich", c(list_options(given, call), list(...))), call))
  }
  if (missing(nodes)) nodes <- about$tested
  check_choice(nodes, c("col", "row", "all"))
  check_choice(adjust, stats::p.adjust.methods)
  check_number(min_size, 0)
  if (!identical(max_size, Inf)) check_number(max_size, min_size)
  check_number(max_p, 0, 1)
  check_flag(simplify)
  check_choice(test, c("hypergeometric", "degree"))
  check_choice(adjust_over, c("module", "all"))
  given <- c(ontology = ontology != "BP", keytype = !is.null(keytype))
  warn_ignored(given & !is_org_db(annotation), "without an OrgDb", call)
  members <- chosen_members(fit, list(...), call)

  on_side <- nodes == "all" | fit$network$nodes$role %in% c(nodes, "both")
  degrees <- rowsum(about$degrees[on_side], fit$network$nodes$node[on_side], FALSE)[, 1]
  labels <- tested_labels(degrees, universe, call)
  members <- members[on_side[members$node], ]
  members$node <- fit$network$nodes$node[members$node]
  annotation <- own_annotation(annotation, fit$network, call)
  if (inherits(annotation, "node_numbers")) {
    warn_ignored(c(test = test != "hypergeometric"), "for numbers", call)
    result <- test_numbers(annotation, members, labels, fit$k, call)
    result$p_adjust <- stats::p.adjust(result$p_value, adjust)
    return(new_enrichment(result[result$p_adjust <= max_p, ], fit, "all"))
  }
  known <- annotate(labels, annotation, ontology, keytype, !is.null(universe), call)
  modules <- module_genes(members, known, fit$k)
  terms <- terms_of_size(known$terms, min_size, max_size, call)
  if (!is_org_db(annotation)) warn_narrow_universe(terms, length(labels), call)

  strata <- if (test == "degree") degree_strata(degrees[labels], known)
  result <- test_terms(modules, terms, strata, call)
  adjusted <- function(p, families) stats::p.adjust(p, adjust, families * as.double(ncol(terms)))
  result$p_adjust <- if (adjust_over == "all") {
    adjusted(result$p_value, sum(diff(modules@p) > 0))
  } else {
    stats::ave(result$p_value, result$module, FUN = function(p) adjusted(p, 1))
  }
  if (missing(adjust_over) && ncol(terms) == 1) warn_one_set(result, adjusted, modules, call)
  result <- result[result$p_adjust <= max_p, ]
  result <- describe_hits(result, modules, terms, known, simplify)
  structure(new_enrichment(result, fit, adjust_over), mapping = known$mapping)
}

# mixcom_name() reads the attributes.
new_enrichment <- function(table, fit, adjust_over) {
  if (!is.null(fit$network[["node_label"]])) {
    genes <- strsplit(table$genes, ", ", fixed = TRUE)
    labels <- shown_nodes(fit$network)[match(unlist(genes), fit$network$nodes$node)]
    labels <- ifelse(is.na(labels), unlist(genes), labels)
    rows <- factor(rep(seq_along(genes), lengths(genes)), seq_along(genes))
    table$gene_labels <- vapply(split(labels, rows), toString, "", USE.NAMES = FALSE)
  }
  structure(
    data.frame(table, row.names = NULL),
    fit = rlang::hash(fit$links@x), adjust_over = adjust_over,
    class = c("mixcom_enrichment", "data.frame")
  )
}

# The labels that may be in the universe, given the links of those on the tested side. A node
# without links could be in no module, so it would only make every other node look enriched.
tested_labels <- function(degrees, universe, call) {
  if (is.null(universe)) {
    return(names(degrees)[degrees > 0])
  }
  universe <- unique(as_labels(universe, "`universe`", call))
  at <- match_ids(universe, names(degrees))
  if (all(is.na(at))) {
    stop_mixcom(
      c(
        "{.arg universe} has none of the tested nodes.",
        x = if (length(universe) > 0) "It has {preview(universe)}",
        i = "They include {preview(names(degrees))}"
      ),
      call
    )
  }
  if (anyNA(at)) {
    inform_mixcom("Left out {counted(sum(is.na(at)), 'id')} of `universe` that are no tested node.")
  }
  names(degrees)[sort(unique(at))]
}

# A set that is most of the universe cannot stand out from it.
warn_narrow_universe <- function(terms, tested, call) {
  covered <- nrow(terms) / tested
  if (covered < 0.1 || (covered < 0.9 && 2 * max(diff(terms@p)) >= nrow(terms))) {
    warn_mixcom(
      c(
        "The sets cover only {big_number(nrow(terms))} of {counted(tested, 'node')}, too few to
         test against.",
        i = "To count the others too, give {.code universe = fit$network$nodes$node}."
      ),
      call, "mixcom_warning_universe"
    )
  }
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

# Names the terms and their genes, one module at a time.
describe_hits <- function(result, modules, terms, known, simplify) {
  label <- known$mapping$node[match(rownames(terms), known$mapping$gene)]
  genes <- rep(NA_character_, nrow(result))
  members <- column_rows(modules)
  own_terms <- column_rows(Matrix::t(terms))
  for (rows in split(seq_len(nrow(result)), result$module)) {
    inside <- members[[result$module[rows[1]]]]
    column <- match(unlist(own_terms[inside], FALSE, FALSE), result$term[rows])
    gene <- rep(seq_along(inside), lengths(own_terms[inside], FALSE))[!is.na(column)]
    column <- column[!is.na(column)]
    kept <- seq_along(rows)
    if (simplify) kept <- distinct_columns(incidence(gene, column, lengths(list(inside, rows))))
    hits <- split(label[inside[gene]], column)[kept]
    genes[rows[kept]] <- vapply(hits, paste, "", collapse = ", ")
  }
  term <- colnames(terms)[result$term]
  result <- data.frame(
    module = result$module, term = term, description = known$describe(term),
    result[-(1:2)], genes = genes
  )
  result[!is.na(genes), ]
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
