# The tests of enrichment. Modules and terms are matrices of 0 and 1, with a row for each gene.

# The genes of a stratum have numbers of links within this factor of each other.
stratum_width <- 1.3

# A genes x strata matrix, given the links of each node of the `known` annotation.
degree_strata <- function(degrees, known) {
  gene <- factor(known$mapping$gene, rownames(known$terms))
  degrees <- vapply(split(unname(degrees), gene), sum, 0)
  step <- round(log(degrees / min(degrees[degrees > 0], Inf), stratum_width))
  stratum <- match(step, unique(step))
  incidence(seq_along(stratum), stratum, c(length(stratum), max(stratum)))
}

# A row for each module and term with a hit. `term` is a column of `terms` here.
test_terms <- function(modules, terms, strata, call) {
  hits <- cells_of(Matrix::crossprod(terms, modules))
  result <- data.frame(
    module = hits$j, term = hits$i, count = as.integer(hits$x),
    module_size = diff(modules@p)[hits$j], term_size = diff(terms@p)[hits$i],
    universe_size = rep(nrow(terms), length(hits$x))
  )
  chance <- if (is.null(strata)) {
    hypergeometric(result)
  } else {
    stratified(result, modules, terms, strata, call)
  }
  result$fold <- result$count / chance$expected
  result$p_value <- chance$p_value
  result[order(result$module, result$p_value, result$term_size), ]
}

hypergeometric <- function(hits) {
  others <- hits$universe_size - hits$term_size
  list(
    expected = hits$module_size * (hits$term_size / hits$universe_size),
    p_value = stats::phyper(hits$count - 1, hits$term_size, others, hits$module_size, FALSE)
  )
}

stratified <- function(hits, modules, terms, strata, call) {
  sizes <- diff(strata@p)
  tables <- lapply(list(modules = modules, terms = terms), Matrix::crossprod, strata)
  options <- c(lapply(tables, engine_slots), list(
    sizes = sizes, counts = hits$count, pairs = list(from = hits$module - 1L, to = hits$term - 1L)
  ))
  common <- tables$modules[hits$module, , drop = FALSE] * tables$terms[hits$term, , drop = FALSE]
  list(
    expected = as.vector(common %*% (1 / sizes)),
    p_value = engine_tails(options, new_job("Testing terms", call))$tails
  )
}
