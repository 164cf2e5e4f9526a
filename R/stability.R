#' Which modules to believe
#'
#' The paper's model finds `k` modules in any network, even a random one. This refits the network on
#' random subsets of its links, each time from a new start, and measures how well each module and
#' membership comes back. A fit from [mixcom()] has a [support][summary.mixcom_fit] of its own; this
#' is a harder test, on fewer links and beside rewired networks.
#'
#' The modules of each refit are matched one to one with the fit's. Two modules agree by the
#' correlation, over the nodes, of the share of links that each node has in them. That is 1 for the
#' same module and about 0 for unrelated ones of any size.
#'
#' * A **module's** support is its mean agreement with its match. Planted modules get more than 0.9.
#'   So can those of a random network, if it is small or has large hubs. The same is therefore done
#'   with networks that are rewired at random, each node keeping its numbers of links out, in and
#'   both ways. A module's `p_value` is the share of their modules that have as much support. A
#'   module that they lack counts as one that did not come back.
#' * A module is `supported` if its `p_value` is at most 0.05, its support is at least 0.5, and it
#'   is distinct.
#' * A **membership's** support is the fraction of refits in which the module came back, with an
#'   agreement of at least 0.5, and still held the node. Refits that left the node no link do not
#'   count; if all did, the support is 0.
#'
#' Rewiring destroys triangles. So a network with triangles but no groups, such as points in space
#' or nearest neighbours in one cloud, has modules that beat it. They run on into one another,
#' though. A module is **distinct** if it holds 98% of the triangles on its own links (`closed`) and
#' 60% of those on its members (`contained`), apart from the triangles that chance gives. If most
#' modules fail that, the rest need 98% of both. This asks for a gap, so real groups that blend into
#' their neighbours fail it too. A bipartite network has no triangles, and all its modules pass.
#'
#' With `k = 1` the one module of the paper's model always comes back, in any network. Each refit of
#' a robust fit finds its own number of modules, so a module that needs all its links does not.
#' The refits of a soft fit keep its `k`. Either refit is a single run.
#'
#' For a screen, a refit keeps some of the scores, and shuffling them takes the place of rewiring.
#'
#' @inheritParams mixcom_fit
#' @param fit A result of [mixcom_fit()].
#' @param ... Options of [mixcom_memberships()] that decide the memberships, such as `rule`.
#' @param resamples The number of refits.
#' @param nulls The number of rewired networks, each of which is fitted up to five times. By default
#'   from 5 for many modules to 19 for few. With 0 there is no `p_value`.
#' @param keep The fraction of the links that each refit keeps.
#' @param method How to refit. By default `"fast"` if the fit was, and otherwise `"search"`.
#' @returns A `mixcom_stability`, which can be printed and plotted, and given to [summary()] and
#'   [plot()] of the fit.
#' * `modules`: a data frame with each `module`, its `support` and `p_value`, whether it is
#'   `supported`, and except for a screen `closed` and `contained`.
#' * `memberships`: the table of [mixcom_memberships()], with `support`.
#' * `agreement`: a modules x refits matrix.
#' * `chance`: the support of every module of the rewired networks.
#' @export
#' @examples
#' fit <- mixcom_fit(mixcom_generate(n = 300, k = 3, seed = 1), k = 3, method = "fast", seed = 1)
#' support <- mixcom_stability(fit, resamples = 10, seed = 1)
#' support
#' head(support$memberships)
#' summary(fit, stability = support)
mixcom_stability <- function(fit, ..., resamples = 20, keep = 0.7, method = NULL, seed = NULL,
                             threads = NULL, verbose = NULL, nulls = NULL,
                             BPPARAM = NULL) { # nolint: object_name_linter.
  call <- current_env()
  fit <- check_fit(fit)
  check_has_modules(fit, "support", call)
  design <- resampling(fit, method, call)
  job <- new_job("Refitting", call, threads, verbose, BPPARAM)
  how <- dots_rule(list(...), call)
  members <- node_modules(fit, how, call)
  members <- members[!is.na(members$module), ]
  design <- c(design, list(fit = fit, members = members, how = how))
  design$keep <- check_number(keep, 0.01, 1)
  design$fit$network <- as_weighed(fit$network, fit[["reading"]])
  check_count(resamples)
  nulls <- check_count(nulls %||% default_nulls(fit$k), 0, "nulls")
  if (nulls > 0 && !has_independent_links(list(fit$network), "p_value")) nulls <- 0
  design$refits <- min(resamples, null_refits)
  seed <- check_seed(seed)
  tasks <- as.list(with_seed(seed, sample.int(.Machine$integer.max, resamples + nulls)))
  names(tasks) <- c(paste("resample", seq_len(resamples)), sprintf("rewiring %d", seq_len(nulls)))
  refits <- run_tasks(tasks[seq_len(resamples)], refit_agreement, design, job = job)
  job$task <- "Fitting rewired networks"
  chance <- run_tasks(tasks[-seq_len(resamples)], chance_support, design, job = job)
  chance <- as.double(unlist(chance))

  agreement <- do.call(cbind, unname(lapply(refits, `[[`, "agreement")))
  total <- function(field) Reduce(`+`, lapply(refits, `[[`, field))
  memberships <- membership_table(members, fit$network$nodes)
  memberships$support <- total("held") / pmax(total("linked"), 1)
  modules <- judge_support(rowMeans(agreement), chance)
  if (!is.null(design$gaps)) {
    modules <- cbind(modules, design$gaps(fit, members, job))
    modules$supported <- modules$supported & are_distinct(modules)
  }
  structure(
    list(
      modules = modules, memberships = memberships,
      agreement = agreement, chance = chance, keep = keep, loglik = final_loglik(fit)
    ),
    class = "mixcom_stability"
  )
}

