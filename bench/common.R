# Data, timing and tables for the benchmarks.

source("bench/programs.R", local = TRUE)

data_folder <- Sys.getenv("MIXCOM_DATA", "../shared/data")

data_file <- function(name) {
  path <- file.path(data_folder, name)
  if (!file.exists(path)) {
    stop("Cannot find ", path, ". Set MIXCOM_DATA to the folder of networks.", call. = FALSE)
  }
  path
}

read_text_table <- function(name) {
  if (!file.exists(file.path(data_folder, name))) name <- paste0(name, ".gz")
  utils::read.delim(data_file(name), colClasses = "character", quote = "", na.strings = "")
}

read_edges <- function(name) {
  if (name == "enets2") {
    table <- utils::read.table(data_file("enets2.Proximal_filtered.txt"), quote = "")
    return(data.frame(from = table[[1]], to = table[[3]]))
  }
  read_text_table(paste0(name, ".edges.tsv"))
}

# The median seconds of `run(seed)` over the seeds, and each value.
timed <- function(run, seeds = 1:5) {
  runs <- lapply(seeds, function(seed) {
    gc()
    start <- Sys.time()
    value <- run(seed)
    list(seconds = as.numeric(Sys.time() - start, units = "secs"), value = value)
  })
  times <- sapply(runs, `[[`, "seconds")
  list(seconds = stats::median(times), times = times, values = lapply(runs, `[[`, "value"))
}

# The median seconds of a fit, and its log-likelihood for each seed.
timed_fit <- function(network, k, ..., seeds = 1:5) {
  fits <- timed(function(seed) mixcom::mixcom_fit(network, k, ..., seed = seed), seeds)
  c(fits[c("seconds", "times")], list(loglik = vapply(fits$values, stats::logLik, numeric(1))))
}

# The peak memory of this process so far, which Linux reports.
peak_megabytes <- function() {
  status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
  as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE)))[1] * 1024 / 1e6
}

# Runs a function in a new R process. Adds its peak `megabytes`, unless the result has them.
in_new_process <- function(run, ...) {
  callr::r(function(run, ...) {
    source("bench/common.R")
    result <- run(...)
    utils::modifyList(list(megabytes = peak_megabytes()), result)
  }, list(run, ...))
}

# Prints rows, each a named list, as a Markdown table.
show_table <- function(rows) {
  line <- function(cells) cat("|", paste(cells, collapse = " | "), "|\n")
  cat("\n")
  line(names(rows[[1]]))
  line(c("---", rep("--:", length(rows[[1]]) - 1)))
  for (row in rows) line(row)
}

number <- function(x, digits = 0) {
  formatC(x, format = "f", digits = digits, big.mark = ",")
}

seconds <- function(x) {
  paste(signif(x, 3), "s")
}

# How many times as fast one result is as another: by their medians, and over any two of their runs.
times_faster <- function(result, than, digits = 0) {
  ratios <- c(than$seconds / result$seconds, range(outer(than$times, result$times, "/")))
  ratios <- number(ratios, digits)
  if (identical(result, than)) "" else sprintf("%s (%s to %s)", ratios[1], ratios[2], ratios[3])
}

leiden <- function(graph) {
  igraph::cluster_leiden(graph, "modularity")
}

read_truth <- function(name) {
  read_text_table(paste0(name, ".truth.tsv"))
}

# The links as igraph's methods need them, with every node, and with direction if `directed`.
as_graph <- function(network, directed = FALSE) {
  a <- network$adjacency
  cells <- Matrix::summary(a)
  edges <- data.frame(from = rownames(a)[cells$i], to = colnames(a)[cells$j])
  graph <- igraph::graph_from_data_frame(edges, directed && network$directed, network$nodes$node)
  igraph::simplify(graph)
}

# Infomap follows direction only where every node can both send and receive.
peer_partitions <- function(network, seed) {
  graph <- as_graph(network, network$type == "unipartite")
  infomap <- if (igraph::is_directed(graph)) "infomap-directed" else "infomap"
  list(
    Leiden = igraph::cluster_leiden(as_graph(network), "modularity", n_iterations = 10),
    Infomap = run_partition(graph, infomap, seed)$levels[[1]]
  )
}

# Leiden at the resolution that comes nearest to `k` groups in the largest connected part.
leiden_with <- function(network, k) {
  graph <- as_graph(network)
  range <- c(-5, 4)
  best <- list(miss = Inf)
  while (best$miss > 0 && diff(range) > 0.01) {
    found <- igraph::cluster_leiden(graph, "modularity", NULL, exp(mean(range)), n_iterations = 10)
    main <- igraph::components(graph)
    groups <- length(unique(found$membership[main$membership == which.max(main$csize)]))
    if (abs(groups - k) < best$miss) best <- list(miss = abs(groups - k), found = found)
    range[1 + (groups > k)] <- mean(range)
  }
  stats::setNames(best$found$membership, best$found$names)
}

# The NMI of each method's partition: first with no k, and then with the true one. Leiden gets the
# same refinement as mixcom. A node that mixcom() leaves in no module is a group of its own.
partition_scores <- function(network, truth, seed) {
  withr::local_seed(seed)
  k <- true_k(truth)
  own <- mixcom::mixcom_memberships(
    mixcom::mixcom(network), overlap = FALSE, format = "communities"
  )
  fit <- quietly(mixcom::mixcom_fit(network, k))
  told <- leiden_with(network, k)
  refine <- utils::getFromNamespace("refine_partition", "mixcom")
  found <- quietly(c(peer_partitions(network, seed), list(
    `mixcom()` = own, `Leiden, k` = told,
    `Leiden, k, refined` = replace(
      told, TRUE, refine(network, as.integer(told), max(told), 1, NULL)
    ),
    `mixcom_fit(), k` = mixcom::mixcom_memberships(fit, overlap = FALSE),
    `mixcom_fit(), k, refined` = mixcom::mixcom_memberships(fit, overlap = FALSE, refine = TRUE)
  )))
  sapply(found, score, truth)
}

score <- function(found, truth, index = "nmi", ...) {
  suppressMessages(mixcom::mixcom_compare(found, truth, ...))[[index]]
}

true_k <- function(truth) {
  length(unique(truth$module))
}

quietly <- function(code) {
  suppressMessages(suppressWarnings(code, "mixcom_warning"))
}

directed_networks <- c("enets2", "trrust_human", "email_eu_core", "cora")

read_network <- function(name) {
  quietly(mixcom::mixcom_network(read_edges(name), directed = name %in% directed_networks))
}

types <- c(bipartite = 0, mixture = 0.5, unipartite = 1)
