#' Which modules to believe
#'
#' The paper's model finds `k` modules in any network, even a random one. This refits the network on
#' random subsets of its links, each time from a new start, and measures how well each module and
#' membership comes back.
#'
#' The modules of each refit are matched one to one with the fit's. Two modules agree by the
#' correlation, over the nodes, of the share of links that each node has in them. That is 1 for the
#' same module and about 0 for unrelated ones of any size.
#'
#' * A **module's** support is its mean agreement with its match. Planted modules get more than 0.9,
#'   and those of a random network less than 0.5. The exception is a module that is one large hub
#'   with its small neighbours, which stay together in any network.
#' * A **membership's** support is the fraction of refits in which the module came back, with an
#'   agreement of at least 0.5, and still held the node. Refits that left the node no link do not
#'   count; if all did, the support is 0.
#'
#' With `k = 1` the one module of the paper's model always comes back. Each refit of a robust fit
#' finds its own number of modules, so a module that needs all its links does not.
#'
#' @inheritParams mixcom_fit
#' @param fit A result of [mixcom_fit()].
#' @param ... Options of [mixcom_memberships()] that decide the memberships, such as `rule`.
#' @param resamples The number of refits.
#' @param keep The fraction of the links that each refit keeps.
#' @param method How to refit. By default `"fast"` if the fit was, and otherwise `"search"`.
#' @returns A `mixcom_stability`, which can be printed and plotted, and given to [summary()] and
#'   [plot()] of the fit.
#' * `modules`: a data frame with each `module` and its `support`.
#' * `memberships`: the table of [mixcom_memberships()], with `support`.
#' * `agreement`: a modules x refits matrix.
#' @export
#' @examples
#' fit <- mixcom_fit(mixcom_generate(n = 300, k = 3, seed = 1), k = 3, method = "fast", seed = 1)
#' support <- mixcom_stability(fit, resamples = 10, seed = 1)
#' support
#' head(support$memberships)
#' summary(fit, stability = support)
mixcom_stability <- function(fit, ..., resamples = 20, keep = 0.7, method = NULL, seed = NULL,
                             threads = NULL, verbose = NULL,
                             BPPARAM = NULL) { # nolint: object_name_linter.
  call <- current_env()
  check_fit(fit)
  check_has_modules(fit, "support", call)
  job <- new_job("Refitting", call, threads, verbose, BPPARAM)
  how <- dots_rule(with_typical_link(list(...), fit), call)
  members <- apply_rule(fit, how, call)
  members <- members[!is.na(members$module), ]
  options <- refit_options(fit, method, call)
  design <- list(fit = fit, members = members, how = how, keep = check_number(keep, 0.01, 1))
  check_count(resamples)
  seed <- check_seed(seed)
  seeds <- with_seed(seed, sample.int(.Machine$integer.max, resamples))
  tasks <- stats::setNames(as.list(seeds), paste("resample", seq_len(resamples)))
  refits <- run_tasks(tasks, refit_agreement, design, options, job = job)

  agreement <- do.call(cbind, unname(lapply(refits, `[[`, "agreement")))
  total <- function(field) Reduce(`+`, lapply(refits, `[[`, field))
  memberships <- membership_table(members, fit$network$nodes)
  memberships$support <- total("held") / pmax(total("linked"), 1)
  structure(
    list(
      modules = data.frame(module = seq_len(fit$k), support = rowMeans(agreement)),
      memberships = memberships, agreement = agreement, keep = keep, loglik = final_loglik(fit)
    ),
    class = "mixcom_stability"
  )
}

refit_options <- function(fit, method, call) {
  method <- method %||% if (fit$method == "fast") "fast" else "search"
  if (is_robust(fit)) {
    return(c(robust_options(method, call = call), evidence = fit$evidence))
  }
  # Modules are settled long before the likelihood's last digits are.
  c(fit_options(method, tol = 1e-5, count_once = fit$count_once, call = call), k = fit$k)
}

# The agreement from which a module counts as having come back.
same_module <- 0.5

