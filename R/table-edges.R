# From the columns of an edge list to its network.
#
# In between are the *edges*: a list of `from` and `to`, and where known the links' `weight`,
# `confidence` or `scores`, all the `vertices`, whether they are `directed`, and the `roles`.

# The edges of a table by its plan, but for their weights. `row` has the row that each came from.
planned_edges <- function(table, plan, how) {
  edges <- lapply(plan[c("from", "to")], function(at) table$cells[[at[1]]])
  edges$row <- seq_along(edges$from)
  edges$directed <- plan[["directed"]] %||% declared_direction(table$cells[plan$direction], how)
  edges$roles <- header_roles(table$names[c(plan$from[1], plan$to[1])], !is.null(plan$layout))
  if (!is.null(plan$confidence)) {
    edges$confidence <- read_confidences(as_cells(table$cells[[plan$confidence]]), how)
  }
  if (!is.null(plan$scores)) {
    edges$scores <- column_numbers(table$cells[[plan$scores]])
  }
  if (!is.null(plan$values)) {
    edges$values <- column_numbers(table$cells[[plan$values]])
    gaps <- sum(!is.finite(edges$values))
    if (gaps > 0) how$note("No value could be read on ", counted(gaps, "line"), ".")
  }
  if (!is.null(plan$layout)) edges <- database_edges(edges, table, plan, how)
  is_negated <- lapply(table$cells[plan$negated], function(column) {
    by_level(as_cells(column), function(x) grepl("(?i)^(true$|yes$|1$|non-?func)|refute$", x))
  })
  without_lines(edges, Reduce(`|`, is_negated)[edges$row], " marked as negative", how)
}

database_edges <- function(edges, table, plan, how) {
  edges[c("from", "to")] <- if (identical(plan$from, plan$to)) {
    split_ends(as_cells(edges$from), how)
  } else {
    lapply(plan[c("from", "to")], function(at) first_given(table$cells[at]))
  }
  for (species in lapply(table$cells[plan$species], as.character)) {
    kept <- if ("9606" %in% species) "9606" else most_common(species)
    edges <- without_lines(edges, species != kept, paste(" of taxa other than", kept), how, FALSE)
  }
  lacks <- function(marks) holds(edges$from, marks) | holds(edges$to, marks)
  if (any(lacks(""))) {
    warn_mixcom("Left out {counted(sum(lacks('')), 'line')} with an empty end.", how$call)
  }
  # A database lists a molecule without a partner with "-" in the partner's place.
  without_lines(edges, lacks(no_value), " with \"-\" or no name for a partner", how)
}

column_numbers <- function(column) {
  if (is.numeric(column)) column else by_level(as_cells(column), rough_numbers)
}

by_level <- function(cells, f) {
  f(levels(cells))[cells]
}

no_value <- c("", "-", "N/A", "NULL", "no:match")

first_given <- function(columns) {
  cells <- as_cells(columns[[1]])
  for (other in columns[-1]) {
    lacking <- holds(cells, no_value)
    if (any(lacking)) {
      cells <- as_cells(
        replace(as.character(cells), lacking, as.character(as_cells(other))[lacking])
      )
    }
  }
  cells
}

# Cytoscape names a link "source (kind) target". The ends may hold brackets too, so the kind is
# taken to be the commonest text in brackets that the name has.
split_ends <- function(cells, how) {
  names <- levels(cells)
  kinds <- regmatches(names, gregexpr(" [(][^()]*[)](?= )", names, perl = TRUE))
  counts <- table(unlist(kinds))
  if (any(lengths(kinds)[cells] == 0)) {
    stop_mixcom(
      "A link's name must be \"source (kind) target\", not
       {describe(names[cells][lengths(kinds)[cells] == 0][1])}.",
      how$call
    )
  }
  kind <- vapply(kinds, function(x) paste0(x[which.max(counts[x])], " "), "")
  at <- unlist(Map(regexpr, kind, names, fixed = TRUE), use.names = FALSE)
  ends <- list(substr(names, 1, at - 1), substring(names, at + nchar(kind)))
  lapply(ends, function(labels) new_cells(as.integer(cells), labels))
}

