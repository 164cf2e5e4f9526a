# What is known of the nodes. An annotation becomes:
# - `mapping`: each `node`, its `gene` (or NA), and `how` that was found;
# - `terms`: a genes x terms matrix of 0 and 1, over the genes of the universe;
# - `describe`: a function from terms to their names.

# With `is_final`, every label is in the universe of a list of sets, even one that is in none.
annotate <- function(labels, annotation, ontology, keytype, is_final, call) {
  if (is_org_db(annotation)) {
    return(annotate_go(labels, annotation, ontology, keytype, call))
  }
  annotate_sets(labels, as_sets(annotation, call), is_final, call)
}

is_org_db <- function(x) {
  isS4(x) && methods::is(x, "OrgDb")
}

is_gene_sets <- function(x) {
  isS4(x) && (methods::is(x, "GeneSetCollection") || methods::is(x, "GeneSet"))
}

# A named list of sets, perhaps with their `descriptions` as an attribute.
as_sets <- function(x, call) {
  if (is_gene_sets(x)) {
    return(GSEABase::geneIds(GSEABase::GeneSetCollection(x)))
  }
  if (!is.list(x) || is.null(names(x))) {
    stop_mixcom(
      c(
        "{.arg annotation} must be an OrgDb, a named list of sets, a table or a GMT file, not
         {describe(x)}.",
        i = if (rlang::is_string(x)) "Give the OrgDb itself, not its name."
      ),
      call
    )
  }
  x
}

annotate_sets <- function(labels, sets, is_final, call) {
  names <- as_node_set(names(sets), "The names of `annotation`", call)
  descriptions <- attr(sets, "descriptions") %||% names
  sets <- lapply(sets, function(set) as_labels(set %||% character(), "Each set", call))
  ids <- as.character(unlist(sets, use.names = FALSE))
  genes <- labels[match_ids(ids, labels)]
  found <- labels %in% genes
  if (!any(found)) {
    stop_mixcom("None of the tested nodes is in any set. They include: {preview(labels)}", call)
  }
  respelled <- labels[found & !labels %in% ids]
  if (length(respelled) > 0) {
    inform_mixcom(
      "Matched {counted(length(respelled), 'node')} by ignoring prefixes, versions or letter case:
       {preview(respelled)}"
    )
  }
  is_kept <- found | is_final
  if (!all(is_kept)) {
    inform_mixcom(
      "Left out {big_number(sum(!found))} of {counted(length(labels), 'node')} that are in no set."
    )
  }
  list(
    mapping = data.frame(
      node = labels, gene = ifelse(is_kept, labels, NA), how = ifelse(is_kept, "label", "unknown")
    ),
    terms = term_matrix(labels[is_kept], genes, rep(names, lengths(sets))),
    describe = function(terms) descriptions[match(terms, names)]
  )
}

term_matrix <- function(universe, gene, term) {
  kept <- gene %in% universe & !is.na(gene) & !is.na(term)
  names <- list(universe, unique(term[kept]))
  incidence(match(gene[kept], universe), match(term[kept], names[[2]]), lengths(names), names)
}
