#' Predict links, scores, or the modules of new nodes
#'
#' Gives the links that a fit expects between given pairs of nodes or, without `newdata`, finds the
#' pairs that have no link and are likeliest to have one. That search does not visit rows x columns.
#'
#' The paper's model gives the rate zero to a pair with no module in common, and is too sure of
#' nodes with few links. Smoothing therefore mixes each rate with what the two degrees alone would
#' give. A node with `d` links is trusted by `d / (d + 1)`, and the fit's share of a pair is the
#' product of the two trusts. In a directed network, smoothing also lets a shared node send more, or
#' less, than it receives. Where some pairs are unmeasured, no rate is given above the highest of a
#' linked pair.
#'
#' Where weights are counts or confidences, the probability of a link is `1 - exp(-links)`. Where
#' links are only present or absent, it is calibrated on the network: a rate's probability is how
#' often pairs are linked that would have had that rate if they had not been measured. That needs 50
#' links and, for the paper's model, smoothing; otherwise its probability is the rate, up to 1.
#'
#' The rates of a robust fit are smooth already, through its background and its priors. Unless its
#' evidence is `"counts"`, use the probability: a rate above 1 only means that a link is likely.
#'
#' The smoothed rates of a soft fit are posterior means, averaged with those of a second chain that
#' has four times the modules.
#'
#' @section New nodes:
#' With `type = "modules"`, `newdata` is the links of nodes that the fit has not seen, as an edge
#' list or any other network. Each new node goes in the module that best explains its links to known
#' nodes, allowing for strays. The fit, its modules and their numbers stay as they are. A node goes
#' in none, with a message, if it has no known neighbour or if its links are better explained as
#' strays.
#'
#' @section Screens:
#' For a screen, this gives expected scores: of the pairs in `newdata`, or else a table of `from`,
#' `to` and `score` for the `n` unmeasured pairs that are furthest from 0. `n = Inf` gives them all.
#' A score is the two genes' own effects plus a table of low rank, fitted to all measured scores, so
#' genes in no module are predicted too.
#'
#' With `type = "modules"`, `newdata` is the scores of new genes with known ones, as a matrix or a
#' table. A new gene's `links` are the number of scores that placed it.
#'
#' @param object A result of [mixcom_fit()].
#' @param newdata A table of pairs: its columns `from` and `to`, or else its first two. Or the path
#'   of a file that [mixcom_read()] reads; an edge list gives a pair for each line.
#' @param ... Must be empty.
#' @param type With `newdata`, `"links"` for the expected number of links, or `"probability"` for
#'   the chance of at least one. `"modules"` places new nodes.
#' @param n Without `newdata`, how many pairs to find.
#' @param among Without `newdata`, where to look: among `"absent"` pairs, which were measured and
#'   had no link, among `"unmeasured"` ones, or among `"both"`.
#' @param smooth `FALSE` gives the rates of the paper's model as they are.
#' @param overlap For new nodes, `TRUE` adds a row for each further module that one is likely in.
#' @returns For new nodes, a table like that of [mixcom_memberships()], with a `probability`, and
#'   with `module` `NA` for one in none. For pairs in `newdata`, a number for each. Otherwise a data
#'   frame of at most `n` pairs, likeliest first, with `from`, `to`, expected `links`,
#'   `probability`, and whether the pair was `measured`. It has no pair of a node with itself, and
#'   an undirected pair only once.
#' @export
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' predict(fit, n = 5)
#' predict(fit, data.frame(from = "Evelyn Jefferson", to = c("E7", "E14")), type = "probability")
predict.mixcom_fit <- function(object, newdata = NULL, ..., type = "links", n = 100,
                               among = "both", smooth = TRUE, overlap = FALSE) {
  call <- current_env()
  fit <- check_fit(object)
  check_dots(list(...))
  is_placing <- identical(as.vector(type), "modules")
  warn_ignored(c(overlap = check_flag(overlap) && !is_placing), "for pairs", call)
  given <- c(n = !missing(n), among = !missing(among), smooth = !missing(smooth))
  if (is_placing) {
    warn_ignored(given, "here", call)
    return(place_nodes(fit, newdata, overlap, call))
  }
  predict_pairs(fit, newdata, mget(c("type", "n", "among", "smooth", "given")), call)
}

# predict_pairs() for a model with rates.
predict_links <- function(fit, newdata, how, call) {
  type <- check_choice(how$type, c("links", "probability", "modules"), "type", call)
  among <- check_choice(how$among, c("both", "absent", "unmeasured"), "among", call)
  rates <- model_rates(fit, "rates", call)
  if (check_flag(how$smooth, "smooth", call)) rates[names(rates$smoothed)] <- rates$smoothed
  top <- check_count(how$n, arg = "n", call = call)
  warn_ignored(how$given[c("n", "among")] & !is.null(newdata), "with {.arg newdata}", call)
  if (is.null(newdata)) {
    return(likeliest_pairs(fit, rates, top, among, call))
  }
  pairs <- find_pairs(newdata, fit$network, "newdata", call)
  outside <- which(is.na(pairs$from + pairs$to))
  if (length(outside) > 0) {
    stop_mixcom(
      c(
        "Pair {outside[1]} of {.arg newdata} is not from a row of the network to a column.",
        i = "To predict it, fit with its nodes in `rows` and `cols`, or as unipartite."
      ),
      call
    )
  }
  links <- expected_links_of(fit, rates, pairs, call)$links
  if (type == "links") links else link_probability(links, fit, rates, call)
}

# The `pairs` with their `links`. Without pairs, the engine finds the `top` ones.
expected_links_of <- function(fit, rates, pairs, call, top = 1, unmeasured = FALSE) {
  network <- fit$network
  options <- c(engine_tables(rates, c("theta", "columns"), network), list(
    pseudocount = rates$pseudocount %||% 0, top = top, count_once = fit$count_once,
    unmeasured = unmeasured, pairs = if (!is.null(pairs)) engine_pairs(pairs, network)
  ))
  result <- engine_predict(network, options, new_job("Predicting", call))
  data.frame(from_engine_pairs(result$pairs, network), links = result$links)
}

likeliest_pairs <- function(fit, rates, top, among, call) {
  network <- fit$network
  unmeasured <- list2DF(unmeasured_cells(network))
  candidates <- if (among == "unmeasured") {
    unmeasured[unmeasured$from != unmeasured$to & !is_mirror(network, unmeasured), ]
  }
  found <- expected_links_of(fit, rates, candidates, call, top, unmeasured = among == "both")
  found <- utils::head(found[order(-found$links), ], top)
  key <- function(pairs) pair_key(pairs$from, pairs$to, nrow(network$nodes))
  data.frame(
    from = network$nodes$node[found$from], to = network$nodes$node[found$to],
    links = found$links, probability = link_probability(found$links, fit, rates, call),
    measured = !key(found) %in% key(unmeasured)
  )
}
