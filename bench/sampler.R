# What choosing a model costs, and the soft model's sweep beside tomotopy's LDA.

source("bench/methods.R", local = TRUE)

show_table(lapply(FUN = function(name) {
  network <- switch(name,
    classic3 = read_weighted(name, type = "bipartite"),
    read_weighted(name, directed = !startsWith(name, "ppi"))
  )
  fit <- function(model) {
    timed(function(seed) quietly(mixcom(network, model = model, seed = seed)), 1:3)
  }
  robust <- fit("robust")
  auto <- fit("auto")
  c(
    network = name, chosen = auto$values[[1]]$model, `robust alone` = seconds(robust$seconds),
    `mixcom()` = seconds(auto$seconds), ratio = number(auto$seconds / robust$seconds, 1)
  )
}, c("ppi_collins2007", "ppi_biogrid", "apms_gavin2006", "trrust_human", "enets2", "classic3")))

network <- read_weighted("classic3", type = "bipartite")
path <- withr::local_tempfile()
writeLines(do.call(paste, c(read_edges("classic3"), sep = "\t")), path)
draw_modules <- utils::getFromNamespace("draw_modules", "mixcom")
show_table(lapply(c(20, 200), function(k) {
  prior <- quietly(mixcom(network, k, model = "soft", seed = 1))$posterior$concentrations
  run <- function(sweeps) {
    timed(function(seed) draw_modules(network, k, prior, 1, sweeps, "counts"), 1:3)
  }
  own <- (run(250)$seconds - run(50)$seconds) / 200
  theirs <- as.numeric(run_with_pypi(c("bench/lda.py", shQuote(path), k)))
  c(
    k = k, tomotopy = paste(number(1000 * theirs, 1), "ms"),
    mixcom = paste(number(1000 * own, 1), "ms"), ratio = number(own / theirs, 2)
  )
}))
