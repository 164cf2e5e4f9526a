# The peers that are not R packages. Each runs on one thread, at its defaults.

# Debian's packages are for Debian's Python.
python <- function() {
  Sys.getenv("PYTHON", if (file.exists("/usr/bin/python3")) "/usr/bin/python3" else "python3")
}

# Runs a script with the packages from PyPI, which tools/setup.sh keeps apart from Debian's.
run_with_pypi <- function(arguments, input = NULL) {
  withr::local_envvar(OMP_NUM_THREADS = 1)
  output <- system2("build/pypi/bin/python", arguments, input = input, stdout = TRUE)
  if (!is.null(attr(output, "status"))) stop(arguments[1], " failed.", call. = FALSE)
  output
}

link_lines <- function(graph) {
  ends <- igraph::as_edgelist(graph, names = FALSE) - 1
  weights <- igraph::edge_attr(graph, "weight")
  sprintf("%d\t%d\t%.15g", ends[, 1], ends[, 2], if (is.null(weights)) 1 else weights)
}

# A `method` of partition.py: the `seconds` of its search, and its `levels` as named modules. A node
# without links is a module of its own.
run_partition <- function(graph, method, seed) {
  output <- run_with_pypi(c("bench/partition.py", method, seed), link_lines(graph))
  found <- utils::read.table(text = output[-1])
  alone <- stats::setNames(-seq_len(igraph::vcount(graph)), igraph::V(graph)$name)
  levels <- lapply(found[-1], function(modules) replace(alone, found[[1]] + 1, modules))
  list(seconds = as.numeric(output[1]), levels = unname(levels))
}

# The same for MCL, whose time includes reading the links.
run_mcl <- function(graph) {
  paths <- c(withr::local_tempfile(lines = link_lines(graph)), withr::local_tempfile())
  arguments <- c(shQuote(paths[1]), "--abc", "-o", shQuote(paths[2]))
  seconds <- system.time(system2("mcl", arguments, stderr = FALSE))[["elapsed"]]
  sets <- strsplit(readLines(paths[2]), "\t")
  nodes <- igraph::V(graph)$name[as.integer(unlist(sets)) + 1]
  modules <- stats::setNames(rep(seq_along(sets), lengths(sets)), nodes)
  list(seconds = seconds, levels = list(modules))
}

# Leicht and Newman's directed modularity, optimised by the leidenalg library. On a bipartite
# network it is Barber's.
directed_modularity <- function(network, seed = 1) {
  cells <- Matrix::summary(network$adjacency)
  nodes <- network$nodes
  links <- paste(match(cells$i, nodes$row) - 1, match(cells$j, nodes$col) - 1, cells$x)
  arguments <- c("bench/modularity.py", nrow(nodes), seed)
  modules <- system2(python(), arguments, input = links, stdout = TRUE)
  stats::setNames(as.integer(modules), nodes$node)
}

# scikit-learn's KL NMF on one thread: for each run, its `seconds` and its factors `row` and `col`.
run_scikit_learn <- function(a, k, runs = 1) {
  folder <- withr::local_tempdir()
  Matrix::writeMM(a, file.path(folder, "links.mtx"))
  withr::local_envvar(OMP_NUM_THREADS = 1, OPENBLAS_NUM_THREADS = 1)
  seconds <- as.numeric(
    system2(python(), c("bench/nmf.py", shQuote(folder), k, runs), stdout = TRUE)
  )
  lapply(seq_len(runs), function(run) {
    factors <- as.matrix(utils::read.table(file.path(folder, paste0(run, ".txt"))))
    is_row <- seq_len(nrow(factors)) <= nrow(a)
    list(seconds = seconds[run], row = factors[is_row, ], col = factors[!is_row, ])
  })
}
