# Gene Ontology terms from an OrgDb.

annotate_go <- function(labels, db, ontology, keytype, call) {
  check_installed(c("AnnotationDbi", "DBI", "GO.db"), "test Gene Ontology terms", call)
  keytypes <- AnnotationDbi::keytypes(db)
  central <- intersect(c("GID", "ORF", "TAIR", "ENTREZID"), keytypes)[1]
  ids <- bare_ids(labels)
  keytype <- keytype %||% guess_keytype(ids, db, call)
  check_choice(keytype, keytypes, call = call)
  found <- find_genes(db, ids, keytype, central)
  genes <- unique(found$gene[!is.na(found$gene)])
  go <- go_terms(db, genes, central, ontology)
  terms <- term_matrix(intersect(genes, go$gene), go$gene, go$term)
  if (nrow(terms) == 0) {
    stop_mixcom(
      "Read as {keytype}, no tested node has a term. They include: {preview(labels)}", call
    )
  }
  report_mapping(found$how, keytype, length(genes), nrow(terms), ontology)
  mapping <- data.frame(node = labels, found)
  list(mapping = mapping, terms = terms, describe = go_names)
}

# The `gene` of each id, and `how` it was found. Lists of names hold outdated ones too, and the
# systematic ids of genes that have no name. Another letter case is the last resort.
find_genes <- function(db, ids, keytype, central) {
  is_name <- keytype %in% c("SYMBOL", "GENENAME", "COMMON", "ORF", "TAIR")
  others <- if (is_name) c("ORF", "TAIR", if (central == "ORF") "GENENAME", "SYMBOL", "ALIAS")
  kinds <- intersect(c(keytype, others), AnnotationDbi::keytypes(db))
  found <- data.frame(gene = rep(NA_character_, length(ids)), how = "unknown")
  for (find in list(match, match_ids)) {
    for (kind in kinds) {
      lost <- which(found$how == "unknown")
      keys <- if (length(lost) > 0) known_keys(db, kind)
      hits <- single_genes(db, as.character(keys[find(ids[lost], keys)]), kind, central)
      found$gene[lost] <- hits$gene
      found$how[lost] <- c("unknown", kind, "ambiguous")[pmin(hits$genes, 2) + 1]
    }
  }
  found
}

# The names of each gene of yeast, or NULL for another species. In its schema the table `genes`
# holds Entrez ids, and the table that select() takes ORFs from cannot always be joined.
yeast_genes <- function(db) {
  connection <- AnnotationDbi::dbconn(db)
  if (DBI::dbExistsTable(connection, "sgd")) {
    query <- "SELECT systematic_name ORF, gene_name GENENAME, gene_name COMMON, sgd_id SGD FROM sgd"
    DBI::dbGetQuery(connection, query)
  }
}

# An older database lacks the tables of some kinds of id that its species is said to have.
known_keys <- function(db, keytype) {
  keys <- yeast_genes(db)[[keytype]] %||%
    tryCatch(AnnotationDbi::keys(db, keytype), error = function(error) character())
  unique(keys[!is.na(keys)])
}

# Each `gene` with each `term` that it has, ancestors included. select() gives the same pairs once
# for each kind of evidence and takes ten times as long, so it serves only the unusual schemas.
go_terms <- function(db, genes, central, ontology) {
  connection <- AnnotationDbi::dbconn(db)
  table <- sprintf("go_%s_all", tolower(ontology))
  has <- function(table, field) {
    DBI::dbExistsTable(connection, table) && field %in% DBI::dbListFields(connection, table)
  }
  home <- if (has("sgd", "systematic_name")) c("sgd", "systematic_name") else c("genes", "gene_id")
  if (has(home[1], home[2]) && has(table, "go_id")) {
    query <- "SELECT %2$s gene, go_id term FROM %1$s JOIN %3$s USING (_id) WHERE %2$s = ?"
    return(
      DBI::dbGetQuery(connection, sprintf(query, home[1], home[2], table), params = list(genes))
    )
  }
  go <- select_known(db, genes, central, c("GOALL", "ONTOLOGYALL"))
  go <- go[go$ONTOLOGYALL %in% ontology, ]
  data.frame(gene = go[[central]], term = go$GOALL)
}

report_mapping <- function(how, keytype, genes, annotated, ontology) {
  number <- function(kind) big_number(sum(how %in% kind))
  others <- setdiff(how, c(keytype, "unknown", "ambiguous"))
  lines <- c(
    sprintf("Read %s as %s.", counted(length(how), "id"), keytype),
    if (length(others) > 0) sprintf("%s were found as %s.", number(others), toString(others)),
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
  "ENSEMBLPROT", "ENSEMBLTRANS", "GENENAME", "COMMON", "SGD", "MGI", "ZFIN", "REFSEQ"
)

guess_keytype <- function(ids, db, call) {
  shares <- double()
  for (keytype in intersect(gene_keytypes, AnnotationDbi::keytypes(db))) {
    shares[keytype] <- mean(toupper(ids) %in% toupper(known_keys(db, keytype)))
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
  yeast <- yeast_genes(db)
  pairs <- if (is.null(yeast)) {
    select_known(db, ids[!is.na(ids)], keytype, central)
  } else if (keytype %in% names(yeast)) {
    yeast
  } else {
    merge(select_known(db, ids[!is.na(ids)], keytype, "SGD"), yeast)
  }
  pairs <- unique(pairs[union(keytype, central)])
  pairs <- pairs[!is.na(pairs[[central]]), , drop = FALSE]
  at <- match(ids, pairs[[keytype]], incomparables = NA)
  genes <- ifelse(is.na(at), 0, tabulate(match(pairs[[keytype]], pairs[[keytype]]))[at])
  data.frame(gene = ifelse(genes == 1, pairs[[central]][at], NA_character_), genes = genes)
}

# select() fails when it knows none of the keys, and remarks on every mapping.
select_known <- function(db, keys, keytype, columns) {
  keys <- if (length(keys) > 0) intersect(keys, AnnotationDbi::keys(db, keytype))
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
