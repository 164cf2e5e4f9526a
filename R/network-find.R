# Finding the nodes that a user names.

# Each id's node: by its id or label, or else in another form or letter case. NA if there is none.
match_named <- function(network, ids) {
  known <- list(network$nodes$node, if (!is.null(network[["node_label"]])) shown_nodes(network))
  # The few ids are hashed, and not the many nodes.
  exactly <- function(ids, known) {
    at <- which(known %in% ids)
    at[match(ids, known[at], incomparables = NA)]
  }
  at <- rep(NA_integer_, length(ids))
  for (find in list(exactly, match_ids)) {
    for (labels in Filter(length, known)) {
      if (anyNA(at)) at[is.na(at)] <- find(ids[is.na(at)], labels)
    }
  }
  at
}

# The distinct nodes of an argument, with a message on any that are not found.
find_nodes <- function(network, ids, arg, call) {
  if (!is.atomic(ids) || length(ids) == 0) {
    stop_mixcom("{.arg {arg}} must be ids or labels of nodes, not {describe(ids)}.", call)
  }
  ids <- unique(as_labels(ids, sprintf("`%s`", arg), call))
  at <- match_named(network, ids)
  if (all(is.na(at))) {
    stop_mixcom(
      c(
        "{.arg {arg}} has none of the network's nodes.", x = "It has {preview(ids)}",
        i = "They include {preview(shown_nodes(network))}"
      ),
      call
    )
  }
  if (anyNA(at)) {
    inform_mixcom(
      "Not in the network: {big_number(sum(is.na(at)))} of {counted(length(ids), 'node')} of
       {.arg {arg}}: {preview(ids[is.na(at)], 5)}"
    )
  }
  unique(at[!is.na(at)])
}
