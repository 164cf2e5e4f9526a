# The robust rule: a node is in a module if it has more links there than stray links would explain.
#
# Beside its main module, a node's links in a module are either strays or those of a member. Strays
# are Poisson, in proportion to the node's links and the module's size. A member can have any number
# up to those that it has in its main module. EM estimates the rate of strays and how common further
# memberships are, and the likelier explanation wins.

robust_members <- function(fit) {
  members <- all_members(fit$links)
  members <- members[order(members$node, -members$links), ]
  is_main <- !duplicated(members$node)
  unit <- mean(fit$network$adjacency@x)
  degree <- Matrix::rowSums(fit$links) / unit
  size <- Matrix::colSums(fit$links) / sum(fit$links)
  others <- members[!is_main, ]
  main <- members[is_main, ]
  top <- main$links[match(others$node, main$node)] / unit
  is_kept <- is_main
  is_kept[!is_main] <- membership_odds(
    links = others$links / unit,
    exposure = degree[others$node] * size[others$module],
    size = size[others$module],
    most = top,
    totals = c(
      exposure = sum(degree[main$node] * (1 - size[main$module])), size = sum(1 - size[main$module])
    )
  ) > 0
  members <- members[is_kept, ]
  members[order(members$node, members$module), ]
}

# The log odds that each count is a member's. `totals` include the modules where a node has no link.
membership_odds <- function(links, exposure, size, most, totals) {
  chance <- as.double(links > most / 2)
  odds <- numeric()
  for (step in seq_len(if (length(links) > 0) 200 else 0)) {
    rate <- (sum((1 - chance) * links) + 0.5) / (totals[["exposure"]] - sum(chance * exposure) + 0.5)
    prior <- pmin(size * (sum(chance) + 0.5) / totals[["size"]], 0.5)
    strays <- rate * exposure
    as_stray <- links * log(strays) - strays - lgamma(links + 1)
    odds <- stats::qlogis(prior) - log(most + 1) - as_stray
    odds[links <= strays] <- -Inf
    change <- stats::plogis(odds) - chance
    chance <- chance + change
    if (max(abs(change)) < 1e-3) break
  }
  odds
}
