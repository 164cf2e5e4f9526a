# What the page knows of a fit: tables by column, with nodes and modules numbered from 0.
# inst/page/model.js reads them.

page_data <- function(fit, members, call) {
  network <- fit$network
  hidden <- c("row", "col", if (network$type == "unipartite") "role")
  nodes <- labelled_nodes(network)
  about <- describe_fit(fit)
  links <- link_modules(fit, FALSE, call)[c("from", "to")]
  scores <- if (!is.null(network[["scores"]])) table_at(network, network$scores, links)
  levels <- page_levels(fit, members, call)
  words <- role_words(network)[c("row", "col")]
  own_fields <- names(membership_table(members[0, ], nodes, character()))
  c(levels[[1]], list(
    coarser = levels[-1], network = jsonlite::unbox(with_article(about$network)),
    linkNoun = jsonlite::unbox(about$links), isDirected = jsonlite::unbox(about$directed),
    roles = if (about$directed || about$is_bipartite || !is.null(network[["roles"]])) {
      list(one = unname(words), many = unname(plural(words)))
    },
    hasSides = jsonlite::unbox(about$directed || about$is_bipartite),
    nodes = nodes[setdiff(names(nodes), hidden)], columns = page_columns(network, own_fields, call),
    links = lapply(c(from_zero(links), if (!is.null(scores)) list(score = scores)), packed),
    noNumber = jsonlite::unbox(no_number_colour), noValue = jsonlite::unbox(no_value_colour),
    scoreColours = signed_colours()
  ))
}

# Numbers as their bytes, which keeps every digit and is many times as quick to write as text.
packed <- function(x) {
  bytes <- writeBin(as.vector(x), raw(), endian = "little")
  stats::setNames(list(bytes), if (is.integer(x)) "integers" else "doubles")
}

from_zero <- function(columns) {
  lapply(columns, function(x) as.integer(x) - 1L)
}

# The nodes' data. A column that can colour them has its `colours`, and unless it is of numbers the
# `keys` of those and each node's `codes`.
page_columns <- function(network, taken, call) {
  exported <- exported_data(network, taken)
  titles <- names(network[["node_data"]])
  unname(Map(titles, names(exported), exported, f = function(name, field, x) {
    is_label <- identical(name, network[["node_label"]])
    column <- lapply(list(title = name, field = field, isLabel = is_label), jsonlite::unbox)
    column$values <- if (is.numeric(x)) packed(as.double(x)) else as.character(x)
    if (is_label || (!is.numeric(x) && length(unique(x)) > max(length(x) / 2, 7))) {
      return(column)
    }
    paint <- node_paint(network, name, call)
    c(column, list(colours = paint$colours), if (is.factor(paint$values)) {
      list(codes = as.integer(paint$values) - 1L, keys = levels(paint$values))
    } else {
      list(isSigned = jsonlite::unbox(paint$is_signed))
    })
  }))
}

# The levels are cuts of one tree, so a coarse module takes its place and colour from its parts.
page_levels <- function(fit, members, call) {
  tree <- tree_if_any(fit, call)
  fits <- fit_levels(fit, call, tree)
  groups <- level_groups(fits)
  sizes <- tabulate(members$module, fit$k)
  layout <- tile_layout(tree, sizes)
  lapply(seq_along(fits), function(at) {
    level <- fits[[at]]
    group <- groups[[at]]
    own <- if (at == 1) members else usual_members(level)
    largest <- order(-sizes)[match(seq_len(level$k), group[order(-sizes)])]
    own_layout <- list(order = unique(group[layout$order]), branch = layout$branch[largest])
    if (at > 1 && is_named(fit)) level$labels <- labels_of_parts(fit, group, sizes)
    parents <- if (at < length(fits)) groups[[at + 1]][largest]
    c(page_level(level, own, own_layout, call), list(parents = parents - 1L))
  })
}

# For each group, the names of its two largest modules, of those that a term names if any does.
labels_of_parts <- function(fit, group, sizes) {
  ranking <- order(!seq_len(fit$k) %in% fit[["terms"]]$module, -sizes)
  vapply(unname(split(fit$labels[ranking], group[ranking])), FUN.VALUE = "", function(parts) {
    if (length(parts) == 1) {
      return(parts)
    }
    names <- utils::head(unique(without_part(parts)), 2)
    others <- length(parts) - length(names)
    paste(c(names, if (others > 0) paste(big_number(others), "more")), collapse = " + ")
  })
}

page_level <- function(fit, members, layout, call) {
  unassigned <- sum(tabulate(members$node[!is.na(members$module)], nrow(fit$links)) == 0)
  tiles <- module_tiles(fit, tabulate(members$module, fit$k), unassigned, call, layout)
  terms <- fit[["terms"]] %||% data.frame(module = integer())
  ids <- c("node", "module")
  list(
    labels = fit[["labels"]] %||% node_labels(fit), support = module_support(fit),
    members = c(from_zero(members[ids]), lapply(members[setdiff(names(members), ids)], packed)),
    terms = replace(terms, "module", from_zero(terms["module"])), order = layout$order - 1L,
    tiles = c(
      lapply(tiles[c("x0", "y0", "x1", "y1")], packed), list(colour = tile_colours(tiles$branch))
    ),
    unplaced = jsonlite::unbox(attr(tiles, "unplaced")), blocks = page_blocks(fit, call)
  )
}

most_mapped_modules <- 200

# A screen's mean scores between modules, or NULL.
page_blocks <- function(fit, call) {
  if (fit$k == 0 || !identical(fit[["evidence"]], "scores")) {
    return(NULL)
  }
  map <- as.data.frame(screen_map(fit, "BH", call))
  map <- map[which(map$pairs > 0 & (fit$k <= most_mapped_modules | map$p_adjust <= 0.05)), ]
  numbers <- lapply(map[c("pairs", "score", "p_adjust")], as.double)
  lapply(c(from_zero(map[c("module", "other")]), numbers), packed)
}
