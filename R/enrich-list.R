# One list of nodes, tested against every module.

is_node_list <- function(x) {
  (is.character(x) || is.factor(x)) && is.null(dim(x)) && length(x) > 1
}

# The arguments of mixcom_enrich() that test the list as one set, given the user's own.
list_options <- function(given, call) {
  network <- given$fit$network
  found <- find_nodes(network, given$annotation, "annotation", call)
  sides <- table(factor(network$nodes$role[found], c("col", "row")))
  side <- given[["nodes"]] %||% if (network$type == "bipartite") names(which.max(sides)) else "all"
  is_tested <- (side == "all" | network$nodes$role %in% c(side, "both")) &
    describe_fit(given$fit)$degrees > 0
  defaults <- list(
    nodes = side, universe = network$nodes$node[is_tested], min_size = 1, max_size = Inf,
    adjust_over = "all"
  )
  given$annotation <- list(list = network$nodes$node[found])
  utils::modifyList(defaults, Filter(Negate(is.null), given))
}

# Within a module, one set has nothing to be adjusted for.
warn_one_set <- function(result, adjusted, modules, call) {
  overall <- adjusted(result$p_value, sum(diff(modules@p) > 0))
  if (any(result$p_adjust <= significance & overall > significance)) {
    warn_mixcom(
      c(
        "One set was tested in each module apart, so some modules look significant by chance.",
        i = "Give its nodes as a vector, or use {.code adjust_over = \"all\"}."
      ),
      call, "mixcom_warning_adjust"
    )
  }
}