without_lines <- function(edges, is_dropped, why, how, keeps_nodes = TRUE) {
  if (!any(is_dropped)) {
    return(edges)
  }
  how$note("No link was made of ", counted(sum(is_dropped), "line"), why, ".")
  labels <- c(edges$vertices, used_levels(edges$from), used_levels(edges$to))
  if (keeps_nodes) edges$vertices <- setdiff(labels, no_value)
  by_link <- intersect(c("from", "to", "row", number_slots), names(edges))
  edges[by_link] <- lapply(edges[by_link], `[`, !is_dropped)
  edges
}

# What a column says of its links' direction, or NULL if it is about something else.
declared_direction <- function(columns, how) {
  if (length(columns) == 0) {
    return(NULL)
  }
  words <- tolower(used_levels(as_cells(columns[[1]])))
  is_undirected <- words %in% c("undirected", "0", "false")
  if (!all(is_undirected | words %in% c("directed", "mutual", "1", "true"))) {
    return(NULL)
  }
  if (any(is_undirected) && !all(is_undirected)) {
    how$note("Some links are marked as undirected. They go the way that they are listed.")
  }
  !all(is_undirected)
}

# Confidences on a scale of 0 to 1, or NULL if most links have none. The others get the median.
read_confidences <- function(cells, how) {
  # Of MITAB's several scores, MIscore is the one that compares across sources.
  number <- ":([0-9.]+(?:[eE][-+]?[0-9]+)?).*"
  text <- sub(paste0("^.*?miscore", number), "\\1", levels(cells), perl = TRUE)
  text <- sub(paste0("^.*?score", number), "\\1", text, perl = TRUE)
  grades <- (6 - match(substr(text, 1, 1), LETTERS[1:5])) / 5
  values <- ifelse(grepl("^[A-E](;|$)", text), grades, rough_numbers(text))[cells]
  if (all(values == round(values), na.rm = TRUE) && any(values > 1, na.rm = TRUE)) {
    values <- values / 1000
  }
  # MITAB's lines may each have a score of another scale.
  is_odd <- !is.na(values) & (values < 0 | values > 1)
  values[is_odd] <- NA
  if (mean(is.na(values)) < 0.5 && (!any(is_odd) || !identical(text, levels(cells)))) {
    if (anyNA(values)) {
      gaps <- counted(sum(is.na(values)), "link")
      how$note("Given the median confidence: ", gaps, " without one.")
    }
    replace(values, is.na(values), stats::median(values, na.rm = TRUE))
  }
}

network_from_edges <- function(edges, how) {
  from <- as_link_ends(edges$from, "The column of sources", how$call)
  to <- as_link_ends(edges$to, "The column of targets", how$call)
  # A column of scores is all that a signed table has, and otherwise goes beside its links.
  if (isTRUE(how$signed) && !is.null(edges$scores)) {
    edges[c("weight", "scores")] <- list(edges$scores, NULL)
  }
  weights <- link_weights(edges[intersect("weight", names(edges))], from, to, how)
  given <- weights
  is_assumed <- is.null(how$directed) && how$type != "bipartite"
  how$directed <- how$directed %||% edges[["directed"]] %||% TRUE
  if (!how$directed && how$type != "bipartite") {
    weights <- undouble(from, to, weights, how)
  } else if (is_assumed && !are_scores(weights, how) && is_doubled(from, to, weights)) {
    how$note("Every link is listed both ways. If they have no direction, use `directed = FALSE`.")
  }
  network <- with_roles(network_from_links(from, to, weights, how, edges$vertices), edges$roles)
  with_numbers(network, edges, from, to, given, sum(weights / given), how)
}

# The network with its one table of numbers. The `given` weights were of so many `links`.
with_numbers <- function(network, edges, from, to, given, links, how) {
  if (!is.null(edges$scores)) {
    network$scores <- listed_scores(from, to, edges$scores, how)
  } else if (!is.null(edges$confidence)) {
    network$confidence <- link_table(from, to, pmax(edges$confidence, 1e-6), max)
  } else if (!is.null(edges$values)) {
    network$values <- link_table(from, to, replace(edges$values, !is.finite(edges$values), NA), max)
  } else if (is.null(network[["scores"]]) && any(given != round(given))) {
    # Repeats add up, and 0 is no link, as suits counts. Other weights are then kept as given too.
    if (!isTRUE(count_links(network) == links)) network$values <- link_table(from, to, given, max)
  }
  network
}
