# mixcom() beside its peers, on one thread. BASE may name the library of another build to add.
# The programs take turns, so that a slow minute of the machine falls on all of them.

source("bench/methods.R", local = TRUE)

time_build <- function(path, seed, library = NULL, ...) {
  libraries <- c(library, .libPaths())
  callr::r(args = list(path, seed, ...), libpath = libraries, function(path, seed, ...) {
    network <- readRDS(path)
    fit <- function(x) {
      suppressWarnings(suppressMessages(mixcom::mixcom(x, ..., seed = seed, threads = 1)))
    }
    # The first fit loads packages.
    fit(mixcom::southern_women)
    system.time(fit(network))[["elapsed"]]
  })
}

speed_row <- function(name, network, seeds) {
  graph <- weighted_graph(network)
  path <- withr::local_tempfile()
  saveRDS(network, path, compress = FALSE)
  base <- Sys.getenv("BASE")
  times <- sapply(seeds, function(seed) {
    c(
      PLM = run_partition(graph, "plm", seed)$seconds,
      Infomap = run_partition(graph, "infomap", seed)$seconds,
      # MCL takes many minutes on the large ones.
      MCL = if (igraph::ecount(graph) < 1e5) run_mcl(graph)$seconds else NA,
      `runs = 1` = if (igraph::ecount(graph) < 1e5) time_build(path, seed, runs = 1) else NA,
      `mixcom()` = time_build(path, seed), BASE = if (nzchar(base)) time_build(path, seed, base)
    )
  })
  times <- apply(times, 1, stats::median)
  than <- times[names(times) %in% c("Infomap", "BASE")]
  ratios <- stats::setNames(number(times[["mixcom()"]] / than, 2), paste("over", names(than)))
  single <- times[["runs = 1"]] / times[["Infomap"]]
  ratios[["runs = 1 over Infomap"]] <- if (is.na(single)) "" else number(single, 2)
  c(network = name, ifelse(is.na(times), "", seconds(times)), ratios)
}

show_table(list(
  speed_row("ppi_biogrid", read_weighted("ppi_biogrid", directed = FALSE), 1:3),
  speed_row("apms_opencell", read_weighted("apms_opencell"), 1:3),
  speed_row("trrust_human", read_network("trrust_human"), 1:3),
  speed_row("enets2", read_network("enets2"), 1:3),
  speed_row("com_dblp", read_weighted("com_dblp", directed = FALSE), 1:3),
  speed_row("pbmc_facs", mixcom_network(readRDS(data_file("pbmc_facs.rds"))$counts), 1:3)
))
