# A screen of signed scores. It has no rates, and its pairs of `similar` genes stand for links.

screen_options <- function() {
  structure(list(), class = "screen_options")
}

#' @export
fit_request.screen_options <- function(options, input, request, job) {
  network <- input$network
  if (!is.null(request$fixed)) {
    stop_mixcom(
      c("A screen takes no {.arg fixed}.", i = "{.fn mixcom_candidates} finds genes like yours."),
      job$call, "mixcom_error_model"
    )
  }
  given <- request[c("runs", "restarts", "init", "tol")]
  warn_ignored(!vapply(given, is.null, TRUE), "for a screen", job$call)
  options$k <- if (!is.null(request$k)) check_k(request$k, network, job$call)
  options$seed <- check_seed(request$seed, job$call)
  fit_screen(options, network, job, function(...) inform_text(paste0(...)))
}

#' @export
fit_network.screen_options <- function(options, network, job) {
  fit_screen(options, network, job, function(...) NULL)
}

fit_screen <- function(options, network, job, note) {
  nodes <- network$nodes$node
  if (length(nodes) < 2) {
    stop_mixcom("The screen has one gene, so it has no modules.", job$call)
  }
  table <- screen_table(network, job, note)
  scored <- c(table$rows[rowSums(!is.na(table$x)) > 0], table$cols[colSums(!is.na(table$x)) > 0])
  if (!all(seq_along(nodes) %in% scored)) {
    note("In no module, for having no scores: ", preview(nodes[!seq_along(nodes) %in% scored], 5))
  }
  result <- screen_modules(gene_sets(table), options[["k"]], job)
  fit <- c(screen_fields(result, nodes), list(
    evidence = "scores", network = network, converged = TRUE, model = "robust", method = "search",
    seed = options$seed, count_once = FALSE, format_version = sixth_format
  ))
  fit$trace <- data.frame(
    iteration = 1L, loglik = block_loglik(table, result, length(nodes)),
    objective = result$objective
  )
  new_fit(fit, "screen")
}

# The engine's result, with the network's nodes in place of the sets' genes.
screen_modules <- function(sets, k, job) {
  result <- engine_screen(list(sets = sets, k = k), job)
  nodes <- unlist(lapply(sets, `[[`, "nodes"), use.names = FALSE)
  result$members$node <- nodes[result$members$node]
  result$pairs <- lapply(result$pairs, function(end) nodes[end])
  result
}

# Modules are numbered by their links, as in any fit.
screen_fields <- function(result, nodes) {
  tables <- function(module) {
    members <- Matrix::sparseMatrix(
      result$members$node, module,
      x = result$members$probability, dims = c(length(nodes), result$k)
    )
    similar <- data.frame(result$pairs, correlation = result$correlation)
    with_similar_links(list(k = result$k, members = members, similar = similar), nodes)
  }
  module <- result$members$module
  tables(match(module, order(-Matrix::colSums(tables(module)$links))))
}

# The similar pairs stand for links, so that a screen has the `links` and `strays` of any fit.
with_similar_links <- function(fit, nodes = fit$network$nodes$node) {
  members <- cells_of(fit$members)
  module <- replace(rep(NA_integer_, length(nodes)), members$i, members$j)
  pairs <- fit$similar
  is_inside <- (module[pairs$from] == module[pairs$to]) %in% TRUE
  ends <- function(kept) as.double(tabulate(c(pairs$from[kept], pairs$to[kept]), length(nodes)))
  fit$links <- fit$members
  fit$links@x <- ends(is_inside)[members$i]
  fit$strays <- stats::setNames(ends(!is_inside), nodes)
  fit
}

# The normal log-likelihood of the scores with a mean for each two modules, and one variance. The
# genes in no module make a further module.
block_loglik <- function(table, result, nodes) {
  module <- replace(rep(result$k + 1L, nodes), result$members$node, result$members$module)
  sums <- function(x, module) module_sums(gene_sums(x, table, module, max(module)), module)
  pairs <- count_scores(table)
  explained <- sum(sums(table$x, module)^2 / pmax(sums(1 * !is.na(table$x), module), 1))
  variance <- max(sums(table$x^2, rep(1L, nodes)) - explained, 1e-300) / max(2 * pairs, 1)
  -pairs / 2 * (log(2 * pi * variance) + 1)
}

#' @export
start_table.mixcom_screen <- function(fit) {
  fit$links
}

#' @export
link_modules.mixcom_screen <- function(fit, overlap, call) {
  main <- main_modules(fit)
  pairs <- fit$similar
  module <- ifelse(main$module[pairs$from] == main$module[pairs$to], main$module[pairs$from], NA)
  both <- main$probability[pairs$from] * main$probability[pairs$to]
  data.frame(
    pairs[c("from", "to")],
    module = as.integer(module), probability = ifelse(is.na(module), NA_real_, both),
    correlation = pairs$correlation
  )
}

