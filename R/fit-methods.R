#' Summarise a fit
#'
#' Describes each module: its size, its links and its leading nodes.
#'
#' @param object A result of [mixcom_fit()].
#' @param ... For `summary()`, options of [mixcom_memberships()] that decide the memberships, such
#'   as `min_links`. Otherwise not used.
#' @param stability A result of [mixcom_stability()], whose `support` then takes the place of the
#'   fit's own, beside each module's `p_value`.
#' @returns A list whose `modules` is a data frame with each `module`, its expected number of
#'   `links`, its `nodes`, how many of those are `rows`, `cols` and (counted in both) `shared`, the
#'   `top` nodes by links, its `support` and its [`label`][mixcom_name]. The `support` is the share
#'   of the fit's `runs` that have the module. It is `NA` for a fit that is no consensus: one of a
#'   single run, of the paper's model or of a screen, a coarsened one, or one saved without it.
#'   Where links have signs, `modules` also has the share of them that are `positive`. In a
#'   bipartite or directed mixture network it has the `drivers`, which are the rows with most links
#'   in the module, and its leading columns apart from those, as `targets`.
#'
#'   `overlapping` counts the nodes in several modules, and `unassigned` those in none. `thin`
#'   counts the overlapping nodes whose overlap rests on single links, `light` the unassigned ones
#'   whose weights sum to less than one link, and `strays` is the share of the links that a robust
#'   fit takes for strays. `repeated` lists the modules of the paper's model that have most of their
#'   members in common with another. `paragraph` describes the fit for a paper's methods.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' summary(fit)
#' summary(fit)$modules
summary.mixcom_fit <- function(object, ..., stability = NULL) {
  fit <- check_fit(object)
  nodes <- fit$network$nodes
  options <- list(...)
  members <- usual_members(fit, options[names(options) %in% membership_options], current_env())
  role <- nodes$role[members$node]
  count <- function(chosen) tabulate(members$module[chosen], fit$k)
  modules <- data.frame(
    module = seq_len(fit$k),
    links = module_links(fit),
    nodes = count(TRUE),
    rows = count(role != "col"),
    cols = count(role != "row"),
    shared = count(role == "both"),
    top = vapply(ranked_nodes(fit, members), preview, character(1), n = 4)
  )
  modules$support <- stability_support(stability, fit, current_env()) %||% module_support(fit)
  modules$p_value <- stability$modules[["p_value"]]
  modules$label <- module_labels(fit)
  if (has_drivers(fit)) modules[c("drivers", "targets")] <- describe_drivers(fit, members, NULL)
  memberships <- tabulate(members$node, nrow(nodes))
  about <- describe_fit(fit)
  summary <- list(
    network = about$network,
    k = fit$k,
    model = fit[["model"]],
    evidence = fit[["evidence"]],
    method = fit$method,
    loglik = final_loglik(fit),
    converged = fit$converged,
    runs = fit[["runs"]] %||% 1L,
    verdict = describe_agreement(fit),
    modules = modules,
    is_named = is_named(fit),
    is_unipartite = fit$network$type == "unipartite",
    roles = unname(role_words(fit$network)[c("row", "col")]),
    has_regulators = has_drivers(fit) && fit$network$type == "mixture",
    overlapping = sum(memberships > 1),
    thin = count_thin_overlaps(members, fit),
    unassigned = sum(memberships == 0),
    light = sum(memberships == 0 & about$is_light),
    repeated = NULL,
    strays = sum(fit[["strays"]]) / sum(node_links(fit))
  )
  summary <- diagnose_fit(fit, summary)
  summary$notes <- c(
    describe_reading(fit), describe_layers(fit), summary$notes, describe_levels(fit)
  )
  summary$paragraph <- methods_paragraph(fit, summary)
  structure(summary, class = "summary.mixcom_fit")
}

# The nodes in several modules that have less than one and a half links in all but their main one.
count_thin_overlaps <- function(members, fit) {
  members <- members[order(members$node, -members$links), ]
  further <- members[duplicated(members$node), ]
  sum(further$links[!duplicated(further$node)] < 1.5 * typical_link(fit$network))
}

# One link, or the lightest weight if that is less.
typical_link <- function(network) {
  min(1, network$adjacency@x)
}

#' The parameters and likelihood of a fit
#'
#' `coef()` gives the propensities, the paper's theta: the expected number of links from row `i` to
#' column `j` is `sum(row[i, ] * col[j, ])`. `logLik()` gives the full Poisson log-likelihood of
#' exactly those parameters, over every measured cell of the adjacency matrix (the paper's eq. 11):
#' \deqn{\sum_{ij} (A_{ij} \log \lambda_{ij} - \lambda_{ij} - \log A_{ij}!), \qquad
#'   \lambda_{ij} = \sum_z \theta_{iz} \theta_{jz}.}{
#'   sum_ij (A log(rate) - rate - log(A!)), where rate[i,j] = sum_z theta[i,z] theta[j,z].}
#'
#' A shared node has the same propensities in `row` and `col`. If a module's shared nodes only
#' receive, or only send, the best tied propensities are a limit in which one side grows as the
#' other shrinks. `coef()` then gives finite values close to that limit, which can differ between
#' the sides by many orders of magnitude. Their products are sound, but to compare nodes use the
#' `links` of [mixcom_memberships()].
#'
#' For a robust fit they are posterior means, and a pair also expects the product of its two nodes'
#' `fit$background` and, where modules are nested, of their rows of `fit$parents`.
#' The likelihood has one factor for each measured pair of two nodes with links;
#' `vignette("models")` gives it.
#'
#' For a soft fit they come of each node's mean links in each module, and a shared node's differ
#' between `row` and `col` as its two degrees do. The likelihood is Poisson, over the measured cells
#' of two nodes.
#'
#' A screen has no propensities. Its likelihood is that of normal scores with one variance and a
#' mean for each two modules, where the genes in no module make a further one.
#'
#' Most propensities are zero, so `df` counts only the others, and [AIC()] and [BIC()] are no guide
#' to the number of modules.
#'
#' @inheritParams summary.mixcom_fit
#' @returns `coef()`: a list of two sparse nodes x modules matrices, `row` and `col`, with the
#'   nodes' names. `logLik()`: a [logLik] object.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' logLik(fit)
#'
#' theta <- coef(fit)
#' expected <- theta$row %*% Matrix::t(theta$col)
#' round(expected[1:3, 1:5], 2)
coef.mixcom_fit <- function(object, ...) {
  fit <- check_fit(object)
  sides <- model_rates(fit, "propensities", current_env())$coefficients
  side <- function(name) {
    nodes <- side_nodes(fit$network, name)
    theta <- sides[[name]][nodes, , drop = FALSE]
    dimnames(theta) <- list(fit$network$nodes$node[nodes], as.character(seq_len(ncol(theta))))
    theta
  }
  list(row = side("row"), col = side("col"))
}

#' @rdname coef.mixcom_fit
#' @export
logLik.mixcom_fit <- function(object, ...) {
  fit <- check_fit(object)
  terms <- count_terms(fit, current_env())
  structure(final_loglik(fit), df = terms$df, nobs = terms$nobs, class = "logLik")
}
