# A result of mixcom_coarsen(). It has the class of its model too, and still that model's rates.

# The fit with each module in its `group`, of which there are `k`.
coarse_fit <- function(fit, group, k) {
  fit <- merge_modules(fit, incidence(seq_len(fit$k), group, c(fit$k, k)))
  fit$merged <- group[fit[["merged"]] %||% TRUE]
  fit$k <- k
  fit[c("labels", "terms", "fixed")] <- NULL
  fit$format_version <- max(fit$format_version, third_format)
  structure(fit, class = union("mixcom_coarse", class(fit)))
}

#' @export
start_table.mixcom_coarse <- function(fit) {
  fit$links
}

# A link's probability in a group is the sum of those in its modules. A screen's links follow its
# members, which are the groups' already.
#' @export
link_modules.mixcom_coarse <- function(fit, overlap, call) {
  if (inherits(fit, "mixcom_screen")) {
    return(NextMethod())
  }
  links <- link_modules(structure(fit, class = setdiff(class(fit), "mixcom_coarse")), TRUE, call)
  link <- cumsum(c(TRUE, diff(links$from) != 0 | diff(links$to) != 0))
  links$module <- fit$merged[links$module]
  key <- pair_key(ifelse(is.na(links$module), 0, links$module), link, fit$k)
  firsts <- which(!duplicated(key))
  links$probability[firsts] <- as.vector(rowsum(links$probability, key, reorder = FALSE))
  firsts <- firsts[order(link[firsts], -links$probability[firsts])]
  data.frame(links[firsts[overlap | !duplicated(link[firsts])], ], row.names = NULL)
}

#' @export
resampling.mixcom_coarse <- function(fit, method, call) {
  stop_mixcom("Support is for a model's own modules. Give the fit that this one coarsens.", call)
}
