# `make paper`, or `make paper QUICK=1`. Each replicate is saved in build/paper as it ends, so a run
# that is stopped goes on where it was. Delete that folder after changing the package.

library(mixcom)
for (
  file in c("common", "figures/designs", "figures/comparators")
) source(sprintf("bench/%s.R", file))

folder <- "build/paper/replicates"
dir.create(folder, recursive = TRUE, showWarnings = FALSE)

# Each method's modules, as mixcom_compare() takes them.
find_modules <- function(point, network, seed) {
  k <- true_k(network$truth)
  fit <- function(...) quietly(mixcom_fit(network, k, ..., seed = seed, threads = 1))
  fits <- list(paper = fit(method = "paper", restarts = point$starts), default = fit())
  if (point$figure == "2") {
    return(fits)
  }
  partition <- function(fit, refine) {
    quietly(mixcom_memberships(fit, overlap = FALSE, refine = refine))
  }
  c(
    lapply(fits, partition, FALSE),
    list(`default, refined` = partition(fits$default, TRUE)),
    if (point$figure %in% c("6", "7")) igraph_partitions(network),
    if (point$figure == "6") {
      list(`paper, refined` = partition(fits$paper, TRUE), DM = directed_modularity(network))
    },
    if (point$figure == "7") list(LPAb = lpab(network), `SVD (k-means)` = svd_kmeans(network, k))
  )
}

count_modules <- function(found) {
  modules <- if (is.atomic(found)) found else c(found[["membership"]], found[["module"]])
  length(unique(stats::na.omit(modules)))
}

run_replicate <- function(point, replicate, path) {
  network <- draw_network(point, replicate)
  found <- withr::with_seed(replicate, find_modules(point, network, replicate))
  scores <- Map(names(found), found, f = function(method, modules) {
    data.frame(
      point, replicate, method, quietly(mixcom_compare(modules, network)),
      modules = count_modules(unclass(modules)), true_k = true_k(network$truth)
    )
  })
  saveRDS(do.call(rbind, unname(scores)), paste0(path, ".partial"))
  file.rename(paste0(path, ".partial"), path)
}

run_point <- function(point) {
  replicates <- seq_len(if (nzchar(Sys.getenv("QUICK"))) point$quick else point$r * point$s)
  name <- make.names(paste(point[names(point) != "quick"], collapse = "_"))
  paths <- file.path(folder, sprintf("%s_%d.rds", name, replicates))
  for (
    replicate in replicates[!file.exists(paths)]
  ) run_replicate(point, replicate, paths[replicate])
  do.call(rbind, lapply(paths, readRDS))
}

results <- lapply(designs, function(design) {
  message("Figure ", design$figure[1], ": ", nrow(design), " points")
  points <- split(design, seq_len(nrow(design)))
  done <- parallel::mclapply(points, run_point, mc.cores = getOption("mc.cores", 2))
  for (result in done) if (!is.data.frame(result)) stop("A point failed: ", result, call. = FALSE)
  do.call(rbind, done)
})
figures <- vapply(results, function(result) result$figure[1], "")
saveRDS(lapply(split(results, figures), do.call, what = rbind), "build/paper/results.rds")
