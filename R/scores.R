#' Each module's activity in each sample
#'
#' Sums up the genes of each module as one score for each sample: their first principal component,
#' which 'WGCNA' calls the module's *eigengene* (Langfelder and Horvath 2007). Any fit will do, so
#' the modules of a regulatory or protein network can be scored in an expression matrix.
#'
#' Each gene is standardised first, and a missing value counts as its gene's mean. Counts are scaled
#' to each sample's size and logged. A score has a mean of 0 and a standard deviation of 1, and
#' rises with the mean of its genes.
#'
#' The rows of `data` are matched to the nodes' ids as [mixcom_enrich()] matches them, or else to
#' their [labels][mixcom_annotate]. A message names the members that were not found.
#'
#' @param fit A result of [mixcom()] or [mixcom_fit()].
#' @param data Nodes x samples: a matrix, a data frame or file of one, a 'SummarizedExperiment',
#'   a 'SingleCellExperiment' or an 'ExpressionSet'.
#' @param ... `assay`, the name of the assay, which by default is one of log values. For a file, the
#'   options of [mixcom_read()].
#' @param by `"sample"` gives the scores. `"node"` gives each member's correlation with its module's
#'   score, which 'WGCNA' calls kME.
#' @returns For `"sample"`, a matrix of samples x modules. A module with no varying member in `data`
#'   has `NA`. For `"node"`, the table of [mixcom_memberships()] with a column `correlation`.
#' @seealso [mixcom_traits()], [augment()][augment.mixcom_fit], `vignette("expression")`
#' @export
#' @examples
#' activity <- matrix(rnorm(3 * 40), 3)
#' expression <- 8 + activity[rep(1:3, each = 20), ] + rnorm(60 * 40, sd = 0.7)
#' fit <- mixcom(expression, seed = 1)
#'
#' head(mixcom_scores(fit, expression))
#' head(mixcom_scores(fit, expression, by = "node"))
mixcom_scores <- function(fit, data, ..., by = "sample") {
  call <- current_env()
  fit <- check_fit(fit)
  by <- check_choice(by, c("sample", "node"))
  scored <- score_modules(fit, data, list(...), call)
  if (by == "sample") {
    return(scored$scores)
  }
  table <- membership_table(scored$members, labelled_nodes(fit$network), fit[["labels"]])
  replace(table, "correlation", list(scored$members$correlation))
}

# The `scores`, and the `members` with their `correlation`.
score_modules <- function(fit, data, options, call) {
  check_has_modules(fit, "score", call)
  x <- as_log_profiles(data, options, call)
  members <- usual_members(fit)
  row <- node_rows(fit$network, rownames(x), unique(members$node), call)[members$node]
  scores <- matrix(NA_real_, ncol(x), fit$k, dimnames = list(colnames(x), seq_len(fit$k)))
  members$correlation <- NA_real_
  for (own in split(which(!is.na(row)), members$module[!is.na(row)])) {
    rows <- standard_rows(x[row[own], , drop = FALSE])
    score <- first_component(rows[!duplicated(row[own]), , drop = FALSE])
    scores[, members$module[own[1]]] <- score * sqrt(ncol(x) - 1)
    members$correlation[own] <- ifelse(rowSums(rows != 0) > 0, rows %*% score, NA)
  }
  list(scores = scores, members = members)
}

# Each node's place among the `ids` of a table's rows. It is said which of the `wanted` have none.
node_rows <- function(network, ids, wanted, call) {
  row <- match_ids(network$nodes$node, ids)
  row[is.na(row)] <- match_ids(shown_nodes(network)[is.na(row)], ids)
  lacking <- network$nodes$node[wanted[is.na(row[wanted])]]
  if (length(lacking) == length(wanted)) {
    stop_mixcom(
      c(
        "The rows of {.arg data} have none of the modules' members.",
        x = "They are {preview(ids)}", i = "The members include {preview(lacking)}"
      ),
      call
    )
  }
  if (length(lacking) > 0) {
    inform_mixcom(
      "Not in {.arg data}: {big_number(length(lacking))} of {counted(length(wanted), 'member')}:
       {preview(lacking, 5)}"
    )
  }
  row
}

# Of some standard rows, with a length of 1.
first_component <- function(rows) {
  leading <- function(square) eigen(square, symmetric = TRUE)$vectors[, 1]
  is_wide <- nrow(rows) < ncol(rows)
  score <- if (is_wide) c(leading(tcrossprod(rows)) %*% rows) else leading(crossprod(rows))
  if (all(rows == 0)) NA * score else score / sqrt(sum(score^2)) * (-1)^(sum(rows %*% score) < 0)
}
