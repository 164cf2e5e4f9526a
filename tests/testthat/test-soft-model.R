soft <- function(...) suppressMessages(mixcom(..., model = "soft"))

test_that("the sampler's averages are those of the posterior, summed over every state", {
  links <- edge_list("a c", "a d", "b d", "b e", "c e", "c f", "a f", "b c")
  network <- mixcom_network(links)
  a <- c(row = 0.5, col = 2, both = 1)
  draws <- draw_modules(network, 2, a, samples = 20000, sweeps = 2)
  nodes <- network$nodes
  incidence <- sapply(1:6, function(i) (draws$ends$from == i) + (draws$ends$to == i))
  alpha <- a[nodes$role] / 2
  sent <- table(factor(links$from, nodes$node))
  rows <- sum(alpha * sent / colSums(incidence))
  of_module <- function(is_in) {
    m <- sum(is_in)
    (m > 0) * prod(gamma(colSums(incidence * is_in) + alpha)) * gamma(m + 1) /
      gamma(m + rows) / gamma(m + sum(alpha) - rows)
  }
  states <- t(as.matrix(expand.grid(rep(list(1:2), 8))))
  weights <- apply(states, 2, function(z) of_module(z == 1) * of_module(z == 2))
  together <- function(z, w) ((z == 1) %*% (w * t(z == 1)) + (z == 2) %*% (w * t(z == 2))) / sum(w)
  exact <- together(states, weights)
  expect_gt(diff(range(exact[upper.tri(exact)])), 0.15)
  expect_lt(max(abs(together(draws$modules, rep(1, 20000)) - exact)), 0.02)
})

test_that("planted modules are found with their number, in every type of network", {
  for (shared in c(0, 0.5, 1)) {
    for (k in c(2L, 5L)) {
      network <- mixcom_generate(n = 600, k = k, shared = shared, seed = 1)
      fit <- soft(network, seed = 1)
      expect_identical(fit$k, k)
      expect_gt(mixcom_compare(fit, network)$nmi_max, 0.9)
    }
  }
})

test_that("a single run, which has no vote, neither divides planted modules nor joins them", {
  for (k in c(3L, 6L, 10L)) {
    network <- mixcom_generate(n = 600, k = k, seed = 1)
    expect_gt(mixcom_compare(soft(network, runs = 1, seed = 1), network)$nmi_max, 0.95)
  }
})

test_that("every type, direction and evidence is fitted, and no link is lost", {
  for_each_noisy(unmeasured = TRUE, function(network) {
    for (evidence in c("presence", "confidence", "counts")) {
      fit <- soft(network, 3, evidence = evidence, seed = 1)
      main <- mixcom_memberships(fit, overlap = FALSE)
      expect_setequal(main$node[is.na(main$module)], c("v45", "v46"))
      groups <- table(main$module, as.integer(sub("v", "", main$node)) %% 3)
      expect_identical(sum(groups > 0), 3L)
      expect_identical(nrow(mixcom_links(fit)), glance(fit)$links)
    }
  })
})

test_that("the log-likelihood is that of the coefficients", {
  for (type in c("unipartite", "bipartite", "mixture")) {
    a <- round(2 * random_matrix(type, TRUE, 1))
    fit <- soft(a, 3, evidence = "counts", seed = 1)
    rates <- expected_links(dense_theta(fit))[rownames(a), colnames(a)]
    is_pair <- outer(rownames(a), colnames(a), "!=")
    expect_equal(as.numeric(logLik(fit)), sum(stats::dpois(a, rates, log = TRUE)[is_pair]))
  }
})

test_that("networks with nothing to find get no modules, and a given k is called chance", {
  for (power_law in c(FALSE, TRUE)) {
    edges <- random_edges(300, 6, seed = 1, power_law)
    expect_identical(soft(edges, seed = 1)$k, 0L)
    expect_output(print(soft(edges, 3, seed = 1)), "3 modules.*may be chance")
  }
})

test_that("unmeasured pairs are not taken for absent links", {
  withr::local_seed(1)
  group <- rep_len(1:2, 120)
  batch <- rep(1:2, each = 60)
  a <- matrix(stats::rbinom(120^2, 1, ifelse(outer(group, group, "=="), 0.3, 0.1)), 120)
  a[outer(batch, batch, "!=") & stats::runif(120^2) < 0.9] <- NA
  agreement <- function(x) {
    igraph::compare(mixcom_memberships(soft(x, 2, seed = 1), overlap = FALSE)$module, group, "nmi")
  }
  expect_gt(agreement(a), 0.9)
  expect_lt(agreement(replace(a, is.na(a), 0)), 0.1)
})

test_that("memberships of sparse networks are right about as often as their probabilities say", {
  found <- do.call(rbind, lapply(3:6, function(degree) {
    network <- mixcom_generate(n = 3000, k = 4, degree = degree, seed = degree)
    found <- mixcom_memberships(soft(network, 4, seed = 1))
    pairs <- merge(found, network$truth, by = "node")
    partner <- max.col(table(pairs$module.x, pairs$module.y), "first")
    planted <- paste(network$truth$node, network$truth$module)
    cbind(found, is_right = paste(found$node, partner[found$module]) %in% planted)
  }))
  bin <- cut(found$probability, c(0, 0.8, 0.95, 1))
  expect_true(all(table(bin) > 100))
  expect_lt(max(abs(tapply(found$is_right - found$probability, bin, mean))), 0.1)
})

test_that("any possible k places every linked node, with two members or more in each module", {
  for (seed in 1:10) {
    edges <- random_edges(if (seed == 1) 160 else 6 + 2 * seed, 2 + seed %% 5, seed)
    edges <- edges[edges$from != edges$to, ]
    nodes <- unique(unlist(edges))
    for (k in unique(c(1L, length(nodes) %/% c(4L, 2L)))) {
      fit <- soft(edges, k, directed = seed %% 2 == 0, evidence = "presence", seed = seed)
      members <- mixcom_memberships(fit)
      expect_identical(fit$k, k)
      expect_setequal(members$node, nodes)
      expect_gte(min(tabulate(members$module, k)), 2)
      expect_true(all(members$probability > 0 & members$probability <= 1))
      expect_equal(sum(fit$links), 2 * glance(fit)$links, tolerance = 0.2)
    }
  }
})

test_that("tiny and regular networks give a finite fit", {
  networks <- list(
    edge_list("a b"), edge_list("a b", "b a"), edge_list("a b", "c d", "e e"), matrix(1, 6, 6),
    matrix(1, 1, 9), matrix(1:6, 2), diag(4) + diag(4)[4:1, ], igraph::make_star(30),
    igraph::make_ring(40), matrix(c(1e-30, 1, 1e30, 2, 0, 1), 2)
  )
  for (x in networks) {
    for (k in list(NULL, 1)) {
      fit <- soft(x, k, seed = 1)
      expect_true(all(is.finite(c(unlist(fit$trace), fit$theta@x, fit$links@x, fit$background))))
      expect_identical(nrow(mixcom_links(fit)), glance(fit)$links)
    }
  }
})
