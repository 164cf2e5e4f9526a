# Both models of mixcom(), as noisy networks grow. HUGE=1 adds 100 million links for the robust one.

# A mixture network of degree 20 with modules of 20 to 200 nodes, and 30% of its links strays.
# Half of the nodes are shared. Labels are numbers in random order.
noisy_mixture <- function(links, seed = 1) {
  withr::local_seed(seed)
  n <- links / 10
  sizes <- sample(20:200, n / 20, TRUE)
  module <- rep(seq_along(sizes), sizes)[seq_len(n)]
  role <- rep_len(c("row", "both", "col", "both"), n)
  rows <- which(role != "col")
  cols <- which(role != "row")
  from <- sample(length(rows), links, TRUE)
  own <- module[rows[from]]
  widths <- tabulate(module[cols], max(module))
  to <- cumsum(widths)[own] - floor(stats::runif(links) * widths[own])
  is_stray <- stats::runif(links) < 0.3
  to[is_stray] <- sample(length(cols), sum(is_stray), TRUE)
  label <- as.character(sample(n))
  place <- lapply(list(rows, cols), function(side) sample(length(side)))
  adjacency <- Matrix::sparseMatrix(
    place[[1]][from], place[[2]][to], dims = lengths(place),
    dimnames = list(label[rows][order(place[[1]])], label[cols][order(place[[2]])])
  )
  network <- suppressMessages(mixcom::mixcom_network(adjacency))
  network$truth <- data.frame(node = label, module = module)
  network
}

fit_saved <- function(path, threads, seeds, ...) {
  network <- readRDS(path)
  fit <- NULL
  runs <- timed(seeds = seeds, function(seed) {
    fit <<- NULL
    fit <<- quietly(mixcom::mixcom(network, ..., seed = seed, threads = threads))
    NULL
  })
  result <- list(seconds = runs$seconds, megabytes = peak_megabytes())
  c(result, nmi = score(fit, network$truth, "nmi_max"))
}

growth_rows <- function(model, draw, sizes, ...) {
  results <- lapply(sizes, function(links) {
    path <- withr::local_tempfile()
    saveRDS(draw(links), path, compress = FALSE)
    gc()
    fit <- function(threads, ...) {
      in_new_process(fit_saved, path, threads, if (links > 1e6) 1 else 1:3, model = model, ...)
    }
    c(fit(2, ...), alone = if (links <= 1e7) fit(1, ...)$seconds)
  })
  Map(sizes, results, f = function(links, result) {
    list(
      model = model, links = number(links), `time, 2 threads` = seconds(result$seconds),
      `time ratio` = number(result$seconds / results[[1]]$seconds, 1),
      `peak memory` = paste(number(result$megabytes), "MB"),
      `1 thread / 2` = if (is.null(result$alone)) "" else number(result$alone / result$seconds, 2),
      NMI = number(result$nmi, 3)
    )
  })
}

generated <- function(links) mixcom_generate(n = links / 10, k = 100, degree = 20, seed = 1)
show_table(c(
  growth_rows("robust", noisy_mixture, c(1e6, 1e7, if (nzchar(Sys.getenv("HUGE"))) 1e8)),
  growth_rows("soft", generated, c(1e6, 1e7), k = 100)
))
