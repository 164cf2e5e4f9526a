#' The modules of each link
#'
#' In this model it is the links that belong to modules, and nodes overlap because their links do.
#' This gives the probability that a link belongs to a module, the paper's `q` (eq. 13):
#' \deqn{q_{ijz} = \theta_{iz} \theta_{jz} / \sum_y \theta_{iy} \theta_{jy}.}{
#'   q[i,j,z] = theta[i,z] theta[j,z] / sum_y theta[i,y] theta[j,y].}
#'
#' The links of a screen are its pairs of genes with similar profiles: each gene with up to ten that
#' are clearly like it, and with the three closest in its module. They have their `correlation` too.
#' A pair that is not within a module has no `module` or `probability`.
#'
#' @param fit A result of [mixcom_fit()].
#' @param ... Must be empty.
#' @param overlap `FALSE` gives each link's likeliest module. `TRUE` gives a row for every module
#'   that it may belong to, likeliest first; a link's probabilities then sum to 1.
#' @returns A data frame with `from`, `to`, `module` and `probability`. An undirected link is listed
#'   in one direction only. For a robust fit, `module` is `NA` for a stray link.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' links <- mixcom_links(fit)
#' links[links$probability < 0.7, ]
mixcom_links <- function(fit, ..., overlap = FALSE) {
  check_fit(fit)
  check_dots(list(...))
  links <- link_modules(fit, check_flag(overlap), current_env())
  links$from <- fit$network$nodes$node[links$from]
  links$to <- fit$network$nodes$node[links$to]
  links
}

# As mixcom_links(), with the nodes' numbers.
link_modules <- function(fit, overlap, call) {
  if (is_screen(fit)) {
    return(similar_modules(fit))
  }
  network <- fit$network
  # A node with only a loop has no rate in a robust fit, and any will make that loop a stray.
  if (is_robust(fit)) fit$background[fit$background == 0] <- 1
  options <- list(theta = engine_table(rate_table(fit), network), all = overlap || is_coarse(fit))
  links <- list2DF(engine_links(network, options, new_job("Listing links", call, verbose = FALSE)))
  links[c("from", "to")] <- from_engine_pairs(links, network)
  links$module[links$module > ncol(fit$theta)] <- NA
  if (is_coarse(fit)) merged_links(links, fit$merged, overlap) else links
}

# A link's probability in a group is the sum of those in its modules.
merged_links <- function(links, merged, overlap) {
  link <- cumsum(c(TRUE, diff(links$from) != 0 | diff(links$to) != 0))
  links$module <- merged[links$module]
  key <- pair_key(ifelse(is.na(links$module), 0, links$module), link, max(merged))
  firsts <- which(!duplicated(key))
  links$probability[firsts] <- as.vector(rowsum(links$probability, key, reorder = FALSE))
  firsts <- firsts[order(link[firsts], -links$probability[firsts])]
  data.frame(links[firsts[overlap | !duplicated(link[firsts])], ], row.names = NULL)
}
