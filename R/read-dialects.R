# Tables that say what they are in their comments, or that need a step before they are tables.

# KONECT, SNAP and RegulonDB. This may set the reader's column `names` and what is `declared`.
read_comments <- function(reader) {
  comments <- reader$comments
  konect <- regmatches(comments[1], regexec("^% *(sym|asym|bip)\\b *(\\w*)", comments[1]))[[1]]
  snap <- grep("^# *(un)?directed\\b.*(graph|network)", comments, ignore.case = TRUE, value = TRUE)
  number <- "^#\\s*[(]?[0-9]+[)]\\s*"
  numbered <- sub(number, "", grep(number, comments, value = TRUE))
  if (length(konect) > 0) {
    note(reader, "It is from KONECT, and says: ", preview(comments[1]))
    reader$sep <- reader$sep %||% " "
    reader$names <- c("from", "to", if (konect[3] == "unweighted") "" else "weight", "time")
    reader$declared <- switch(konect[2],
      bip = list(type = "bipartite"), sym = list(directed = FALSE), asym = list()
    )
  } else if (length(snap) > 0) {
    note(reader, "A comment gives its direction: ", preview(shorten(snap[1], 50)))
    reader$declared <- list(directed = FALSE)[grepl("undirected", snap[1], ignore.case = TRUE)]
  } else if (length(numbered) > 1 && !is.null(find_layout(numbered))) {
    reader$names <- numbered
  }
}

# networkx ends each line with the link's attributes, as a Python dictionary.
without_dictionaries <- function(text, reader) {
  pattern <- "(?m)([ \\t,;])\\{(?:'.*)?\\}[ \\t]*$"
  lines <- first_lines(text)
  if (!all(grepl(pattern, lines[nzchar(lines)], perl = TRUE))) {
    return(text)
  }
  key <- if (is.character(reader$weights)) reader$weights else "weight"
  weight <- sprintf("(?m)([ \\t,;])\\{(?:'.*)?'\\Q%s\\E': (?:np[.]\\w+[(])?([^,})]+).*$", key)
  has_weights <- grepl(weight, text, perl = TRUE)
  if (has_weights && is.character(reader$weights)) reader$weights <- NULL
  note(reader, "Of each link's attributes only ", describe(key), " is used, or else 1.")
  replace_all(pattern, if (has_weights) "\\11" else "", replace_all(weight, "\\1\\2", text))
}

# PSI-MITAB need not have a header. Its seventh field is a method, such as psi-mi:"MI:0018".
name_bare_mitab <- function(table, reader) {
  head <- table_head(table, 20)
  if (ncol(head) >= 15 && any(grepl("MI:[0-9]{4}", head[1, c(7, 12)]))) {
    reader$names <- c("ID interactor A", "ID interactor B", character(12), "Confidence value")
  }
}

# TreeView's CDT and PCL: a matrix with further rows and columns of ids, names and weights.
without_tree_margins <- function(table, reader) {
  head <- table_head(table, 5)
  last <- max(0, which(head[1, ] %in% c("GWEIGHT", "GORDER")))
  if (last == 0 && !(head[1, 1] == "GID" || "EWEIGHT" %in% head[, 1])) {
    return(table)
  }
  note(reader, "It is from TreeView, whose rows and columns of ids and weights were skipped.")
  if (reader$format == "auto") reader$format <- "matrix"
  label <- 1 + (head[1, 1] == "GID")
  last <- max(last, label + identical(head[1, label + 1], "NAME"))
  is_margin <- holds(table$cells[[1]], c("AID", "EWEIGHT", "EORDER"))
  table$cells <- table$cells[c(label, seq_along(table$cells)[-seq_len(last)])]
  table_rows(table, !is_margin)
}
