# The rules that decide which nodes are in which modules.

membership_options <- c("overlap", "rule", "min_links", "min_share", "refine", "min_probability")

# The checked options that decide a membership. `rule` and `min_links` are NULL unless the user
# chose them.
membership_rule <- function(overlap = TRUE, rule = NULL, min_links = NULL, min_share = 0,
                            refine = FALSE, min_probability = NULL, call) {
  how <- list(
    overlap = check_flag(overlap, call = call),
    rule = if (!is.null(rule)) check_choice(rule, c("paper", "robust"), call = call),
    min_links = if (!is.null(min_links)) check_number(min_links, 0, call = call),
    min_share = check_number(min_share, 0, 1, call = call),
    refine = check_flag(refine, call = call),
    min_probability = if (!is.null(min_probability)) {
      check_number(min_probability, 0, 1, call = call)
    }
  )
  if (how$refine && how$overlap) {
    stop_mixcom("{.code refine = TRUE} needs {.code overlap = FALSE}.", call)
  }
  given <- c(
    rule = identical(how$rule, "robust"), min_links = (how$min_links %||% 1) != 1,
    min_share = how$min_share > 0
  )
  warn_ignored(given & !how$overlap, "with {.code overlap = FALSE}", call)
  how
}

# The members, for a function that takes those options in its dots.
chosen_members <- function(fit, dots, call) {
  node_modules(fit, dots_rule(dots, call), call)
}

dots_rule <- function(dots, call) {
  rlang::exec(membership_rule, !!!check_dots(dots, membership_options, call), call = call)
}

# The paper's footnote 3: a count "nearly equal" to the threshold passes.
link_tolerance <- 0.999

# Every node and module with links in a nodes x modules table, by node. `node` is a number here.
all_members <- function(links) {
  cells <- cells_of(Matrix::t(links))
  total <- Matrix::rowSums(links)
  list2DF(list(node = cells$j, module = cells$i, links = cells$x, share = cells$x / total[cells$j]))
}

enough_links <- function(members, min_links, min_share) {
  enough <- members$links >= link_tolerance * min_links & members$share >= min_share - 1e-9
  keep_rows(members, enough & (members$links > 0 | "probability" %in% names(members)))
}

# The memberships that describe a fit, with no warning of light nodes.
usual_members <- function(fit, dots = list(), call = NULL) {
  members <- node_modules(fit, c(dots_rule(dots, call), is_quiet = TRUE), call)
  keep_rows(members, !is.na(members$module))
}

# A row for each node, those in no module too.
main_modules <- function(fit) {
  node_modules(fit, list(overlap = FALSE, refine = FALSE), NULL)
}

# Of each node's `members`, the one with most links, and one that `is_listed` if it has any.
strongest_members <- function(members, fit, is_listed = logical(nrow(members))) {
  ranking <- order(members$node, !is_listed, -members$links)
  nodes <- seq_len(nrow(fit$links))
  members <- list2DF(lapply(members, `[`, ranking[match(nodes, members$node[ranking])]))
  members$node <- nodes
  members$links[is.na(members$module)] <- 0
  members
}

refined_modules <- function(members, fit, call) {
  moved <- refine_partition(fit$network, members$module, fit$k, fit$seed, call)
  linked <- which(!is.na(members$module))
  members$module[linked] <- moved[linked]
  members$links[linked] <- fit$links[cbind(linked, moved[linked])]
  members$share[linked] <- members$links[linked] / Matrix::rowSums(fit$links)[linked]
  members
}

refine_partition <- function(network, modules, k, seed, call) {
  id <- engine_ids(network)
  start <- replace(modules, is.na(modules), 1L)[order(id)] - 1L
  options <- list(modules = start, k = k, seed = seed)
  moved <- engine_refine(network, options, new_job("Refining", call))$modules
  if (length(moved) > 0) {
    return(moved[id])
  }
  warn_mixcom(
    c(
      "Refining gave up, and left the partition as it was.",
      i = "The modules are too weak to hold together once stray links are allowed for."
    ),
    call, "mixcom_warning_refine"
  )
  modules
}

is_light <- function(fit) {
  total <- Matrix::rowSums(fit$links)
  total > 0 & total < link_tolerance
}

warn_light_nodes <- function(fit, call) {
  light <- sum(is_light(fit))
  if (light > 0) {
    warn_mixcom(
      c(
        "No module can hold the {counted(light, 'node')} whose weights sum to less than one link.",
        i = "Lower {.arg min_links}, or set it to 0 and use {.arg min_share}."
      ),
      call
    )
  }
}
