# Predicting the scores of a screen, and the modules of its new genes.

predict_scores <- function(fit, newdata, n, call) {
  network <- fit$network
  pairs <- if (!is.null(newdata)) gene_pairs(newdata, fit, call)
  job <- new_job("Predicting", call)
  table <- screen_table(network, job)
  if (anyNA(pair_cells(pairs, table))) table <- screen_table(network, job, is_whole = TRUE)
  pairs <- pairs %||% unmeasured_pairs(table)
  cells <- pair_cells(pairs, table)
  check_crosses(rowSums(cells), call)
  options <- list(
    scores = table$x, genes = nrow(table$x), symmetric = identical(table$rows, table$cols),
    pairs = list(from = cells[, 1] - 1L, to = cells[, 2] - 1L)
  )
  expected <- engine_expected_scores(options, job)$scores
  if (!is.null(newdata)) {
    return(expected)
  }
  top <- utils::head(order(-abs(expected)), n)
  labels <- network$nodes$node
  data.frame(from = labels[pairs$from[top]], to = labels[pairs$to[top]], score = expected[top])
}

# The row and column of each pair, whichever way round it has them.
pair_cells <- function(pairs, table) {
  cells <- cbind(match(pairs$from, table$rows), match(pairs$to, table$cols))
  turned <- which(is.na(rowSums(cells)))
  cells[turned, ] <- c(match(pairs$to[turned], table$rows), match(pairs$from[turned], table$cols))
  cells
}

# The lower node comes first, which in a bipartite screen is the query.
unmeasured_pairs <- function(table) {
  at <- which(is.na(table$x), arr.ind = TRUE)
  ends <- list(table$rows[at[, 1]], table$cols[at[, 2]])
  is_kept <- ends[[1]] < ends[[2]] | !ends[[1]] %in% table$cols | !ends[[2]] %in% table$rows
  list(from = do.call(pmin, ends)[is_kept], to = do.call(pmax, ends)[is_kept])
}

# A pair of genes may be given either way round, and need not be a cell of a tied design.
gene_pairs <- function(table, fit, call) {
  network <- fit$network
  network$directed <- FALSE
  if (network$type != "bipartite") {
    network$nodes$row <- network$nodes$col <- seq_len(nrow(network$nodes))
  }
  pairs <- find_pairs(table, network, "newdata", call)
  check_crosses(pairs$from + pairs$to, call)
  pairs
}

check_crosses <- function(cells, call) {
  outside <- which(is.na(cells))
  if (length(outside) > 0) {
    stop_mixcom("Pair {outside[1]} of {.arg newdata} is not of a query and an array.", call)
  }
}

place_genes <- function(fit, newdata, call) {
  network <- read_new_nodes(fit, newdata, list(signed = TRUE), call)
  new <- links_to_known(fit, network, slot_pairs(network, "scores"), call)
  job <- new_job("Placing genes", call)
  module <- main_modules(fit)$module
  sets <- gene_sets(screen_table(fit$network, job))
  # A new gene joins the set that it has most partners of.
  counts <- vapply(sets, FUN.VALUE = numeric(nrow(new$nodes)), function(set) {
    tabulate(new$links$node[new$links$partner %in% set$partners], nrow(new$nodes))
  })
  side <- max.col(matrix(counts, nrow(new$nodes)), "first")
  found <- Map(sets, seq_along(sets), f = function(set, at) {
    place_in_set(set, module, new$links[side[new$links$node] == at, ], job)
  })
  found <- do.call(rbind, found)
  nodes <- seq_len(nrow(new$nodes))
  inform_unplaced(new$nodes$node, setdiff(nodes, found$node), new$links$node)
  found <- found[match(nodes, found$node), ]
  links <- tabulate(new$links$node, length(nodes)) * !is.na(found$module)
  table <- data.frame(
    node = nodes, module = found$module, links = as.double(links),
    share = ifelse(is.na(found$module), NA_real_, 1), probability = found$probability
  )
  membership_table(table, new$nodes, fit[["labels"]])
}

# The `node`, `module` and `probability` of the new genes that these links place.
place_in_set <- function(set, module, links, job) {
  links <- links[links$partner %in% set$partners, ]
  nodes <- unique(links$node)
  members <- which(!is.na(module[set$nodes]))
  if (length(nodes) == 0 || length(members) == 0) {
    return(data.frame(node = integer(), module = integer(), probability = numeric()))
  }
  cell <- match(links$node, nodes) + length(nodes) * (match(links$partner, set$partners) - 1)
  sums <- rowsum(cbind(links$weight, 1), cell, reorder = FALSE)
  scores <- matrix(NA_real_, length(nodes), length(set$partners))
  scores[unique(cell)] <- sums[, 1] / sums[, 2]
  own <- unique(module[set$nodes[members]])
  found <- engine_place_genes(job = job, list(
    scores = rbind(set$scores, scores), genes = set$genes + length(nodes), known = set$genes,
    members = list(from = members - 1L, to = match(module[set$nodes[members]], own) - 1L)
  ))
  data.frame(
    node = nodes[found$node - set$genes], module = own[found$module],
    probability = found$probability
  )
}
