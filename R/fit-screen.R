# Finding the modules of a screen of signed scores.

# The options for reading a network that the robust model is to fit.
with_signed_default <- function(options, evidence) {
  default <- if (is.null(evidence)) NA else identical(evidence, "scores")
  options$signed <- options[["signed"]] %||% default
  options
}

# Whether to fit the scores of a network that has some, given the user's `evidence`.
uses_scores <- function(network, options, evidence, call) {
  scores <- network[["scores"]]
  if (identical(evidence, "scores") && is.null(scores)) {
    stop_mixcom(
      c("The network has no scores.", i = "Read it with {.code signed = TRUE}."), call
    )
  }
  if (is.null(scores) || identical(evidence, "scores")) {
    return(!is.null(scores))
  }
  is_free <- is_robust(options) && is.null(evidence)
  if (is_free && is_screen_like(scores)) {
    inform_mixcom("The scores are signed: using {.code evidence = \"scores\"}, as for a screen.")
    return(TRUE)
  }
  if (isTRUE(network[["signed"]])) stop_signed(is_free, call)
  if (is_free) {
    inform_mixcom(c(
      "The signed scores do not look like a screen's, so only the links were used.",
      i = "To compare profiles of scores all the same, use {.code evidence = \"scores\"}."
    ))
  }
  FALSE
}

stop_signed <- function(is_guessed, call) {
  message <- if (is_guessed) {
    c(
      "Some weights are negative, but they are too few or too alike to be the scores of a screen.",
      i = "To make every link count as 1, use {.code weights = NA}.",
      i = "To compare profiles of scores all the same, use {.code evidence = \"scores\"}."
    )
  } else {
    c(
      "The network holds signed scores, and weights must not be negative.",
      i = "For the signed scores of a screen, use {.fn mixcom} with no {.arg evidence}."
    )
  }
  stop_mixcom(message, call)
}

fit_screen <- function(network, options, job, note = function(...) NULL) {
  check_finite_scores(network$scores, job$call)
  nodes <- network$nodes$node
  if (length(nodes) < 2) {
    stop_mixcom("The screen has one gene, so it has no modules.", job$call)
  }
  scores <- score_matrix(network, job, note)
  unscored <- nodes[colSums(!is.na(scores)) == 0]
  if (length(unscored) > 0) {
    note("In no module, for having no scores: ", preview(unscored, 5))
  }
  result <- engine_screen(list(scores = scores, genes = length(nodes), k = options[["k"]]), job)
  fit <- c(screen_tables(result, nodes), list(
    evidence = "scores", network = network, converged = TRUE, model = "robust", method = "search",
    seed = options$seed, count_once = FALSE, format_version = third_format
  ))
  fit$trace <- data.frame(
    iteration = 1L, loglik = block_loglik(scores, result), objective = result$objective
  )
  structure(fit, class = "mixcom_fit")
}

# Modules are numbered by their links, as in any fit.
screen_tables <- function(result, nodes) {
  tables <- function(module) {
    members <- Matrix::sparseMatrix(
      result$node, module,
      x = result$probability, dims = c(length(nodes), result$k)
    )
    similar <- data.frame(result$pairs, correlation = result$correlation)
    with_similar_links(list(k = result$k, members = members, similar = similar), nodes)
  }
  tables(match(result$module, order(-Matrix::colSums(tables(result$module)$links))))
}

# The similar pairs stand for links, so that a screen has the `links` and `strays` of any robust
# fit.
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
block_loglik <- function(scores, result) {
  module <- replace(integer(nrow(scores)), result$node, result$module)
  counts <- block_sums(1 * !is.na(scores), module)
  pairs <- sum(counts) / 2
  explained <- sum(block_sums(scores, module)^2 / pmax(counts, 1))
  variance <- max(sum(scores^2, na.rm = TRUE) - explained, 1e-300) / max(2 * pairs, 1)
  -pairs / 2 * (log(2 * pi * variance) + 1)
}

# The sums of a symmetric matrix over each two groups, leaving out NA.
block_sums <- function(x, group) {
  rowsum(t(rowsum(x, group, na.rm = TRUE)), group)
}

# As link_modules(), for the pairs of similar genes.
similar_modules <- function(fit) {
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

check_not_screen <- function(fit, lacks, call) {
  if (is_screen(fit)) {
    stop_mixcom(
      c(
        "The fit of a screen has no {lacks}.",
        i = "{.fn mixcom_map} gives its mean scores, and {.fn predict} any pair's."
      ),
      call, "mixcom_error_model"
    )
  }
}
