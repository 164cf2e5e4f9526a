# Runs: quick fits that each leave out their own fold of the links. A run is a list as the engine
# gives it, with its tables as slots in the engine's order of the nodes.

# The runs on the folds with these `numbers`, which count from 1. A soft run has one of the `sizes`
# as its k. Workers get a few stretches each, so that little is lost with one of them.
make_runs <- function(options, network, numbers, sizes = NULL, job) {
  orders <- list2DF(list(number = numbers, size = sizes %||% integer(length(numbers))))
  if (is.null(job$param) || nrow(orders) < 2) {
    return(if (nrow(orders) > 0) run_orders(orders, options, network, job))
  }
  each <- min(4, max(1, nrow(orders) %/% (job$threads * BiocParallel::bpnworkers(job$param))))
  parts <- stretches(nrow(orders), job$param, "run", each = each)
  tasks <- lapply(parts, function(rows) orders[rows, ])
  do.call(c, unname(run_tasks(tasks, run_orders, options, network = network, job = job)))
}

run_orders <- function(orders, options, network, job) {
  options[c("numbers", "sizes")] <- list(as.integer(orders$number - 1), as.integer(orders$size))
  engine_runs(network, options, job)
}

run_size <- function(run) {
  length(run$links$p) - 1L
}

# A consensus begins with this many runs, which tell how much runs disagree. A small network gets
# one for each of its folds, which hold few links each.
first_runs <- function(network) {
  if (is_small(network)) 10L else 4L
}

is_small <- function(network) {
  count_links(network) < 2500
}

# The most runs of a default consensus, and the most links that they may add up to. A robust run
# takes longer, and differs less from the next.
run_budgets <- list(soft = c(runs = 48, links = 1e6), robust = c(runs = 10, links = 1.5e5))

# A consensus gets a run for each step of this size in its runs' disagreement.
disagreement_step <- 0.012

most_runs <- function(options, network) {
  links <- count_links(network)
  budget <- run_budgets[[options$model]]
  most <- max(first_runs(network), min(budget[["runs"]], budget[["links"]] %/% links))
  # A neighbour graph has many links for its nodes, and is quick to fit.
  is_large <- links > large_links && !is_nearest(network)
  options[["runs"]] %||% if (is_large) 1L else as.integer(most)
}

# The runs of a consensus, which go on from those that are `made`. The more its first ones
# disagree, the more it gets. `more(numbers)` makes them.
enough_runs <- function(made, more, options, network, job) {
  most <- most_runs(options, network)
  up_to <- function(n) utils::head(c(made, more(setdiff(seq_len(n), seq_along(made)))), n)
  first <- up_to(min(first_runs(network), most))
  if (length(first) == most) {
    return(first)
  }
  made[seq_along(first)] <- first
  up_to(max(length(first), min(most, ceiling(disagreement(first, job) / disagreement_step))))
}

# From 0 to 1: how far the other runs' modules are from those of the run that has most memberships.
disagreement <- function(runs, job) {
  members <- lapply(runs, `[[`, "members")
  fullest <- which.max(vapply(members, function(slots) sum(slots$x), 0))
  sizes <- Matrix::colSums(from_slots(members[[fullest]]))
  if (length(sizes) == 0) {
    return(0)
  }
  agreement <- match_slots(members[[fullest]], members[-fullest], job)$agreement
  1 - stats::weighted.mean(rowMeans(agreement), sizes)
}
