# What the names of a table's columns say: the usual names, and the layouts of databases.

# The usual names of an edge list's first column, and of the second.
end_names <- list(
  c(
    "from", "source", "src", "node1", "regulator", "tf", "bait", "query", "kinase", "sender", "ego",
    "row", "i"
  ),
  c(
    "to", "target", "dst", "node2", "prey", "array", "substrate", "receiver", "alter", "col",
    "column", "j"
  )
)
# Other words that head a column of nodes.
node_words <- c(
  "gene", "protein", "drug", "compound", "chemical", "disease", "phenotype", "mirna", "lncrna",
  "pathway", "term", "ligand", "receptor", "species", "host", "parasite", "user", "item", "author"
)
# What tells the names of two ends apart, as in sourceTaxon and targetTaxon.
mate_words <- c(
  source = "target", from = "to", sender = "receiver", send = "receive", ego = "alter",
  bait = "prey", query = "array", pre = "post", ligand = "receptor", a = "b", `1` = "2"
)
weight_names <- c("weight", "weights", "edgeweight")
# These are weights too, unless they are not numbers of links.
count_names <- c("freq", "frequency", "count", "counts", "n", "value")
confidence_names <- c("confidence", "combinedscore", "probability", "prob", "score")
score_names <- "^(.*score|epsilon|eps|gi|value)$"
row_number_names <- c("", "x", "v1", "unnamed0", "index", "rowname", "rownames", "rn")

# A column's name in lower case, without punctuation or a number in front. read.csv() puts an X
# before either.
plain_names <- function(names) {
  names <- sub("^(X[.]|X?[0-9]+[.)]|[.]{3}[0-9]+$)", "", substr(names, 1, 200), perl = TRUE)
  gsub("[^a-z0-9]", "", tolower(names), perl = TRUE)
}

# The same, less words such as "id" or "symbol".
name_stem <- function(names) {
  gsub("(?<=.)(nodeid|node|id|name|symbol|label|gene)$", "", plain_names(names), perl = TRUE)
}

# Names that come in pairs, such as gene1 and gene2.
paired_name <- "^(official|symbol|gene|node|protein|interactor|vertex|orf|id|name)+[12ab]?$|^v[12]$"

# The two columns that these names give as the ends of a link, or NULL.
named_ends <- function(names) {
  layout <- find_layout(names)
  if (!is.null(layout)) {
    return(c(layout$from[1], layout$to[1]))
  }
  usual_ends(names) %||% paired_ends(names) %||% twin_ends(names)
}

usual_ends <- function(names) {
  first <- function(known) stats::na.omit(match(known, name_stem(names)))[1]
  ends <- vapply(end_names, first, 1L)
  if (!anyNA(ends)) ends
}

# With gene3 beside them, gene1 and gene2 are nodes of a matrix.
paired_ends <- function(names) {
  stems <- name_stem(names)
  paired <- grep(paired_name, stems, perl = TRUE)
  is_first_two <- identical(paired, 1:2) && stems[1] != stems[2]
  ends <- if (is_first_two) paired else paired[grepl("[12ab]$", stems[paired])]
  ends <- ends[!duplicated(sub(".*(.)$", "\\1", stems[ends])) | is_first_two][1:2]
  if (!anyNA(ends) && !any(paste0(sub(".$", "", stems[ends[1]]), c("3", "c")) %in% stems)) ends
}

# Each end may have an id and a name, as in drug_id, drug_name, disease_id, disease_name.
twin_ends <- function(names) {
  stems <- name_stem(names)
  twins <- which(stems %in% stems[duplicated(stems)] & stems != plain_names(names))
  ends <- twins[!duplicated(stems[twins])]
  if (length(ends) == 2) ends
}

# For each column, the one whose name differs only as the second end's does from the first's.
mate_columns <- function(names) {
  names <- plain_names(names)
  mates <- rep(NA_integer_, length(names))
  for (word in names(mate_words)) {
    for (place in c("^%s", "%s$")) {
      other <- sub(sprintf(place, word), mate_words[[word]], names)
      mates <- ifelse(is.na(mates) & other != names, match(other, names), mates)
    }
  }
  mates
}

# Names that differ only by a number, as those of a matrix's columns may.
is_series <- function(names) {
  length(unique(gsub("[0-9]+", "", names))) == 1
}

known <- new.env()

# The lines of inst/layouts.tsv, with a list of patterns for each field that names columns.
layout_table <- function() {
  if (is.null(known$layouts)) {
    path <- system.file("layouts.tsv", package = "mixcom")
    table <- utils::read.delim(path, comment.char = "#", colClasses = "character")
    patterns <- function(field) sprintf("^(%s)$", strsplit(field, " ", fixed = TRUE)[[1]])
    known$layouts <- lapply(split(table, seq_len(nrow(table))), function(line) {
      list(name = line$name, directed = line$directed, patterns = lapply(line[-1], patterns))
    })
    known$first_ends <- paste(unlist(lapply(table$from, patterns)), collapse = "|")
  }
  known$layouts
}

# The first layout that fits, with the numbers of its columns. NULL if none does.
find_layout <- function(names) {
  plain <- plain_names(names)
  layouts <- layout_table()
  if (!any(has_pattern(known$first_ends, plain))) {
    return(NULL)
  }
  columns <- function(patterns) unlist(lapply(patterns, function(x) which(has_pattern(x, plain))))
  for (layout in layouts) {
    needed <- Filter(length, layout$patterns[c("from", "to", "sign")])
    if (!is.null(Find(function(patterns) length(columns(patterns)) == 0, needed))) next
    found <- lapply(layout$patterns, columns)
    # A name that holds both ends serves only where they have no columns of their own.
    if (identical(found$from, found$to) && !is.null(usual_ends(names))) next
    is_fixed <- layout$directed %in% c("yes", "no")
    return(c(found[names(found) != "directed"], list(
      name = layout$name, directed = if (is_fixed) layout$directed == "yes",
      direction = if (!is_fixed) found$directed
    )))
  }
  NULL
}
