# The paper's model where there is nothing to find, and the calibration of its probabilities.

# Links go one way, both ways, or have no direction. A tenth of the nodes may be isolated.
null_network <- function(n, degree, power_law, mode, seed) {
  withr::local_seed(seed)
  links <- n * degree / 2
  graph <- if (power_law) igraph::sample_fitness_pl(n, links, 2.3) else igraph::sample_gnm(n, links)
  graph <- igraph::add_vertices(graph, seed %% 2 * n %/% 10)
  if (mode == "undirected") graph else igraph::as.directed(graph, mode)
}
nulls <- expand.grid(
  n = c(30, 40, 100, 300, 2000), degree = c(4, 8), power_law = c(FALSE, TRUE),
  mode = c("undirected", "random", "mutual"), stringsAsFactors = FALSE
)
nulls <- rbind(nulls, nulls[nulls$n <= 100, ])
nulls$seed <- seq_len(nrow(nulls))

supported <- function(network, k, seed) {
  fit <- quietly(mixcom_fit(network, k, method = "fast", seed = seed, threads = 1))
  mixcom_stability(fit, seed = seed, threads = 1)$modules$supported
}
each <- function(x, f) parallel::mclapply(x, f, mc.cores = 2)
found <- do.call(rbind, each(nulls$seed, function(seed) {
  network <- do.call(null_network, nulls[seed, ])
  verdicts <- supported(network, c(2, 3, 5, 10)[seed %% 7 %% 4 + 1], seed)
  k <- quietly(mixcom_select_k(network, seed = seed, threads = 1))$k
  c(chosen = k > 1, modules = length(verdicts), supported = sum(verdicts))
}))
sizes <- c(split(nulls$seed, nulls$n), list(all = nulls$seed))
show_table(Map(names(sizes), sizes, f = function(name, rows) {
  c(
    nodes = name, networks = length(rows), `k above 1` = sum(found[rows, "chosen"]),
    modules = sum(found[rows, "modules"]), supported = sum(found[rows, "supported"])
  )
}))

planted <- expand.grid(k = c(2, 5, 10), size = c(15, 40, 200), shared = types)
verdicts <- unlist(each(seq_len(nrow(planted)), function(seed) {
  design <- planted[seed, ]
  network <- mixcom_generate(
    n = design$k * design$size, k = design$k, shared = design$shared, seed = seed
  )
  supported(network, design$k, seed)
}))
show_table(list(c(`planted modules` = length(verdicts), supported = sum(verdicts))))

# The largest error in a tenth that has 100 pairs, with a tenth of all pairs held out.
worst_error <- function(n, inside, across, model, seed) {
  withr::local_seed(seed)
  group <- rep_len(1:4, n)
  a <- matrix(stats::runif(n^2) < ifelse(outer(group, group, "=="), inside, across), n)
  held <- which(upper.tri(a) & stats::runif(n^2) < 0.1, arr.ind = TRUE)
  hidden <- replace(a, held, NA)
  hidden[lower.tri(a)] <- t(hidden)[lower.tri(a)]
  diag(hidden) <- FALSE
  fit <- mixcom_fit(hidden, if (model == "paper") 4, model = model, seed = seed)
  p <- predict(fit, held, type = "probability")
  errors <- split(p - a[held], floor(10 * p))
  max(abs(sapply(errors[lengths(errors) >= 100], mean)))
}
designs <- list(c(200, 0.9, 0.03), c(300, 0.5, 0.05), c(1000, 0.05, 0.002))
show_table(lapply(designs, function(design) {
  worst <- sapply(c(`paper's model` = "paper", robust = "robust"), function(model) {
    max(sapply(1:3, function(seed) worst_error(design[1], design[2], design[3], model, seed)))
  })
  c(nodes = number(design[1]), `within, between` = toString(design[-1]), number(worst, 3))
}))
