# Node labels. An id is always a label, never an index.

# Ids as UTF-8 text, with whole numbers written in full. A missing or empty id becomes NA.
as_labels <- function(ids, what, call) {
  if (!is.atomic(ids) || length(dim(ids)) > 1) {
    stop_mixcom("{what} must be a vector of ids, not {describe(ids)}.", call)
  }
  labels <- as.character(ids)
  if (is.double(ids) && !is.object(ids)) {
    whole <- which(is.finite(ids) & ids == round(ids))
    # Adding zero turns -0 into 0.
    labels[whole] <- sprintf("%.0f", ids[whole] + 0)
  }
  labels <- enc2utf8(labels)
  if (!all(validUTF8(labels))) {
    stop_mixcom(
      c(
        "{what} holds text in an unknown encoding: {describe(labels[!validUTF8(labels)][1])}.",
        i = "Convert it with {.fn iconv}, or name the encoding when you read the file."
      ),
      call
    )
  }
  labels[is.na(ids) | labels == ""] <- NA
  labels
}

# The labels of a set of nodes: all present, and no two alike.
as_node_set <- function(ids, what, call) {
  labels <- as_labels(ids, what, call)
  if (anyNA(labels)) {
    stop_mixcom(
      "{what} must not be missing or empty, but number {which(is.na(labels))[1]} is.", call
    )
  }
  if (anyDuplicated(labels)) {
    stop_mixcom(
      c(
        "{what} must be unique, but {describe(labels[anyDuplicated(labels)])} is a duplicate.",
        i = "Rename the nodes that differ, or add up those that are the same."
      ),
      call
    )
  }
  labels
}

# One end of many links: the distinct `labels` in order of first use, and each link's `index` there.
as_link_ends <- function(ids, what, call) {
  codes <- if (is.factor(ids)) as.integer(ids) else NA
  found <- if (anyNA(codes)) distinct_values(ids) else coded_values(codes, levels(ids))
  labels <- as_labels(found$values, what, call)
  index <- found$index
  if (anyNA(labels)) {
    stop_mixcom("{what} has a missing id in row {which(is.na(labels[index]))[1]}.", call)
  }
  if (!anyDuplicated(labels)) {
    return(list(labels = labels, index = index))
  }
  list(labels = unique(labels), index = match(labels, unique(labels))[index])
}

distinct_values <- function(ids) {
  if (!is.atomic(ids)) {
    return(list(values = ids))
  }
  values <- unique(ids)
  list(values = values, index = match(ids, values))
}

# The same without hashing, which is slow on millions of links. The last write to a place wins.
coded_values <- function(codes, levels) {
  backwards <- seq.int(length(codes), by = -1L, length.out = length(codes))
  first <- rep(NA_integer_, length(levels))
  first[codes[backwards]] <- backwards
  used <- order(first, na.last = NA)
  place <- integer(length(first))
  place[used] <- seq_along(used)
  list(values = levels[used], index = place[codes])
}

# Users and films, say, are often both numbered from 1.
note_tied_integers <- function(rows, cols) {
  is_integer <- function(labels) !any(has_pattern("[^0-9]", labels))
  if (identical(rows, cols) || !is_integer(c(rows[1], cols[1])) || !is_integer(c(rows, cols))) {
    return(invisible())
  }
  tied <- sum(rows %in% cols)
  if (tied > 0 && tied < max(length(rows), length(cols))) {
    inform_mixcom(c(
      "Both sides are numbered, and {counted(tied, 'number')} on both were tied as shared nodes.",
      i = "If row 1 and column 1 are different things, use {.code type = \"bipartite\"}."
    ))
  }
}
