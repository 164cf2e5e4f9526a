# Placing new nodes in a fit's modules, from their links to its nodes.
#
# A link of a member of module z is a stray with probability s, and otherwise goes to a node j as
# the module's links do. Against a node in no module, all of whose links stray, each link then has
# the likelihood ratio
#
#   s + (1 - s) lift[j, z]      lift[j, z] = (share of j's links in z) / (share of all links in z)
#
# A member of two modules has the mean of their lifts. The prior is how the fit's own nodes divide.

# place_nodes() for a model with rates.
place_by_links <- function(fit, newdata, overlap, call) {
  network <- read_new_nodes(fit, newdata, list(), call)
  if (identical(fit[["evidence"]], "confidence")) {
    network$adjacency@x <- cell_numbers(network, "confidence")
  }
  new <- links_to_known(fit, network, linked_pairs(network), call)
  new$links <- with_effective_counts(new$links, fit)
  members <- usual_members(fit)
  prior <- membership_prior(fit, members)
  found <- likeliest_modules(link_lifts(fit, new$links), prior)
  found <- found[found$is_main | overlap, ]
  unplaced <- setdiff(seq_len(nrow(new$nodes)), found$node)
  inform_unplaced(new$nodes$node, unplaced, new$links$node)
  rows <- c(seq_len(nrow(found)), rep(NA, length(unplaced)))
  node <- c(found$node, unplaced)
  total <- tapply(new$links$weight, factor(new$links$node, seq_len(nrow(new$nodes))), sum)
  table <- data.frame(
    node, module = found$module[rows], links = ifelse(is.na(rows), 0, found$links[rows]),
    share = found$links[rows] / as.vector(total)[node], probability = found$probability[rows]
  )
  membership_table(table[order(table$node, -table$links), ], new$nodes, fit[["labels"]])
}

inform_unplaced <- function(labels, unplaced, linked) {
  reasons <- split(labels[unplaced], ifelse(
    unplaced %in% linked, "with links that point to no one module", "with no known neighbour"
  ))
  for (reason in names(reasons)) {
    number <- counted(length(reasons[[reason]]), "new node")
    inform_text(sprintf("In no module: %s %s: %s", number, reason, preview(reasons[[reason]])))
  }
}

read_new_nodes <- function(fit, newdata, options, call) {
  if (is.null(newdata)) {
    stop_mixcom("{.code type = \"modules\"} needs the new nodes' links in {.arg newdata}.", call)
  }
  if (is_untied(fit$network)) options$type <- "bipartite"
  if (is.data.frame(newdata)) options$directed <- TRUE
  read <- if (is_path(newdata)) identity else suppressMessages
  read(as_network(newdata, options, call))
}

# The new `nodes` of a network, and those of its `pairs` that are `links` to the fit's: each with
# its `node`, its known `partner`, the partner's `side`, and its `weight`.
links_to_known <- function(fit, network, pairs, call) {
  known <- fit$network
  place <- nodes_in(network, known)
  if (!anyNA(place)) {
    stop_mixcom(
      c("{.arg newdata} has no new node.", i = "For the fit's own, use {.fn mixcom_memberships}."),
      call
    )
  }
  is_used <- is.na(place[pairs$from]) != is.na(place[pairs$to])
  if (!all(is_used)) {
    inform_mixcom("Not used: {counted(sum(!is_used), 'link')} between two new or two known nodes.")
  }
  pairs <- pairs[is_used, ]
  sends <- is.na(place[pairs$from])
  links <- data.frame(
    node = cumsum(is.na(place))[ifelse(sends, pairs$from, pairs$to)],
    partner = place[ifelse(sends, pairs$to, pairs$from)],
    side = as.character(ifelse(sends, "col", "row")), weight = pairs$x
  )
  nodes <- network$nodes[is.na(place), ]
  if (!known$directed && known$type == "unipartite") nodes$role <- "both"
  list(nodes = nodes, links = links)
}

