# What is known of the nodes. An annotation becomes:
# - `mapping`: each `node`, its `gene` (or NA), and `how` that was found;
# - `terms`: a genes x terms matrix of 0 and 1, over the genes that have a term;
# - `describe`: a function from terms to their names.

annotate <- function(labels, annotation, ontology, keytype, call) {
  if (missing(annotation)) {
    stop_mixcom("{.arg annotation} is missing. Give an OrgDb or a named list of sets.", call)
  }
  if (isS4(annotation) && methods::is(annotation, "OrgDb")) {
    return(annotate_go(labels, annotation, ontology, keytype, call))
  }
  if (!is.list(annotation) || is.data.frame(annotation) || is.null(names(annotation))) {
    stop_mixcom(
      c(
        "{.arg annotation} must be an OrgDb or a named list of sets, not {describe(annotation)}.",
        i = if (is.data.frame(annotation)) "For a table, use {.code split(genes, terms)}.",
        i = if (is.character(annotation)) "Give the OrgDb itself, not its name."
      ),
      call
    )
  }
  annotate_sets(labels, annotation, call)
}

annotate_sets <- function(labels, sets, call) {
  names <- as_node_set(names(sets), "The names of `annotation`", call)
  sets <- lapply(sets, function(set) as_labels(set %||% character(), "Each set", call))
  terms <- term_matrix(labels, unlist(sets, use.names = FALSE), rep(names, lengths(sets)))
  if (nrow(terms) == 0) {
    stop_mixcom("None of the tested nodes is in any set. They include: {preview(labels)}", call)
  }
  if (nrow(terms) < length(labels)) {
    inform_mixcom(
      "Left out {big_number(length(labels) - nrow(terms))} of {counted(length(labels), 'node')}
       that are in no set."
    )
  }
  found <- labels %in% rownames(terms)
  mapping <- data.frame(
    node = labels, gene = ifelse(found, labels, NA), how = ifelse(found, "label", "unknown")
  )
  list(mapping = mapping, terms = terms, describe = identity)
}

term_matrix <- function(wanted, gene, term) {
  kept <- gene %in% wanted & !is.na(gene) & !is.na(term)
  names <- list(intersect(wanted, gene[kept]), unique(term[kept]))
  incidence(match(gene[kept], names[[1]]), match(term[kept], names[[2]]), lengths(names), names)
}

annotate_go <- function(labels, db, ontology, keytype, call) {
  check_installed(c("AnnotationDbi", "DBI", "GO.db"), "test Gene Ontology terms", call)
  keytypes <- AnnotationDbi::keytypes(db)
  central <- intersect(c("GID", "ORF", "TAIR", "ENTREZID"), keytypes)[1]
  # Ensembl ids often carry a version, which the database leaves off.
  ids <- sub("^(ENS[A-Z]+[0-9]+)[.][0-9]+$", "\\1", labels)
  keytype <- keytype %||% guess_keytype(ids, db, call)
  check_choice(keytype, keytypes, call = call)

  found <- single_genes(db, ids, keytype, central)
  how <- ifelse(found$genes == 1, keytype, ifelse(found$genes == 0, "unknown", "ambiguous"))
  outdated <- found$genes == 0
  if (keytype == "SYMBOL" && "ALIAS" %in% keytypes && any(outdated)) {
    found[outdated, ] <- single_genes(db, ids[outdated], "ALIAS", central)
    how[outdated] <- c("unknown", "ALIAS", "ambiguous")[pmin(found$genes[outdated], 2) + 1]
  }
  genes <- unique(found$gene[!is.na(found$gene)])
  go <- go_terms(db, genes, central, ontology)
  terms <- term_matrix(genes, go$gene, go$term)
  if (nrow(terms) == 0) {
    stop_mixcom(
      "Read as {keytype}, no tested node has a term. They include: {preview(labels)}", call
    )
  }
  report_mapping(how, keytype, length(genes), nrow(terms), ontology)
  mapping <- data.frame(node = labels, gene = found$gene, how = how)
  list(mapping = mapping, terms = terms, describe = go_names)
}

