#' Relate the modules to the samples' traits
#'
#' Tests whether each module's [score][mixcom_scores] follows each trait, such as a weight, a
#' diagnosis or a treatment.
#'
#' Each test is that of `lm(score ~ covariates + trait)`, on the samples that have those values: the
#' t test of the trait's coefficient, or for three or more groups the F test of all theirs. Samples
#' are taken as independent. A trait with one value, or with another text for each sample, is left
#' out with a message.
#'
#' @inheritParams mixcom_scores
#' @param traits A data frame or a file with a row for each sample, or a vector of one trait. By
#'   default it is the `colData()` or `pData()` of `data`. Samples are matched by the row names, or
#'   by a column that holds their names. Without either, the rows must be in the samples' order.
#' @param covariates The names of columns of `traits` to adjust for, such as a batch.
#' @param ... As for [mixcom_scores()]. `plot()` passes all its options on to `autoplot()`.
#' @returns A data frame with a row for each module and trait.
#' * `module`, `trait`.
#' * `effect`: the correlation of score and trait, given the covariates. For two groups it is
#'   positive if the second level has the higher scores. For more it is the multiple correlation,
#'   which has no sign.
#' * `p_value`, `p_adjust`. The adjustment is Benjamini and Hochberg's, over all rows.
#' * `highest`: for groups, the one whose scores are most clearly above the others'.
#' * `samples`: the number that were used.
#'
#' `plot()` draws the effects as a heat map, and returns the ggplot invisibly.
#' @seealso `vignette("expression")`, and [mixcom_contrast()] for modules whose genes cease to go
#'   together.
#' @export
#' @examples
#' samples <- data.frame(treated = rep(c(FALSE, TRUE), 20), age = runif(40, 20, 80))
#' activity <- matrix(rnorm(3 * 40), 3) + c(2, 0, 0) %o% samples$treated
#' expression <- 8 + activity[rep(1:3, each = 20), ] + rnorm(60 * 40, sd = 0.7)
#' fit <- mixcom(expression, seed = 1)
#'
#' traits <- mixcom_traits(fit, expression, samples)
#' traits
#' plot(traits)
mixcom_traits <- function(fit, data, traits = NULL, ..., covariates = NULL) {
  call <- current_env()
  fit <- check_fit(fit)
  scores <- score_modules(fit, data, list(...), call)$scores
  traits <- trait_table(traits %||% sample_table(data), rownames(scores), nrow(scores), call)
  for (name in covariates) check_choice(name, names(traits), "covariates", call)
  tested <- setdiff(names(traits), covariates)
  tests <- lapply(traits[tested], test_trait, traits[covariates], scores)
  is_left <- vapply(tests, is.null, TRUE)
  if (all(is_left)) {
    stop_mixcom("No trait varies between the samples, beyond their names and covariates.", call)
  }
  if (any(is_left)) {
    inform_mixcom(
      "Not tested, for having one value, or telling no more than the samples' names or the
       covariates: {preview(tested[is_left], 5)}"
    )
  }
  table <- do.call(rbind, unname(tests))
  table <- data.frame(
    module = seq_len(fit$k), trait = rep(tested[!is_left], each = fit$k), table[1:2],
    p_adjust = stats::p.adjust(table$p_value, "BH"), table[-(1:2)]
  )
  structure(
    data.frame(table[order(table$module), ], row.names = NULL),
    labels = plot_labels(fit, 50), class = c("mixcom_traits", "data.frame")
  )
}

# The plain columns of the traits, with a row for each of the `n` samples.
trait_table <- function(traits, samples, n, call) {
  if (is.atomic(traits) && is.null(dim(traits)) && !is.null(traits) && !is_path(traits)) {
    traits <- data.frame(trait = traits)
  }
  table <- as_node_table(traits, samples, "traits", call)
  table <- list2DF(Filter(is_plain_column, as.list(table)))
  at <- if (!is.null(samples)) id_column(table, samples, call) else NA
  found <- if (!is.na(at)) column_matches(table[[at]], samples, call)
  rows <- found$row[match(seq_len(n), found$node)]
  if (sum(!is.na(rows)) <= min(n, nrow(table)) / 2 || anyDuplicated(table[[at]], NA)) {
    check_sample_order(table, samples, n, call)
    at <- 0
    rows <- seq_len(n)
  } else if (anyNA(rows)) {
    inform_mixcom(
      "Not in {.arg traits}: {counted(sum(is.na(rows)), 'sample')}: {preview(samples[is.na(rows)])}"
    )
  }
  columns <- as.list(table)[seq_along(table) != at & nzchar(names(table))]
  names(columns) <- as_node_set(names(columns), "The column names of `traits`", call)
  list2DF(lapply(columns, `[`, rows), n)
}

check_sample_order <- function(traits, samples, n, call) {
  has_labels <- identical(names(traits)[1], "") && is.character(traits[[1]])
  if (nrow(traits) != n || (has_labels && !is.null(samples))) {
    stop_mixcom(
      c(
        "The {counted(nrow(traits), 'row')} of {.arg traits} cannot be matched with the
         {counted(n, 'sample')}.",
        i = if (!is.null(samples)) "Give it the samples' names, such as {preview(samples)}"
      ),
      call
    )
  }
  if (!is.null(samples)) {
    inform_mixcom("{.arg traits} does not name the samples, so its rows are taken in their order.")
  }
}

# A row for each module, or NULL if the trait can tell nothing.
test_trait <- function(trait, covariates, scores) {
  is_known <- function(x) if (is.numeric(x)) is.finite(x) else !is.na(x)
  is_used <- Reduce(`&`, lapply(covariates, is_known), is_known(trait))
  columns <- function(x) design_columns(x[is_used])
  base <- do.call(cbind, c(list(rep(1, sum(is_used))), lapply(covariates, columns)))
  fits <- if (any(is_used)) list(qr(base), qr(cbind(base, columns(trait))))
  df <- c(fits[[2]]$rank - fits[[1]]$rank, sum(is_used) - fits[[2]]$rank)
  if (length(df) == 0 || min(df) < 1) {
    return(NULL)
  }
  y <- replace(scores, is.na(scores), 0)[is_used, , drop = FALSE]
  left <- lapply(fits, qr.resid, y)
  share <- pmax(1 - colSums(left[[2]]^2) / colSums(left[[1]]^2), 0)
  share[is.nan(share)] <- NA
  slopes <- qr.coef(fits[[2]], y)[-seq_len(ncol(base)), , drop = FALSE]
  levels <- attr(columns(trait), "levels")
  # A group of one sample may lie anywhere, so a mean counts by its precision.
  groups <- if (!is.null(levels)) factor(trait[is_used]) else rep(1, sum(is_used))
  highest <- apply(rowsum(left[[1]], groups) / sqrt(c(table(groups))), 2, which.max)
  f <- unname(share / (1 - share) * df[2] / df[1])
  data.frame(
    effect = unname(sqrt(share) * if (nrow(slopes) == 1) sign(slopes[1, ]) else 1),
    p_value = stats::pf(f, df[1], df[2], lower.tail = FALSE),
    highest = if (is.null(levels)) NA_character_ else levels[replace(highest, is.na(share), NA)],
    samples = sum(is_used)
  )
}

# A column for a number or a date, or one for each level of a factor after its first.
design_columns <- function(x) {
  if (!is.factor(x) && is.numeric(unclass(x))) {
    return(cbind(as.double(x) - mean(as.double(x))))
  }
  x <- factor(x)
  structure(1 * outer(as.integer(x), seq_len(nlevels(x))[-1], "=="), levels = levels(x))
}
