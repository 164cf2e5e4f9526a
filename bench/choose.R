# How often mixcom_select_k() is right, and what it costs.

chosen <- function(network, seed = 1) {
  quietly(mixcom_select_k(network, seed = seed))$k
}

tally <- function(name, errors) {
  list(
    networks = name, number = length(errors), right = sum(errors == 0),
    `within 1` = sum(abs(errors) <= 1)
  )
}

planted <- expand.grid(k = c(2, 5, 10), shared = types, seed = 1:5)
show_table(list(
  tally("generated, degree 10, k = 2, 5 and 10, all three types", mapply(
    function(k, shared, seed) {
      chosen(mixcom_generate(k = k, shared = shared, seed = seed), seed) - k
    },
    planted$k, planted$shared, planted$seed
  )),
  tally("LFR, mu 0.3, half of them directed", sapply(1:20, function(seed) {
    network <- mixcom_benchmark("lfr", mu = 0.3, directed = seed > 10, seed = seed)
    chosen(network, seed) - true_k(network$truth)
  })),
  tally("no modules, power-law degrees, all three types", sapply(1:45, function(seed) {
    links <- c(2500, 5000, 10000)[seed %% 3 + 1]
    exponent_in <- if (seed %% 2 == 0) 2.5 else -1
    graph <- withr::with_seed(seed, igraph::sample_fitness_pl(1000, links, 2.3, exponent_in))
    chosen(mixcom_sample(graph, types[[(seed - 1) %/% 15 + 1]], seed = seed), seed) - 1
  }))
))

show_table(lapply(c("football", "enets2"), function(name) {
  network <- read_network(name)
  whole <- timed(function(seed) quietly(mixcom_fit(network, seed = seed))$k)
  k <- unlist(whole$values)
  one <- timed(function(seed) mixcom_fit(network, k[seed], seed = seed)$k)
  list(
    network = name, `k for 5 seeds` = toString(k), `choosing and fitting` = seconds(whole$seconds),
    `one fit` = seconds(one$seconds), ratio = number(whole$seconds / one$seconds, 1)
  )
}))