significance <- 0.05
# A rewired network is refitted this often. Its support is then noisier than the fit's, which errs
# on the safe side.
null_refits <- 4

# A `refit` on thinned links, the nodes that it left `linked`, and its match with the fit's modules.
refit_match <- function(fit, seed, design, job) {
  network <- with_seed(seed, design$thin(fit$network, design$keep))
  refit <- fit_network(replace(design$options, "seed", seed), network, job)
  is_linked <- design$is_seen(refit)
  shares <- function(x) design$shares(x)[is_linked, , drop = FALSE]
  c(match_modules(shares(fit), shares(refit), job), list(refit = refit, linked = is_linked))
}

refit_agreement <- function(seed, design, job) {
  match <- refit_match(design$fit, seed, design, job)
  is_linked <- match$linked
  again <- suppressWarnings(node_modules(match$refit, design$how, job$call), "mixcom_warning")
  key <- function(node, module) pair_key(node, module, length(is_linked))
  members <- design$members
  is_held <- key(members$node, match$partner[members$module]) %in% key(again$node, again$module)
  list(
    agreement = match$agreement,
    held = is_held & match$agreement[members$module] >= same_module,
    linked = is_linked[members$node]
  )
}

# The support that the modules of one rewired network get, with 0 for those that a robust fit lacks.
chance_support <- function(seed, design, job) {
  seeds <- with_seed(seed, sample.int(.Machine$integer.max, design$refits + 1))
  network <- with_seed(seeds[1], design$null(design$fit$network))
  fit <- fit_network(replace(design$options, "seed", seed), network, job)
  agreement <- function(seed) refit_match(fit, seed, design, job)$agreement
  support <- if (fit$k > 0) Reduce(`+`, lapply(seeds[-1], agreement)) / design$refits
  c(support, numeric(max(0, design$fit$k - fit$k)))
}

# Modules of one network rise and fall together, and two are each other's complement.
default_nulls <- function(k) {
  min(19, max(5, ceiling(38 / (k - 1))))
}

# The modules' table, given the support of those in rewired networks.
judge_support <- function(support, chance) {
  p_value <- if (length(chance) > 0) {
    # A module that did not come back is no better than one that was never found.
    below <- findInterval(support - 1e-9, sort(chance)) - (support < same_module) * sum(chance == 0)
    (1 + length(chance) - pmax(below, 0)) / (1 + length(chance))
  } else {
    NA_real_
  }
  supported <- p_value <= significance & support >= same_module
  data.frame(module = seq_along(support), support, p_value, supported)
}

# The support above which a module is significant, or NA if the rewired networks are too few.
chance_line <- function(chance) {
  above <- floor(significance * (1 + length(chance)) + 1e-9)
  c(NA_real_, sort(chance, decreasing = TRUE))[above + 1]
}

# For each module of `x`, its `partner` in `y` and their `agreement`. Both hold the share of each
# node's links in each module.
match_modules <- function(x, y, job) {
  if (ncol(y) == 0) {
    return(list(partner = integer(ncol(x)), agreement = numeric(ncol(x))))
  }
  if (ncol(x) == 1 && all(x > 1 - 1e-9)) {
    return(list(partner = 1L, agreement = 1))
  }
  lapply(match_slots(engine_slots(Matrix::drop0(x)), list(engine_slots(Matrix::drop0(y))), job), c)
}

# The support of each module of `fit`, or NULL without `stability`.
stability_support <- function(stability, fit, call) {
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
  modules <- x$modules
  cat(
    "<mixcom_stability> ", counted(ncol(x$agreement), "refit"), " on ", 100 * x$keep,
    "% of the links\n  ", describe_support(x), "\n  ",
    big_number(sum(x$memberships$support >= same_module)), " of ",
    counted(nrow(x$memberships), "membership"), " came back in at least half\n\n",
    sep = ""
  )
  print(utils::head(modules, 30), digits = 2, row.names = FALSE)
  if (nrow(modules) > 30) cat(" and ", big_number(nrow(modules) - 30), " more\n", sep = "")
  invisible(x)
}

# A saved result may have no `chance`.
describe_support <- function(stability) {
  line <- chance_line(stability[["chance"]])
  if (is.na(line)) {
    return("There are too few rewired networks to say which modules are beyond chance.")
  }
  modules <- stability$modules
  is_back <- modules$p_value <= significance & modules$support >= same_module
  blurred <- sum(is_back & !modules$supported)
  paste0(
    sprintf(
      "%s of %s supported; rewired networks reach %.2f", big_number(sum(modules$supported)),
      counted(nrow(modules), "module"), line
    ),
    if (blurred > 0) sprintf("\n  %s came back, but with no clear edge", counted(blurred, "other"))
  )
}
