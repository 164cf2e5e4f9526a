# A table's columns as factors, so that each distinct text is looked at once however often it is
# used.

as_cells <- function(x) {
  if (is.factor(x) && !anyNA(x)) {
    return(x)
  }
  if (!is.character(x)) x <- as_labels(x, "A column", NULL)
  if (anyNA(x)) x[is.na(x)] <- ""
  values <- unique(x)
  new_cells(match(x, values), trim(values))
}

# The factor `values[codes]`. Tidying may have made some of the values alike.
new_cells <- function(codes, values) {
  if (anyDuplicated(values)) {
    codes <- match(values, unique(values))[codes]
    values <- unique(values)
  }
  attributes(codes) <- list(levels = values, class = "factor")
  codes
}

# The same with only the levels that are used, of `values` that are all distinct.
compact_cells <- function(codes, values) {
  is_used <- tabulate(codes, length(values)) > 0
  structure(cumsum(is_used)[codes], levels = values[is_used], class = "factor")
}

# Without stray spaces, and with accents in one form: a Mac may store them apart from their letters.
trim <- function(x) {
  odd <- grep("[^ -~]|^ | $", x, perl = TRUE, useBytes = TRUE)
  # trimws() takes quadratic time on a long run of spaces within the text.
  margins <- sprintf("^%1$s++|(?<!%1$s)%1$s++$", "[\\h\\v\ufeff\u200b]")
  replace(x, odd, utf8::utf8_normalize(gsub(margins, "", x[odd], perl = TRUE)))
}

most_common <- function(counts) {
  counts <- rev(counts)
  counts[which.max(tabulate(match(counts, counts)))]
}

cell_head <- function(column, n = 200) {
  as.character(column[seq_len(min(n, length(column)))])
}

used_levels <- function(column) {
  levels(column)[tabulate(column, nlevels(column)) > 0]
}

# Which cells of a column hold one of the `values`.
holds <- function(column, values) {
  is_held <- levels(column) %in% values
  if (any(is_held)) is_held[column] else logical(length(column))
}

# The first rows as a character matrix.
table_head <- function(table, n = 200) {
  do.call(cbind, lapply(table$cells, cell_head, n))
}
