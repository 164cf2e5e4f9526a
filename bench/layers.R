# Several networks fitted together, and the test of which modules differ between them.

source("bench/scores.R", local = TRUE)

members_of <- function(x, seed) {
  mixcom_memberships(quietly(mixcom(x, directed = FALSE, seed = seed)))
}

ties <- read_text_table("aucs.layers.tsv")
aucs <- split(ties[1:2], ties$layer)
rewired <- function(links) {
  graph <- igraph::graph_from_data_frame(links, FALSE)
  igraph::as_data_frame(igraph::rewire(graph, igraph::keeping_degseq(niter = 50 * nrow(links))))
}
with_noise <- function(seed) {
  largest <- aucs[order(-sapply(aucs, nrow))[1:3]]
  c(aucs, withr::with_seed(seed, lapply(unname(largest), rewired)))
}
sets <- list(`aucs` = function(seed) aucs, `aucs, and three layers rewired` = with_noise)
show_table(Map(names(sets), sets, f = function(name, layers) {
  score <- function(join) {
    mean(sapply(1:10, function(seed) {
      label_f1(members_of(join(layers(seed)), seed), read_truth("aucs"))
    }))
  }
  scores <- c(pooled = score(function(x) do.call(rbind, x)), `as layers` = score(identity))
  c(`label F1` = name, number(scores, 2))
}))

names <- c(Gavin = "ppi_gavin2006", Krogan = "ppi_krogan2006_core")
yeast <- lapply(names, function(name) transform(read_edges(name), weight = as.double(weight)))
complexes <- unique(do.call(rbind, lapply(names, read_truth)))
sets <- c(yeast, list(together = yeast))
show_table(Map(names(sets), sets, f = function(name, x) {
  scores <- sapply(1:5, function(seed) complex_scores(members_of(x, seed), complexes))
  c(`complexes of both` = name, number(rowMeans(scores)[c("composite", "f")], 2))
}))

# Fifteen modules of 20, with three tenths of the links at random. Each network has degrees of its
# own. The links of a lost module are dropped, or else `moved` to any nodes.
module <- rep(1:15, each = 20)
planted <- function(degree, lost = 0, moved = FALSE) {
  own <- exp(stats::rnorm(300, sd = 0.5))
  inside <- (outer(module, module, "==") & module != lost) / stats::ave(own, module, FUN = sum)
  outside <- 0.3 + 0.7 * moved * outer(module == lost, module == lost, "|")
  rates <- outer(own, own) * (0.7 * inside + outside / sum(own)) * degree / mean(own)
  links <- which(upper.tri(rates) & stats::rpois(300^2, rates) > 0, arr.ind = TRUE)
  data.frame(from = paste0("v", links[, 1]), to = paste0("v", links[, 2]))
}

# The p-value for each planted module, by the found one that has most of it.
changes <- function(seed, degrees, ...) {
  layers <- withr::with_seed(seed, list(planted(degrees[1]), planted(degrees[2], ...)))
  fit <- quietly(mixcom(layers, directed = FALSE, seed = seed))
  main <- mixcom_memberships(fit, overlap = FALSE)
  found <- tapply(main$module, module[as.integer(sub("v", "", main$node))], function(x) {
    if (all(is.na(x))) NA else which.max(tabulate(x))
  })
  contrast <- mixcom_contrast(fit)
  contrast$p_change[match(found, contrast$module)]
}

show_table(lapply(list(c(8, 16), c(20, 10), c(12, 6)), function(degrees) {
  p <- function(...) sapply(101:130, changes, degrees, ...)
  found <- function(...) mean((p(lost = 1, ...)[1, ] < 0.01) %in% TRUE)
  c(`mean degrees` = toString(degrees), number(digits = 3, c(
    `unchanged, under 0.05` = mean(p() < 0.05, na.rm = TRUE),
    `links moved, under 0.01` = found(moved = TRUE), `links dropped, under 0.01` = found()
  )))
}))