#' @export
describe_fit.mixcom_screen <- function(fit) {
  list(
    network = describe_network(fit$network, as_screen = TRUE),
    model = "a Bayesian mixture of the profiles' principal components",
    links = "Similar pairs", directed = FALSE, is_bipartite = FALSE,
    degrees = node_degrees(fit$network), tested = "all", is_light = FALSE,
    plot = "matrix", trace = NULL
  )
}

#' @export
diagnose_fit.mixcom_screen <- function(fit, summary) {
  summary$notes <- if (fit$k == 0 && is_sample_table(fit$network)) profiles_advice
  replace(summary, "heading", "evidence \"scores\": links are pairs of genes with similar profiles")
}

#' @export
plot_whole.mixcom_screen <- function(fit, type, members, look, call) {
  if (type == "matrix") plot_scores(fit, call) else autoplot(screen_map(fit, "BH", call))
}

#' @export
model_rates.mixcom_screen <- function(fit, lacks, call) {
  stop_mixcom(
    c(
      "The fit of a screen has no {lacks}.",
      i = "{.fn mixcom_map} gives its mean scores, and {.fn predict} any pair's."
    ),
    call, "mixcom_error_model"
  )
}

#' @export
count_terms.mixcom_screen <- function(fit, call) {
  pairs <- count_scores(screen_table(fit$network, new_job("Counting", call)))
  list(df = choose(fit$k + 2, 2) + 1, nobs = pairs)
}

#' @export
predict_pairs.mixcom_screen <- function(fit, newdata, how, call) {
  check_choice(how$type, c("links", "score", "modules"), "type", call)
  warn_ignored(how$given & c(!is.null(newdata), TRUE, !isTRUE(how$smooth)), "here", call)
  n <- if (identical(how$n, Inf)) Inf else check_count(how$n, arg = "n", call = call)
  predict_scores(fit, newdata, n, call)
}

#' @export
place_nodes.mixcom_screen <- function(fit, newdata, overlap, call) {
  place_genes(fit, newdata, call)
}

#' @export
related_pairs.mixcom_screen <- function(fit) {
  data.frame(fit$similar[c("from", "to")], x = rep(1, nrow(fit$similar)))
}

#' @export
link_sides_of.mixcom_screen <- function(fit) {
  nodes <- seq_len(nrow(fit$links))
  ends <- fit$similar
  links <- incidence(c(ends$from, ends$to), c(ends$to, ends$from), rep(length(nodes), 2))
  list(list(links = links, column = nodes, nodes = nodes))
}

# Modules x genes: the mean scores.
module_profiles <- function(fit, call) {
  module <- main_modules(fit)$module
  table <- screen_table(fit$network, new_job("Merging modules", call))
  sums <- function(x) gene_sums(x, table, module, fit$k)
  sums(table$x) / pmax(sums(1 * !is.na(table$x)), 1)
}

# Ward's method.
#' @export
module_tree.mixcom_screen <- function(fit, call) {
  means <- module_profiles(fit, call)
  sizes <- tabulate(main_modules(fit)$module)
  costs <- stats::dist(means)^2 / stats::as.dist(outer(1 / sizes, 1 / sizes, "+"))
  tree <- stats::hclust(costs, "ward.D", members = sizes)
  tree$call <- NULL
  tree
}

# The shapes of the modules' profiles are normal about their group's, with a variance for each
# level. The genes of one module have like columns, so a profile counts as one number for each
# module, and one for each partner of another kind that is in none.
#' @export
level_model.mixcom_screen <- function(fit, call) {
  profiles <- module_profiles(fit, call)
  alike <- tcrossprod(profiles / pmax(sqrt(rowSums(profiles^2)), 1e-300))
  scatter <- function(group) fit$k - sum(alike * outer(group, group, "==") / tabulate(group)[group])
  is_alone <- is.na(main_modules(fit)$module) & fit$network$type == "bipartite"
  numbers <- fit$k + min(rowSums(profiles[, is_alone, drop = FALSE] != 0))
  step <- function(coarse, fine) {
    df <- (max(fine$group) - max(coarse$group)) * numbers
    variance <- max(coarse$scatter - fine$scatter, 1e-12) / df
    -(df * log(variance) + log(df)) / 2 - grouping_length(tabulate(enclosing(coarse, fine)))
  }
  list(sums = function(group) list(group = group, scatter = scatter(group)), step = step)
}

#' @export
merge_modules.mixcom_screen <- function(fit, into) {
  with_similar_links(NextMethod())
}

#' @export
resampling.mixcom_screen <- function(fit, method, call) {
  if (!identical(method %||% "search", "search")) stop_other_model("method", "paper", call)
  list(
    options = screen_options(), thin = thin_scores, null = shuffle_scores,
    shares = member_probabilities, is_seen = every_node
  )
}

member_probabilities <- function(fit) {
  fit$members
}

every_node <- function(fit) {
  rep(TRUE, nrow(fit$members))
}

check_screen <- function(fit, call) {
  if (!inherits(fit, "mixcom_screen")) {
    stop_mixcom(
      c("This map needs the fit of a screen of signed scores.", i = "See {.fn mixcom}."), call,
      "mixcom_error_model"
    )
  }
  fit
}
