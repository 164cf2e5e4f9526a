# Tables that say what they are in their comments, or that need a step before they are tables.

# KONECT, SNAP and RegulonDB. This may set the reader's column `names` and what is `declared`.
read_comments <- function(text, reader) {
  comments <- substr(split_text(text, reader, sep = "", rows = 1)$comments, 1, 1000)
  konect <- regmatches(comments[1], regexec("^% *(sym|asym|bip)\\b *(\\w*)", comments[1]))[[1]]
  direction <- "^# *((un)?weighted,? *)?(un)?directed\\b(,? *(un)?weighted|.*(graph|network)|$)"
  snap <- grep(direction, comments, ignore.case = TRUE, value = TRUE)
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
  pattern <- "(?m)([ \\t,;])\\{(?:'.{0,9999})?\\}[ \\t]*$"
  if (!has_bytes(text, "{") || !all(has_pattern(pattern, first_lines(text, reader)))) {
    return(text)
  }
  key <- if (is.character(reader$weights)) reader$weights else "weight"
  weight <- sprintf("(?m)([ \\t,;])\\{(?:'.*)?'\\Q%s\\E': (?:np[.]\\w+[(])?([^,})]+).*$", key)
  has_weights <- has_pattern(weight, text)
  if (has_weights && is.character(reader$weights)) reader$weights <- NULL
  note(reader, "Of each link's attributes only ", describe(key), " is used, or else 1.")
  replace_all(pattern, if (has_weights) "\\11" else "", replace_all(weight, "\\1\\2", text))
}

# The last comment that names the table's columns gives the reader's `names`.
name_by_comment <- function(grid, reader) {
  fields <- lapply(comment_fields(reader, "^[#% ]+"), function(x) as.character(utils::head(x, 200)))
  width <- length(seen_columns(grid))
  names_columns <- function(at) {
    names <- fields[[at]]
    fits <- length(names) == width || (length(names) > width && !is.null(find_layout(names)))
    fits && !is.null(named_ends(names))
  }
  at <- Find(names_columns, utils::head(rev(seq_along(fields)), 50))
  if (!is.null(at)) {
    note(reader, "A comment names the columns.")
    reader$names <- fields[[at]]
    reader$comments <- setdiff(reader$comments, reader$comments[at])
  }
}

# PSI-MITAB need not have a header. Its seventh field is a method, such as psi-mi:"MI:0018".
# SIGNOR's web service gives none either.
name_bare_database <- function(grid, reader) {
  first <- grid_row(grid, 1)
  if (length(first) >= 15 && any(grepl("MI:[0-9]{4}", first[c(7, 12)]))) {
    reader$names <- c(
      "ID interactor A", "ID interactor B", character(12), "Confidence value",
      if (length(first) >= 36) c(character(20), "Negative")
    )
  } else if (grepl("^SIGNOR-[0-9]+$", first[27])) {
    reader$names <- c(rbind(c("ENTITYA", "ENTITYB", "EFFECT"), "", "", ""), character(15), "SCORE")
  }
}

# GCT has two lines above its header. BIOM, eggNOG and others begin theirs as a comment.
with_plain_header <- function(text, reader) {
  gct <- "\\A\\s*#1[.][23]\\s*\\n[0-9\\t ]+(?=\\n)"
  if (has_pattern(gct, text) && reader$format == "auto") reader$format <- "matrix"
  name <- "(?i:(?:[^\\t\\n]*[ _])?(?:id|name|symbol)|gene|query|protein)"
  pattern <- sprintf("\\A( *(?:#.*\\n){0,500}?)# ?(%s\\t.*\\t.*\\n)(?!#)", name)
  replace_all(pattern, "\\1\\2", replace_all(gct, "\n", text))
}

# TreeView's CDT and PCL: a matrix with further rows and columns of ids, names and weights.
without_tree_margins <- function(grid, reader) {
  head <- grid_head(grid, 5)
  last <- max(0, which(head[1, ] %in% c("GWEIGHT", "GORDER")))
  if (ncol(head) < 3 || (last == 0 && !(head[1, 1] == "GID" || "EWEIGHT" %in% head[, 1]))) {
    return(grid)
  }
  note(reader, "It is from TreeView, whose rows and columns of ids and weights were skipped.")
  if (reader$format == "auto") reader$format <- "matrix"
  label <- 1 + (head[1, 1] == "GID")
  reader$from <- reader$from %||% (label + reader$offset)
  reader$margin <- max(last, label + identical(head[1, label + 1], "NAME"))
  is_margin <- grid$levels[grid_codes(grid, 1)] %in% c("AID", "EWEIGHT", "EORDER")
  grid_rows(grid, !is_margin | seq_along(is_margin) == 1)
}