# Each `gene` with each `term` that it has, ancestors included. select() gives the same pairs once
# for each kind of evidence and takes ten times as long, so it serves only the unusual schemas.
go_terms <- function(db, genes, central, ontology) {
  connection <- AnnotationDbi::dbconn(db)
  table <- sprintf("go_%s_all", tolower(ontology))
  has <- function(table, field) {
    DBI::dbExistsTable(connection, table) && field %in% DBI::dbListFields(connection, table)
  }
  if (has("genes", "gene_id") && has(table, "go_id")) {
    query <- "SELECT gene_id gene, go_id term FROM genes JOIN %s USING (_id) WHERE gene_id = ?"
    return(DBI::dbGetQuery(connection, sprintf(query, table), params = list(genes)))
  }
  go <- select_known(db, genes, central, c("GOALL", "ONTOLOGYALL"))
  go <- go[go$ONTOLOGYALL %in% ontology, ]
  data.frame(gene = go[[central]], term = go$GOALL)
}

report_mapping <- function(how, keytype, genes, annotated, ontology) {
  number <- function(kind) big_number(sum(how %in% kind))
  lines <- c(
    sprintf("Read %s as %s.", counted(length(how), "id"), keytype),
    if (keytype == "SYMBOL") sprintf("%s were found through an alias.", number("ALIAS")),
    sprintf(
      "%s did not map: %s unknown and %s ambiguous.",
      number(c("unknown", "ambiguous")), number("unknown"), number("ambiguous")
    ),
    sprintf(
      "The universe is the %s of %s that have a %s term.",
      big_number(annotated), counted(genes, "gene"), ontology
    )
  )
  inform_mixcom(stats::setNames(lines, c("", rep("*", length(lines) - 1))))
}

# The kinds of identifier that name genes or their products, the commonest first.
gene_keytypes <- c(
  "SYMBOL", "ENTREZID", "ENSEMBL", "ORF", "TAIR", "FLYBASE", "WORMBASE", "GID", "UNIPROT",
  "ENSEMBLPROT", "ENSEMBLTRANS", "COMMON", "GENENAME", "SGD", "MGI", "ZFIN", "REFSEQ"
)

guess_keytype <- function(ids, db, call) {
  shares <- double()
  for (keytype in intersect(gene_keytypes, AnnotationDbi::keytypes(db))) {
    shares[keytype] <- mean(ids %in% AnnotationDbi::keys(db, keytype))
    if (shares[keytype] > 0.5) break
  }
  if (!isTRUE(max(shares, 0) >= 0.1)) {
    stop_mixcom(
      c(
        "The nodes are not gene ids that this OrgDb knows. They include: {preview(ids)}",
        i = "Check the species, or give {.arg keytype}."
      ),
      call
    )
  }
  names(which.max(shares))
}

# For each id, the number of `genes` that it names, and the `gene` if that is one.
single_genes <- function(db, ids, keytype, central) {
  pairs <- unique(select_known(db, ids, keytype, central))
  pairs <- pairs[!is.na(pairs[[central]]), , drop = FALSE]
  at <- match(ids, pairs[[keytype]])
  genes <- ifelse(is.na(at), 0, tabulate(match(pairs[[keytype]], pairs[[keytype]]))[at])
  data.frame(gene = ifelse(genes == 1, pairs[[central]][at], NA_character_), genes = genes)
}

# select() fails when it knows none of the keys, and remarks on every mapping.
select_known <- function(db, keys, keytype, columns) {
  keys <- intersect(keys, AnnotationDbi::keys(db, keytype))
  fields <- union(keytype, columns)
  if (length(keys) == 0 || length(fields) == 1) {
    return(list2DF(stats::setNames(rep(list(as.character(keys)), length(fields)), fields)))
  }
  suppressMessages(AnnotationDbi::select(db, keys, columns, keytype))
}

# A term that this version of GO.db lacks is described by its id.
go_names <- function(terms) {
  table <- select_known(GO.db::GO.db, terms, "GOID", "TERM")
  names <- table$TERM[match(terms, table$GOID)]
  as.character(ifelse(is.na(names), terms, names))
}
