# Modules that must hold some nodes. The runs are free. Each fixed set then goes to the agreed
# module that has most of it, or starts a new one, before the modules are fitted to all links.

# A named list of the nodes' numbers.
check_fixed <- function(fixed, network, k, call) {
  if (!is.list(fixed) || is.data.frame(fixed) || !rlang::is_named(fixed)) {
    stop_mixcom(
      "{.arg fixed} must be a named list, as in {.code list(exosome = c(\"RRP4\", \"RRP6\"))}.",
      call
    )
  }
  names <- as_node_set(names(fixed), "The names of `fixed`", call)
  if (isTRUE(length(fixed) > k)) {
    stop_mixcom("{.arg fixed} has {length(fixed)} modules, but {.arg k} is {k}.", call)
  }
  find <- function(ids, name) find_nodes(network, ids, paste0("fixed$", name), call)
  stats::setNames(Map(find, fixed, names), names)
}

# For each set, the column of a nodes x modules `table` that is its own, or NA. That has at least
# half of the set unless one is `is_forced`. A tie goes to the smaller module.
fixed_homes <- function(table, fixed, is_forced, call) {
  if (ncol(table) == 0) {
    return(rep(NA_integer_, length(fixed)))
  }
  sets <- incidence(
    unlist(fixed), rep(seq_along(fixed), lengths(fixed)), c(nrow(table), length(fixed))
  )
  held <- as.matrix(Matrix::crossprod(sets, table)) / lengths(fixed)
  is_possible <- is_forced | as.matrix(Matrix::crossprod(sets, sign(table))) >= lengths(fixed) / 2
  cells <- which(is_possible, arr.ind = TRUE)
  x <- held[cells] + 1e-3 / (1 + Matrix::colSums(table))[cells[, 2]]
  if (length(x) == 0) {
    return(rep(NA_integer_, length(fixed)))
  }
  best_matching(list(i = cells[, 1], j = cells[, 2], x = x), length(fixed), ncol(table), call)
}

# A set with the nodes that are linked to at least half of it, and to two or more.
with_partners <- function(nodes, network) {
  pairs <- linked_pairs(network)
  ends <- unique(data.frame(own = c(pairs$from, pairs$to), other = c(pairs$to, pairs$from)))
  counts <- tabulate(ends$other[ends$own %in% nodes], nrow(network$nodes))
  union(nodes, which(counts >= max(2, length(nodes) / 2)))
}

# The engine's table of agreed `groups`, with the fixed sets in it.
with_fixed <- function(groups, options, network, call) {
  fixed <- options$fixed
  if (is.null(fixed)) {
    return(groups)
  }
  groups <- in_node_order(groups, network)
  shares <- groups / pmax(Matrix::rowSums(groups), 1)
  home <- fixed_homes(Matrix::drop0(shares, 0.1), fixed, FALSE, call)
  new <- which(is.na(home))
  fixed[new] <- lapply(fixed[new], with_partners, network)
  # With a given k, the modules that fewest runs have make room.
  free <- if (is.null(options[["k"]])) ncol(groups) + seq_along(new) else seq_len(options$k)
  home[new] <- utils::tail(setdiff(free, home), length(new))
  cells <- list2DF(cells_of(groups))
  cells <- cells[!cells$j %in% home[new], ]
  added <- data.frame(i = unlist(fixed), j = rep(home, lengths(fixed)), x = 1)
  cells <- rbind(cells, added)
  table <- Matrix::sparseMatrix(
    cells$i, cells$j, x = cells$x, dims = c(nrow(groups), max(ncol(groups), home))
  )
  table[order(engine_ids(network)), , drop = FALSE]
}

# The fit with each set listed in its module, which has its name. A set that the links did not keep
# together gets a module that has no links.
pin_fixed <- function(fit, fixed, is_k_given, call) {
  home <- fixed_homes(all_probabilities(fit), fixed, is_k_given, call)
  new <- which(is.na(home))
  home[new] <- fit$k + seq_along(new)
  fit <- add_modules(fit, length(new))
  pins <- cbind(unlist(fixed, use.names = FALSE), rep(home, lengths(fixed)))
  is_loose <- tapply(fit$members[pins] > 0, rep(seq_along(fixed), lengths(fixed)), mean) <= 0.5
  if (any(is_loose)) {
    warn_mixcom(
      c(
        "The links give these sets of {.arg fixed} no module in common:
         {preview(names(fixed)[is_loose], 5)}",
        i = "Their nodes are listed together only because they were given so."
      ),
      call, "mixcom_warning_fixed"
    )
  }
  fit$members[pins] <- 1
  fit$doubtful[pins] <- 0
  fit$doubtful <- Matrix::drop0(fit$doubtful)
  fit$fixed <- data.frame(
    node = pins[, 1], module = pins[, 2], name = rep(names(fixed), lengths(fixed))
  )
  replace(fit, "labels", list(with_fixed_names(node_labels(fit), fit)))
}

# The fit with `n` more modules, which are empty.
add_modules <- function(fit, n) {
  if (n == 0) {
    return(fit)
  }
  wider <- function(table) {
    order <- append(seq_len(ncol(table)), ncol(table) + seq_len(n), fit$k)
    cbind(table, incidence(integer(), integer(), c(nrow(table), n)))[, order, drop = FALSE]
  }
  tables <- c("theta", "links", "members", "doubtful")
  fit[tables] <- lapply(fit[tables], wider)
  fit$posterior$shapes <- if (!is.null(fit$posterior$shapes)) wider(fit$posterior$shapes)
  fit$posterior$sides <- if (!is.null(fit$posterior$sides)) lapply(fit$posterior$sides, wider)
  fit$support <- c(fit$support, rep(if (fit$runs > 1) 0 else NA, n))
  replace(fit, "k", fit$k + n)
}

with_fixed_names <- function(labels, fit) {
  fixed <- fit[["fixed"]]
  own <- unique(fixed$module)
  labels[fixed$module] <- as.character(fixed$name)
  # A given name keeps its spelling.
  ranking <- c(own, setdiff(seq_along(labels), own))
  replace(labels, ranking, numbered_apart(labels[ranking]))
}
