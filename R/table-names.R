# What the names of a table's columns say: the usual names, and the layouts of databases.

# The usual names of an edge list's first column, and of the second.
end_names <- list(
  c("from", "source", "src", "node1", "regulator", "tf", "bait", "query", "kinase", "row", "i"),
  c("to", "target", "dst", "node2", "prey", "array", "substrate", "col", "column", "j")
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
  gsub("[^a-z0-9]", "", tolower(sub("^(X[.]|X?[0-9]+[.)]|[.]{3}[0-9]+$)", "", names)))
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
  paired <- grep(paired_name, stems)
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

known <- new.env()

layout_table <- function() {
  known$layouts <- known$layouts %||% utils::read.delim(
    system.file("layouts.tsv", package = "mixcom"), comment.char = "#", colClasses = "character"
  )
}

# The first line of inst/layouts.tsv that fits, with the numbers of its columns. NULL if none does.
find_layout <- function(names) {
  names <- plain_names(names)
  columns <- function(field) {
    patterns <- sprintf("^(%s)$", strsplit(field, " ", fixed = TRUE)[[1]])
    unlist(lapply(patterns, grep, names))
  }
  layouts <- layout_table()
  for (line in seq_len(nrow(layouts))) {
    if (length(columns(layouts$from[line])) == 0) next
    layout <- as.list(layouts[line, ])
    found <- lapply(layout[c("from", "to", "sign", "confidence", "scores")], columns)
    if (length(found$to) > 0 && (layout$sign == "" || length(found$sign) > 0)) {
      is_fixed <- layout$directed %in% c("yes", "no")
      return(c(found, list(
        name = layout$name, directed = if (is_fixed) layout$directed == "yes",
        direction = if (!is_fixed) columns(layout$directed)
      )))
    }
  }
  NULL
}
