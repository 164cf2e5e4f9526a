#' Find the modules of a network
#'
#' Community detection with no settings: finds overlapping modules, and how many there are. A node
#' may be in one module, in several or in none, and each membership comes with a probability.
#'
#' @section A consensus:
#' The network is fitted several times. Each *run* leaves out its own tenth of the links, and the
#' modules are those that the runs agree on. A module's `support`, in the printed fit and in
#' [summary()][summary.mixcom_fit], is the share of the runs that have it. Report the modules with a
#' support of 0.8 or more, and expect the others to change with the seed or the data.
#' `runs = 1` is one quick fit, with no support.
#'
#' @section Two models:
#' * The **robust** model finds *tight* modules. It lists a node only where its links prove it a
#'   member, and calls the other links strays. It can name a complex of four among thousands of
#'   proteins.
#' * The **soft** model finds *broad* modules, which share out all the links. It keeps the weak
#'   evidence of regulators' targets, which have two or three links each.
#'
#' By default the runs of both are scored on the links that they left out. The robust model is kept
#' unless it predicts those clearly worse, or has far finer modules than it needs for that. The
#' printed fit says which it is. `vignette("models")` has the equations and the rule.
#'
#' @section Evidence:
#' `evidence` says what a link's weight is. By default it is found from the data, whatever their
#' unit, and the fit keeps it with the reason in `reading`. If another reading is plausible too, a
#' warning of class `mixcom_warning_reading` names it. `vignette("weights")` has the method.
#' * `"presence"`: nothing; a pair is linked or it is not. The choice if nearly all weights are
#'   equal, are 1 and 2, as when a list has some of its links both ways, or tell nothing of the
#'   modules.
#' * `"confidence"`: how sure the link is, on a scale such as 0 to 1 or 0 to 1,000. A link of at
#'   least the mean confidence counts in full, and a weaker one for less.
#' * `"counts"`: how often the link was seen. Overdispersed counts, which vary more than Poisson
#'   counts, are discounted accordingly.
#' * `"strength"`, `"distance"`: a number of any scale, of which larger, or smaller, means closer.
#'   Only the order counts. Where every pair has one, as in a [dist], the links are the pairs beyond
#'   a threshold that is found, and `fit$network` has only those. For correlations, see Expression.
#' * `"profiles"`: the table's rows are genes, or any variables, measured over its columns' samples.
#'   See Expression.
#' * `"scores"`: the signed result of a screen. See Screens.
#'
#' In a sparse network, a sign is a kind of link. The sizes are fitted, and the modules of
#' [summary()][summary.mixcom_fit] have the share of their links that are `positive`.
#'
#' A link that is listed both ways counts once, and loops are not used. A few numbers that are over
#' ten times all others get a warning of class `mixcom_warning_code`. Such a weight counts as the
#' largest of the others, and such a score is not used.
#'
#' @section Expression:
#' With `evidence = "profiles"`, modules are of rows that rise and fall together. Each is linked to
#' its 20 most correlated others, of those that are beyond what noise gives with so many samples. So
#' a gene may be in no module, or in several. `vignette("expression")` has an example, and the
#' method.
#'
#' * It is the default for a complete table of log values with more rows than columns, and for an
#'   assay with a name such as `logcounts`, `exprs` or `vst`. Log ratios look like the scores of a
#'   screen, and counts like links, so for those it must be asked for.
#' * Counts and other unlogged values are scaled to each sample's size and logged. A missing value
#'   counts as its gene's mean, and an outlying sample is given less say. A sparse table stays
#'   sparse.
#' * A matrix of correlations gets its links in the same way. But only the samples can show that a
#'   correlation comes of a few extreme values, so give those if you have them.
#'
#' [mixcom_scores()] gives each module's activity in each sample, [mixcom_traits()] relates that to
#' traits, and [augment()][augment.mixcom_fit] puts both modules and scores back into your object.
#'
#' @section Several networks:
#' Given a named list of networks, or an edge list and the name of its column of layers in `layer`,
#' this finds one set of modules for all. Each network is weighed by the share of its links that
#' modules explain, so a large or noisy one does not drown the rest. The printed fit gives those
#' weights, and [mixcom_contrast()] says which modules differ between the networks. Each network is
#' read as it would be alone, with the same options, and nodes are joined by their names.
#'
#' @section Screens:
#' The genes of one complex need not interact in a genetic interaction screen, but they have the
#' same *profile* of scores. So for a signed matrix, or a table of query, array and score, a module
#' is a set of genes with like profiles. There is no threshold or cut to choose, and nothing is
#' random. A gene is in one module, or in none if its profile is not clear.
#'
#' * A signed table that has the form of a correlation matrix, in any unit, is taken as one. If it
#'   is not, give `evidence = "scores"`.
#' * Each gene may have an effect and a size of noise of its own.
#' * `NA` and `NaN` are unmeasured, and so is a pair that a table lacks. An infinite score is an
#'   error, and a code such as -999 is left out with a warning. A gene's score with itself is not
#'   used, nor is a row or column with only one value.
#' * A gene that is both a query and an array has one profile, unless `type = "bipartite"`. Two
#'   scores for one pair are averaged. Rows and columns that share no gene, such as genes and
#'   conditions, each get their own modules. If one side is over about four times the other, a
#'   gene on both is grouped with the longer.
#' * Wherever a fit needs links, it has each gene's most similar partners: see [mixcom_links()].
#'
#' [mixcom_map()] gives the mean scores between the modules, and [predict()][predict.mixcom_fit]
#' those of unmeasured pairs, or the modules of new genes. `vignette("screens")` has an example.
#'
#' @param x The path of a file that [mixcom_read()] reads, or anything that [mixcom_network()]
#'   does, or a [dist], or a list of networks.
#'   An edge list is directed unless `directed = FALSE`.
#' @param k The number of modules. By default it is found, and is 0 if there are none.
#' @param ... Options of [mixcom_fit()], such as `seed`, `runs`, `evidence` and `fixed`, and options
#'   for reading `x`, such as `directed`.
#' @param model `"auto"` chooses. `"robust"` or `"soft"` gives the result of
#'   `mixcom_fit(x, k, model = model, ...)`.
#' @returns A [`mixcom_fit`][mixcom_fit], whose `model` says which it is.
#' @seealso [mixcom_memberships()] for the modules, [mixcom_levels()] for coarser ones, and
#'   [mixcom_enrich()] to name them.
#' @export
#' @examples
#' net <- mixcom_benchmark("lfr", n = 300, mu = 0.3, seed = 1)
#' fit <- mixcom(net, seed = 1)
#' fit
#' head(mixcom_memberships(fit))
#' mixcom_compare(fit, net$truth)
mixcom <- function(x, k = NULL, ..., model = "auto") {
  call <- current_env()
  if (missing(x)) {
    stop_mixcom("{.arg x} is missing. Give a network, or the path of a file.", call)
  }
  known <- c(setdiff(names(formals(mixcom_fit)), c("x", "k", "model", "...")), input_options(x))
  known <- c(known, "layer")
  options <- check_dots(list(...), known)
  if (identical(model, "paper")) {
    stop_mixcom("For the paper's model, use {.fn mixcom_fit}.", call)
  }
  options$model <- check_choice(model %||% "auto", c("auto", "robust", "soft"), "model")
  with_call(do.call("mixcom_fit", c(list(quote(x), quote(k)), options)), call)
}
