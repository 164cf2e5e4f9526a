# The default call on large regulatory networks, beside two iterations of Leiden. HUGE=1 adds one of
# 10 million links.

# Factors of very unequal reach, and targets with five links on average. Each gene takes part in up
# to three of 30 programmes, and a fifth of the links ignore them. Factors are targets too.
regulatory_network <- function(links, seed = 1) {
  withr::local_seed(seed)
  genes <- links / 5
  factors <- round(2 * sqrt(links))
  programmes <- matrix(sample(30, 3 * genes, TRUE, 1 / (1:30 + 5)), genes)
  shares <- c(0.6, 0.25, 0.15)
  from <- sample(factors, links, TRUE, stats::rlnorm(factors, sdlog = 1.2))
  own <- programmes[cbind(from, sample(3, links, TRUE, shares))] * (stats::runif(links) > 0.2)
  appeal <- stats::rlnorm(genes, sdlog = 0.7)
  to <- integer(links)
  for (at in split(seq_len(links), own)) {
    share <- (programmes == own[at[1]] | own[at[1]] == 0) %*% shares
    to[at] <- sample.int(genes, length(at), TRUE, appeal * share)
  }
  is_kept <- from != to & !duplicated(from + as.double(factors) * to)
  edges <- data.frame(from = paste0("g", from[is_kept]), to = paste0("g", to[is_kept]))
  network <- quietly(mixcom::mixcom_network(edges))
  network$truth <- data.frame(node = paste0("g", seq_len(genes)), module = programmes[, 1])
  network
}

time_default <- function(path, threads) {
  network <- readRDS(path)
  mixcom::mixcom(mixcom::southern_women)
  fit <- NULL
  time <- system.time(fit <- quietly(mixcom::mixcom(network, seed = 1, threads = threads)))
  own <- list(seconds = time[[3]], megabytes = peak_megabytes())
  found <- mixcom::mixcom_memberships(fit, overlap = FALSE)
  c(own, fit[c("model", "k", "runs")], nmi = score(found, network$truth))
}

show_table(lapply(c(2e5, 2e6, if (nzchar(Sys.getenv("HUGE"))) 1e7), function(links) {
  network <- regulatory_network(links)
  path <- withr::local_tempfile()
  saveRDS(network, path, compress = FALSE)
  graph <- as_graph(network)
  peer <- timed(function(seed) leiden(graph), if (links > 2e5) 1 else 1:3)
  two <- in_new_process(time_default, path, 2)
  one <- if (links < 1e7) in_new_process(time_default, path, 1)
  c(
    links = number(links), two[c("model", "k", "runs")], NMI = number(two$nmi, 2),
    `Leiden's NMI` = number(score(peer$values[[1]], network$truth), 2),
    Leiden = seconds(peer$seconds), `mixcom()` = seconds(two$seconds),
    `over Leiden` = number(two$seconds / peer$seconds), memory = paste(number(two$megabytes), "MB"),
    `1 thread / 2` = if (is.null(one)) "" else number(one$seconds / two$seconds, 2)
  )
}))