# A weight counts by its ratio to the fit's mean one. Presence counts once, however it is listed,
# and so does a link whose weight has only an order.
with_effective_counts <- function(links, fit) {
  if (identical(fit[["evidence"]], "presence") || is_by_order(fit[["evidence"]])) {
    links <- links[!duplicated(links[c("node", "partner")]), ]
    links$weight <- rep(1, nrow(links))
  }
  weights <- cell_numbers(fit$network, fit[["reading"]]$source %||% "adjacency")
  is_plain <- all(links$weight == 1)
  links$count <- if (is_plain) links$weight else links$weight / mean(weights)
  links
}

# A row for each link and each module that its partner has links in, with that `lift`.
link_lifts <- function(fit, links) {
  total <- node_links(fit)
  role <- fit$network$nodes$role
  overall <- vapply(c(row = "row", col = "col"), FUN.VALUE = numeric(fit$k), function(side) {
    on_side <- role %in% c(side, "both")
    Matrix::colSums(fit$links[on_side, , drop = FALSE]) / sum(total[on_side])
  })
  overall <- matrix(overall, fit$k, 2)
  cells <- cells_of(Matrix::t(fit$links)[, links$partner, drop = FALSE])
  lifts <- data.frame(
    links[cells$j, c("node", "weight", "count")], link = cells$j, module = cells$i
  )
  # A known node that is new to its side is judged by its own.
  side <- ifelse(role[links$partner] == "both", links$side, role[links$partner])
  side <- match(side, c("row", "col"))
  lifts$lift <- cells$x / total[links$partner][cells$j] / overall[cbind(cells$i, side[cells$j])]
  structure(lifts[which(lifts$lift > 0), ], count = rowsum(links$count, links$node)[, 1])
}

# The log prior odds of each `module` against none, and of a `second`, and the share of `strays`.
membership_prior <- function(fit, members) {
  counts <- tabulate(members$node, nrow(fit$links))[node_links(fit) > 0]
  sizes <- (tabulate(members$module, fit$k) + 1) / (nrow(members) + fit$k)
  main <- main_modules(fit)
  placed <- !is.na(main$module)
  list(
    module = log(sizes * (sum(counts > 0) + 1) / (sum(counts == 0) + 1)),
    second = log(sizes * min((sum(counts > 1) + 1) / (sum(counts == 1) + 1), 0.25)),
    strays = min(max(1 - sum(main$links) / sum(node_links(fit)[placed]), 0.05), 0.9)
  )
}

# Each node's likeliest module, if that is likelier than none, and any further ones that are
# likelier than not. `links` are those that the module explains.
likeliest_modules <- function(lifts, prior) {
  if (nrow(lifts) == 0) {
    return(cbind(lifts, is_main = logical(), links = numeric(), probability = numeric()))
  }
  s <- prior$strays
  key <- pair_key(lifts$module, lifts$node, length(prior$module))
  by_pair <- function(x) as.vector(rowsum(x, key, reorder = FALSE))
  found <- lifts[!duplicated(key), c("node", "module")]
  by_node <- function(x, node) as.vector(rowsum(x, node)[as.character(found$node), ])
  rate <- function(lift) s + (1 - s) * lift
  # Links that the module has no part in are strays.
  odds <- prior$module[found$module] + attr(lifts, "count")[as.character(found$node)] * log(s) +
    by_pair(lifts$count * log(rate(lifts$lift) / s))
  best <- stats::ave(odds, found$node, FUN = max)
  top <- pmax(best, 0)
  found$probability <- exp(odds - top) / (by_node(exp(odds - top), found$node) + exp(-top))
  found$is_main <- odds == best & !duplicated(cbind(found$node, odds == best))
  found$links <- by_pair(lifts$weight * (1 - s / rate(lifts$lift)))

  main <- lifts[found$is_main[match(key, unique(key))], ]
  own <- c(main$lift, 0)[match(lifts$link, main$link, nomatch = nrow(main) + 1)]
  halved <- by_node(main$count * log(rate(main$lift / 2) / rate(main$lift)), main$node)
  further <- prior$second[found$module] + halved +
    by_pair(lifts$count * log(rate((own + lifts$lift) / 2) / rate(own / 2)))
  is_second <- !found$is_main & further > 0
  # A node of two modules is in both, so they are no rivals.
  extra <- by_node(ifelse(is_second, found$probability, 0), found$node)
  found$probability <- ifelse(is_second, stats::plogis(further), found$probability + extra)
  found[best > 0 & (found$is_main | is_second), ]
}
