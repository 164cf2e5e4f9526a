# From links to a network. Edge lists and graphs both come this way.

# `from` and `to` are link ends (see as_link_ends()). `vertices`, if known, are all the nodes.
network_from_links <- function(from, to, weights, how, vertices = NULL) {
  if (are_scores(weights, how)) {
    return(screen_from_links(from, to, weights, how, vertices))
  }
  sides <- link_sides(from, to, how, vertices)
  check_size(max(lengths(sides)), length(weights), how$call)
  if (min(lengths(sides)) == 0) {
    stop_mixcom("The network has no links.", how$call)
  }
  tie <- how$type != "bipartite"
  if (how$type == "auto" && is.null(vertices)) {
    note_tied_integers(sides$rows, sides$cols)
  }
  place <- function(end, side) match(end$labels, side)[end$index]
  cells <- list(i = place(from, sides$rows), j = place(to, sides$cols), x = weights)
  placed <- !is.na(cells$i) & !is.na(cells$j)
  if (!how$directed && tie) {
    back <- if (identical(sides$rows, sides$cols)) {
      list(i = cells$j, j = cells$i, x = weights)
    } else {
      list(i = place(to, sides$rows), j = place(from, sides$cols), x = weights)
    }
    # A loop has one cell.
    fits <- !is.na(back$i) & !is.na(back$j) & (!placed | cells$i != back$i)
    only <- function(x, is_kept) if (all(is_kept)) x else x[is_kept]
    cells <- Map(function(forth, back) c(only(forth, placed), only(back, fits)), cells, back)
    placed <- placed | fits
  }
  if (!all(placed)) {
    stop_mixcom(
      "The link {describe_link(from, to, which(!placed)[1])} lies outside `rows` and `cols`.",
      how$call
    )
  }
  adjacency <- Matrix::sparseMatrix(
    cells$i, cells$j,
    x = cells$x, dims = unname(lengths(sides)), dimnames = unname(sides)
  )
  if (any(adjacency@x == 0, na.rm = TRUE)) adjacency <- Matrix::drop0(adjacency)
  new_network(adjacency, tie, how$directed, vertices)
}

link_sides <- function(from, to, how, vertices) {
  is_undirected <- !how$directed && how$type == "auto"
  if (how$type == "unipartite") {
    all <- if (is.null(how$rows) || is.null(how$cols)) c(vertices, from$labels, to$labels)
    all <- unique(c(how$rows, how$cols, all))
    return(list(rows = all, cols = all))
  }
  senders <- from$labels
  receivers <- to$labels
  if (is_undirected) {
    senders <- receivers <- unique(c(vertices, senders, receivers))
  }
  rows <- how$rows %||% senders
  cols <- how$cols %||% receivers
  lost <- setdiff(vertices, c(rows, cols, from$labels, to$labels))
  list(rows = rows, cols = c(cols, lost))
}

describe_link <- function(from, to, number) {
  sprintf(
    "from %s to %s",
    describe(from$labels[from$index[number]]), describe(to$labels[to$index[number]])
  )
}

# The weight of each link, given the links' columns or attributes.
link_weights <- function(fields, from, to, how) {
  weights <- how$weights
  links <- length(from$index)
  if (is.null(weights)) {
    named <- c(which(names(fields) == "weight"), which(tolower(names(fields)) == "weight"))
    weights <- if (length(named) > 0) fields[[named[1]]] else rep(1, links)
  } else if (ignores_weights(weights)) {
    weights <- rep(1, links)
  } else if (rlang::is_string(weights)) {
    weights <- fields[[weights]] %||%
      stop_mixcom(
        "There is no column or attribute {describe(weights)} for {.arg weights}.", how$call
      )
  }
  if (!(is.numeric(weights) || is.logical(weights)) || length(weights) != links) {
    stop_mixcom(
      "The weights must be {counted(links, 'number')}, one for each link, not {describe(weights)}.",
      how$call
    )
  }
  if (are_scores(weights, how)) {
    return(as.double(weights))
  }
  check_weights(as.double(weights), function(at) describe_link(from, to, at), how$call)
}

ignores_weights <- function(weights) {
  is.atomic(weights) && length(weights) == 1 && is.na(weights) && !is.nan(weights)
}

# `link` describes the link at a position.
check_weights <- function(weights, link, call) {
  if (length(weights) == 0 || isTRUE(min(weights) >= 0 && max(weights) < Inf)) {
    return(weights)
  }
  at <- which(!is.finite(weights) | weights < 0)[1]
  is_negative <- isTRUE(weights[at] < 0)
  stop_mixcom(
    c(
      "Weights must be finite and not negative, but the link {link(at)} has {weights[at]}.",
      i = if (is_negative) "To make every link count as 1, use {.code weights = NA}.",
      i = if (is_negative) "For the signed scores of a screen, use {.fn mixcom}.",
      i = if (is_unmeasured(weights[at])) "List pairs that were not measured in {.arg unmeasured}."
    ),
    call
  )
}

# Whether every link is listed both ways, with equal weights.
is_doubled <- function(from, to, weights) {
  if (length(from$labels) != length(to$labels)) {
    return(FALSE)
  }
  i <- from$index
  j <- match(to$labels, from$labels)[to$index]
  if (anyNA(j) || all(i == j) || sum(i < j) != sum(i > j)) {
    return(FALSE)
  }
  is.null(first_asymmetry(Matrix::sparseMatrix(i, j, x = weights)))
}

# Such a list, read as undirected, means each link once.
undouble <- function(from, to, weights, how) {
  if (are_scores(weights, how) || !is_doubled(from, to, weights)) {
    return(weights)
  }
  how$note("Every link is listed in both directions, and was counted once.")
  weights * ifelse(from$labels[from$index] == to$labels[to$index], 1, 0.5)
}