refit_agreement <- function(seed, design, options, job) {
  fit <- design$fit
  network <- with_seed(seed, thin_links(fit$network, design$keep, is_robust(fit)))
  refit <- fit_network(network, c(options, seed = seed), job)
  is_linked <- node_links(refit) > 0
  shares <- function(x) (x$links / pmax(node_links(x), 1e-300))[is_linked, , drop = FALSE]
  match <- match_modules(shares(fit), shares(refit), job$call)
  again <- apply_rule(refit, design$how, job$call)
  key <- function(node, module) pair_key(node, module, length(is_linked))
  members <- design$members
  is_held <- key(members$node, match$partner[members$module]) %in% key(again$node, again$module)
  list(
    agreement = match$agreement,
    held = is_held & match$agreement[members$module] >= same_module,
    linked = is_linked[members$node]
  )
}

# Keeps each link with probability `keep`, and always one: with `needs_pair`, one that is no loop.
# An undirected link's cells go together.
thin_links <- function(network, keep, needs_pair = FALSE) {
  pairs <- cell_nodes(network, network$adjacency)
  draw <- stats::runif(length(pairs$from))
  if (!network$directed) {
    key <- pair_key(pmin(pairs$from, pairs$to), pmax(pairs$from, pairs$to), nrow(network$nodes))
    draw <- draw[match(key, key)]
  }
  is_loop <- pairs$from == pairs$to & needs_pair
  network$adjacency@x[draw > max(keep, min(draw[!is_loop]))] <- 0
  network$adjacency <- Matrix::drop0(network$adjacency)
  network
}

# For each module of `x`, its `partner` in `y` and their `agreement`. Both hold the share of each
# node's links in each module.
match_modules <- function(x, y, call) {
  if (ncol(y) == 0) {
    return(list(partner = integer(ncol(x)), agreement = numeric(ncol(x))))
  }
  if (ncol(x) == 1 && all(x > 1 - 1e-9)) {
    return(list(partner = 1L, agreement = 1))
  }
  shares <- list(x, y)
  means <- lapply(shares, Matrix::colMeans)
  spread <- Map(
    function(share, mean) sqrt(pmax(Matrix::colMeans(share^2) - mean^2, 0)), shares, means
  )
  pairs <- cross_cells(shares[[1]], shares[[2]])
  covariance <- pairs$x / nrow(x) - means[[1]][pairs$i] * means[[2]][pairs$j]
  scale <- spread[[1]][pairs$i] * spread[[2]][pairs$j]
  pairs$x <- pmin(covariance / scale, 1)
  pairs <- lapply(pairs, `[`, covariance > 0 & scale > 1e-12)
  partner <- best_matching(pairs, ncol(x), ncol(y), call)
  is_matched <- which(partner[pairs$i] == pairs$j)
  agreement <- numeric(ncol(x))
  agreement[pairs$i[is_matched]] <- pairs$x[is_matched]
  list(partner = ifelse(is.na(partner), 0L, partner), agreement = agreement)
}

# The support of each module of `fit`, or NULL without `stability`.
module_support <- function(stability, fit, call) {
  if (is.null(stability)) {
    return(NULL)
  }
  if (!inherits(stability, "mixcom_stability") || !identical(stability$loglik, final_loglik(fit))) {
    stop_mixcom("{.arg stability} must be the result of {.fn mixcom_stability} for this fit.", call)
  }
  stability$modules$support
}

#' @export
print.mixcom_stability <- function(x, ...) {
  support <- x$modules$support
  cat(
    "<mixcom_stability> ", counted(ncol(x$agreement), "refit"), " on ", 100 * x$keep,
    "% of the links\n  support of at least 0.5: ",
    big_number(sum(support >= 0.5)), " of ", counted(length(support), "module"), ", ",
    big_number(sum(x$memberships$support >= 0.5)), " of ",
    counted(nrow(x$memberships), "membership"), "\n\n",
    sep = ""
  )
  print(stats::setNames(round(support, 2), x$modules$module), max = 100)
  invisible(x)
}
