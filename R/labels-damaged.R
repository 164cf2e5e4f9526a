# Warnings of labels that were damaged on their way here.

# Rows and columns that were meant to be one node. read.csv() renames only the columns. `loosely`
# also looks for any near_ties().
warn_near_ties <- function(network, call, loosely = FALSE) {
  nodes <- network$nodes
  rows <- nodes$node[nodes$role == "row"]
  cols <- nodes$node[nodes$role == "col"]
  renamed <- if (length(cols) > 0) match(make.names(rows), cols) else NA
  is_pair <- !is.na(renamed) & rows != cols[renamed]
  pairs <- cbind(rows[is_pair], cols[renamed[is_pair]])
  if (loosely) pairs <- unique(rbind(pairs, near_ties(nodes$node)))
  pairs <- pairs[pairs[, 1] != pairs[, 2], , drop = FALSE]
  if (nrow(pairs) > 0) {
    warn_mixcom(
      c(
        "Nearly equal labels were not tied as one node, in {counted(nrow(pairs), 'pair')}.",
        x = "{preview(paste(pairs[, 1], 'and', pairs[, 2]))}",
        i = "If they are one node, spell them alike.",
        i = if (any(is_pair)) "{.fn read.csv} renames columns unless {.code check.names = FALSE}."
      ),
      call, "mixcom_warning_near_tie"
    )
  }
}

# A row for each two labels that differ only by case, spaces or a final full stop.
near_ties <- function(labels) {
  # Labels of lower-case ASCII, with no space or full stop, are their own keys.
  key <- labels
  odd <- which(has_pattern("[^!--/-@[-~]", key))
  plain <- utf8::utf8_normalize(key[odd], map_case = TRUE, map_compat = TRUE)
  key[odd] <- sub("[.]$", "", gsub(" ", "", plain, fixed = TRUE), perl = TRUE)
  later <- which(duplicated(key))
  cbind(labels[match(key[later], key)], labels[later])
}

# MARCH1 and SEPT2 become dates in a spreadsheet. A side that is mostly full dates is meant so.
warn_dates <- function(network, call) {
  month <- "(jan|feb|mar|mrz|m\u00e4r|apr|may|mai|jun|jul|aug|sep|sept|oct|okt|nov|dec|dez)"
  short <- sprintf("^([0-9]{1,2}[-. ]+%1$s([-. ]+[0-9]{2,4})?|%1$s[-. ]+[0-9]{1,2})[.]?$", month)
  full <- "^([0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}[/.][0-9]{1,2}[/.](19|20)[0-9]{2})( [0-9:]+)?$"
  dates <- unique(unlist(lapply(dimnames(network$adjacency), function(labels) {
    parted <- labels[has_pattern("[-./ ]", labels)]
    is_full <- grepl(full, parted, perl = TRUE)
    is_short <- grepl(short, parted, ignore.case = TRUE, perl = TRUE)
    parted[is_short | (is_full & sum(is_full) <= length(labels) / 2)]
  })))
  if (length(dates) > 0) {
    warn_mixcom(
      c(
        "Found {counted(length(dates), 'label')} in the form of a date: {preview(dates)}",
        i = "A spreadsheet does that to gene symbols such as MARCH1 and SEPT2. Restore them there."
      ),
      call, "mixcom_warning_date"
    )
  }
}
