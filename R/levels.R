#' Modules inside modules
#'
#' Real networks have several scales: complexes within processes, or topics within fields.
#' `mixcom_levels()` gives the few that the data support, from the fit's own modules up.
#'
#' A level is a cut of the [tree of modules][mixcom_coarsen]. It is kept if it shortens the
#' description of the links between the modules, so its groups must be linked within by more than
#' their degrees and chance explain. Modules with no link between them are never grouped. For a
#' screen, a group's modules must have like profiles. A flat network has one level.
#' `vignette("models")` has the method.
#'
#' @param fit A result of [mixcom()] or [mixcom_fit()].
#' @param x,object A result of `mixcom_levels()`.
#' @param ... Must be empty.
#' @returns A `mixcom_levels`: a list of at most four fits, the finest first, which is `fit`. The
#'   others are as [mixcom_coarsen()] gives them, and their `merged` has the group of each of the
#'   model's modules. It prints as a table, which `as.data.frame()` returns: each `level`, its
#'   number of `modules`, their `median` and `largest` size, the share of the links `inside` them,
#'   and the `gain`, in nats, that would be lost without the level. Its plot shows each module as a
#'   bar, under the group that holds it.
#' @export
#' @examples
#' # Three groups of three modules.
#' rates <- kronecker(diag(3), matrix(0.06, 3, 3) + diag(0.5, 3)) + 0.002
#' graph <- withr::with_seed(1, igraph::sample_sbm(180, rates, rep(20, 9)))
#' levels <- mixcom_levels(mixcom(graph, seed = 1))
#' levels
#' plot(levels)
#' levels[[2]]
mixcom_levels <- function(fit) {
  call <- current_env()
  fit <- check_fit(fit)
  with_memory_errors(fit_levels(fit, call), new_job("Finding levels", call))
}

fit_levels <- function(fit, call, tree = module_tree(fit, call)) {
  coarser <- coarser_levels(fit, call, tree)
  structure(
    c(list(fit), lapply(coarser, function(level) grouped_fit(fit, level$group))),
    gain = c(NA, vapply(coarser, `[[`, 0, "gain")), class = "mixcom_levels"
  )
}

# For each level, the group of each module of the finest.
level_groups <- function(levels) {
  modules <- seq_len(levels[[1]]$k)
  # A coarse fit's `merged` goes by the model's modules, which the finest level may group too.
  own <- match(modules, levels[[1]][["merged"]] %||% modules)
  c(list(modules), lapply(levels[-1], function(level) level$merged[own]))
}

# Up to this many links, looking for levels takes a small part of a second.
cheap_links <- 1e5

describe_levels <- function(fit) {
  if (nrow(fit$network$nodes) + length(fit$network$adjacency@x) > cheap_links) {
    return(if (!is.null(fit[["parents"]])) "some modules have parents: see mixcom_levels()")
  }
  sizes <- vapply(coarser_levels(fit, NULL), function(level) max(level$group), 0)
  if (length(sizes) > 0) {
    sprintf("coarser levels have %s modules: see mixcom_levels()", toString(big_number(sizes)))
  }
}

#' @rdname mixcom_levels
#' @export
as.data.frame.mixcom_levels <- function(x, ...) {
  pairs <- related_pairs(x[[1]])
  rows <- lapply(x, function(fit) {
    members <- usual_members(fit)
    sizes <- tabulate(members$module, fit$k)
    module <- strongest_members(members, fit)$module
    is_inside <- (module[pairs$from] == module[pairs$to]) %in% TRUE
    data.frame(
      modules = fit$k, median = stats::median(sizes), largest = max(sizes, 0L),
      inside = sum(pairs$x[is_inside]) / sum(pairs$x)
    )
  })
  data.frame(level = seq_along(x), do.call(rbind, rows), gain = attr(x, "gain"))
}

#' @export
print.mixcom_levels <- function(x, ...) {
  network <- with_article(describe_fit(x[[1]])$network)
  cat("<mixcom_levels> ", counted(length(x), "level"), " in ", network, "\n\n", sep = "")
  table <- as.data.frame(x)
  table$inside <- sprintf("%.0f%%", 100 * table$inside)
  table$gain <- ifelse(is.na(table$gain), "", big_number(round(table$gain)))
  print(table, row.names = FALSE)
  invisible(x)
}
