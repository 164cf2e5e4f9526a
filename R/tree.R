#' The tree of a fit's modules, and its coarser levels
#'
#' `as.hclust()` gives the order in which the modules would merge, the cheapest first.
#' `mixcom_coarsen()` makes those merges until `k` modules are left.
#'
#' Merging two modules changes the modularity, which is the log-likelihood of a planted partition up
#' to a factor, by `observed - expected`: the links between them, less those that their nodes'
#' degrees alone would give. The cheapest merge costs least for each of its links. Its height is
#' `expected / (expected + observed)`, so modules that join below 0.5 are linked more than by
#' chance. Groups with no link between them join last, at 1.
#'
#' If there are more such separate groups than `k`, some must be joined though they are not related,
#' and `mixcom_coarsen()` warns. It then pools the smallest, so that the largest can stay divided.
#' [mixcom_levels()] finds the values of `k` that the data support.
#'
#' For a screen the objective is the sum of squares of the scores about their modules' means. The
#' height is what a merge adds to it, as in Ward's method.
#'
#' A coarser fit is the same model with its modules in groups. Its members, links, plots and files
#' are the groups'; [coef()], [logLik()] and the predicted links are still the model's. To fit the
#' model anew at that level, use `mixcom(fit$network, k, init = coarse)`.
#'
#' @param x,fit A result of [mixcom()] or [mixcom_fit()].
#' @param ... Must be empty.
#' @param k The number of modules to leave, at most the fit's.
#' @returns `as.hclust()`: an [hclust] object with a leaf for each module, in the modules' order and
#'   with their [labels][mixcom_name]. `mixcom_coarsen()`: a fit. Its modules are numbered by links
#'   again, and its `merged` gives the new module of each of the model's.
#' @export
#' @examples
#' fit <- mixcom(mixcom_benchmark("lfr", n = 500, mu = 0.3, seed = 1), seed = 1)
#' as.hclust(fit)
#' plot(fit, "tree")
#'
#' coarse <- mixcom_coarsen(fit, 3)
#' coarse
#' coarse$merged
mixcom_coarsen <- function(fit, k) {
  call <- current_env()
  fit <- check_fit(fit)
  check_has_modules(fit, "merge", call)
  if (missing(k)) stop_mixcom("{.arg k} is missing. Give the number of modules to leave.", call)
  k <- as.integer(check_number(k, 1, fit$k, whole = TRUE))
  if (k == fit$k) {
    return(fit)
  }
  tree <- module_tree(fit, call)
  islands <- 1 + sum(tree$links == 0)
  if (k < islands) {
    warn_mixcom(
      c(
        "{counted(k, 'module')} can be had only by joining some that have no link between them.",
        i = "The modules fall into {big_number(islands)} separate groups. See {.fn mixcom_levels}."
      ),
      call, "mixcom_warning_unrelated"
    )
    tree <- link_tree(fit, call, pools = TRUE)
  }
  grouped_fit(fit, module_groups(tree, k))
}

# The groups are numbered by their links.
grouped_fit <- function(fit, group) {
  coarse_fit(fit, match(group, order(-rowsum(module_links(fit), group))), max(group))
}

#' @rdname mixcom_coarsen
#' @export
as.hclust.mixcom_fit <- function(x, ...) {
  call <- current_env()
  fit <- check_fit(x)
  check_dots(list(...))
  tree <- checked_tree(fit, call)
  tree$labels <- module_labels(fit)
  tree
}

checked_tree <- function(fit, call) {
  if (fit$k < 2) {
    stop_mixcom("A tree needs two modules, but the fit has {fit$k}.", call)
  }
  module_tree(fit, call)
}

tree_if_any <- function(fit, call) {
  if (fit$k > 1) module_tree(fit, call)
}

# The two children of each merge, with the leaves numbered first and then the merges.
merge_children <- function(merge) {
  ifelse(merge < 0, -merge, nrow(merge) + 1L + merge)
}

# The modules in the order of the tree's leaves, in which related ones stand together.
module_order <- function(fit, call) {
  tree_if_any(fit, call)$order %||% seq_len(fit$k)
}

# The group of each module after all but `k - 1` merges. cutree() would cost the square of their
# number.
module_groups <- function(tree, k) {
  modules <- length(tree$order)
  children <- merge_children(tree$merge)
  top <- seq_len(2 * modules - 1)
  for (step in rev(seq_len(modules - k))) {
    top[children[step, ]] <- top[modules + step]
  }
  match(top, unique(top[seq_len(modules)]))[seq_len(modules)]
}

# A node's lesser shares of its links would join a hub's every module to every other.
least_tree_share <- 0.05

# It also has the `links` between the two groups of each merge. `pools` joins islands early.
link_tree <- function(fit, call, pools = FALSE) {
  n <- nrow(fit$network$nodes)
  pairs <- related_pairs(fit)
  links <- Matrix::sparseMatrix(pairs$from, pairs$to, x = pairs$x / mean(pairs$x), dims = c(n, n))
  shares <- all_members(fit$links)
  is_placed <- Matrix::rowSums(fit$links) >= 0.1 * node_links(fit)
  shares <- keep_rows(shares, shares$share >= least_tree_share & is_placed[shares$node])
  shares <- Matrix::sparseMatrix(shares$node, shares$module, x = shares$share, dims = c(n, fit$k))
  degrees <- Matrix::rowSums(links) + Matrix::colSums(links)
  between <- Matrix::crossprod(shares, links %*% shares)
  options <- list(
    links = engine_slots(as_sparse(between + Matrix::t(between), "fit", call)),
    volumes = as.vector(degrees %*% shares), total = max(sum(degrees), 1), pools = pools
  )
  steps <- engine_merges(options, new_job("Merging modules", call))
  merge <- cbind(steps$groups$from, steps$groups$to)
  merge <- ifelse(merge > fit$k, merge - fit$k, -merge)
  structure(
    list(
      merge = merge, height = cummax(1 / (1 + 1 / steps$ratio)), order = leaf_order(merge),
      links = steps$links, method = "modularity",
      dist.method = "expected / (expected + observed) links"
    ),
    class = "hclust"
  )
}

# Each branch gets a stretch of places as long as it has leaves, from the root down.
leaf_order <- function(merge) {
  steps <- nrow(merge)
  children <- merge_children(merge)
  size <- rep(1L, 2 * steps + 1)
  for (step in seq_len(steps)) size[steps + 1 + step] <- sum(size[children[step, ]])
  first <- integer(2 * steps + 1)
  for (step in rev(seq_len(steps))) {
    first[children[step, ]] <- first[steps + 1 + step] + c(0L, size[children[step, 1]])
  }
  order(first[seq_len(steps + 1)])
}
