#' Southern women
#'
#' Which of 18 women in Natchez, Mississippi, attended which of 14 social events in the 1930s: the
#' classic small bipartite network.
#'
#' @format An 18 x 14 matrix of 0 and 1 with 89 attendances. The rows carry the women's names and
#'   are W1 to W18 of Chang and Tang (2014), in order. The columns are the events E1 to E14.
#' @source Davis A, Gardner BB, Gardner MR (1941). *Deep South*. University of Chicago Press.
#'   The attendances are those distributed with the 'networkx' package.
#' @examples
#' fit <- mixcom_fit(southern_women, k = 2, seed = 1)
#' mixcom_memberships(fit, overlap = FALSE, format = "list")
"southern_women"
