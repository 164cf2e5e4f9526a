# Signed screens with no settings, beside hierarchical clustering and the usual imputations.

source("bench/scores.R", local = TRUE)

names <- c("emap_schuldiner2005", "emap_collins2007", "gi_horlbeck2018_k562", "emap_fiedler2009")
screens <- lapply(stats::setNames(nm = names), function(name) {
  path <- data_file(paste0(name, ".scores.tsv.gz"))
  scores <- as.matrix(utils::read.delim(path, row.names = 1, check.names = FALSE))
  diag(scores) <- NA
  list(scores = scores, truth = read_truth(name))
})

members_of <- function(scores, ...) mixcom_memberships(quietly(mixcom(scores, ...)))

mirrored <- function(x) replace(x, lower.tri(x), t(x)[lower.tri(x)])

correlations <- function(scores) {
  r <- suppressWarnings(stats::cor(scores, use = "pairwise"))
  replace(r, is.na(r), 0)
}

average_linkage <- function(scores) {
  stats::hclust(stats::as.dist(1 - correlations(scores)), "average")
}

# The pair F of average linkage at a usual cut, and at the best one, which takes the truth to know.
linkage_scores <- function(scores, truth) {
  tree <- average_linkage(scores)
  at <- function(h) {
    pair_f(data.frame(node = tree$labels, module = stats::cutree(tree, h = h)), truth)
  }
  c(`linkage, cut at 0.6` = at(0.6), `linkage, best cut` = max(sapply(seq(0.2, 0.9, 0.02), at)))
}

# The pair F of mixcom() over that of the best cut, on a random two thirds of the genes.
part_scores <- function(seed, screen) {
  genes <- withr::with_seed(seed, sample(rownames(screen$scores), nrow(screen$scores) * 2 / 3))
  scores <- screen$scores[genes, genes]
  truth <- screen$truth[screen$truth$node %in% genes, ]
  pair_f(members_of(scores), truth) / linkage_scores(scores, truth)[[2]]
}

shuffled_share <- function(seed, scores) {
  measured <- which(upper.tri(scores) & !is.na(scores))
  scores[measured] <- scores[withr::with_seed(seed, sample(measured))]
  nrow(members_of(mirrored(scores))) / nrow(scores)
}

with_mean <- function(table, digits) {
  table <- rbind(table, mean = colMeans(table))
  lapply(rownames(table), function(name) c(screen = name, number(table[name, ], digits)))
}

show_table(with_mean(digits = 3, t(sapply(screens, function(screen) {
  c(
    linkage_scores(screen$scores, screen$truth),
    `mixcom()` = pair_f(members_of(screen$scores), screen$truth),
    `two thirds, over their best cut` = mean(sapply(1:10, part_scores, screen)),
    `genes placed when shuffled` = mean(sapply(1:10, shuffled_share, screen$scores))
  )
}))))

# A third of the genes are only queries, a third only arrays, and a third both.
cut_scores <- function(seed, screen) {
  third <- withr::with_seed(seed, sample(rep_len(1:3, nrow(screen$scores))))
  part <- screen$scores[third != 1, third != 3]
  c(
    untied = pair_f(members_of(part, type = "bipartite"), screen$truth),
    tied = pair_f(members_of(part), screen$truth)
  )
}

show_table(Map(names, screens, f = function(name, screen) {
  cuts <- sapply(1:10, cut_scores, screen)
  c(screen = name, number(rowMeans(cuts), 3), `cuts won by tied` = sum(cuts[2, ] > cuts[1, ]))
}))

# The mean of the 20 most correlated genes' scores, weighted by the squared correlation, both ways.
nearest_neighbours <- function(scores) {
  r <- correlations(scores) - diag(nrow(scores))
  weights <- t(apply(r, 1, function(x) (rank(-x) <= 20) * pmax(x, 0)^2))
  sums <- weights %*% replace(scores, is.na(scores), 0)
  totals <- weights %*% !is.na(scores)
  (sums + t(sums)) / pmax(totals + t(totals), 1e-9)
}

show_table(with_mean(digits = 2, t(sapply(screens, function(screen) {
  scores <- screen$scores
  measured <- which(upper.tri(scores) & !is.na(scores))
  hidden <- withr::with_seed(1, sample(measured, length(measured) %/% 10))
  known <- mirrored(replace(scores, hidden, NA))
  pairs <- matrix(rownames(scores)[arrayInd(hidden, dim(scores))], ncol = 2)
  means <- rowMeans(known, na.rm = TRUE)
  predicted <- cbind(
    `row and column means` = outer(means, means, "+")[hidden],
    `nearest neighbours` = nearest_neighbours(known)[hidden],
    `predict()` = predict(quietly(mixcom(known)), pairs)
  )
  stats::cor(predicted, scores[hidden], use = "complete")[, 1]
}))))

# Modules of 8 genes make up 60% of a screen. A fifth of their pairs have a mean that is not 0.
planted <- function(n, seed, draw = stats::rnorm, own = 0) {
  withr::with_seed(seed, {
    k <- round(0.075 * n)
    module <- c(rep(seq_len(k), 8), rep(k + 1, n - 8 * k))
    means <- matrix(0, k + 1, k + 1)
    means[1:k, 1:k] <- stats::rnorm(k^2, sd = 2.5) * (stats::runif(k^2) < 0.2)
    effects <- matrix(stats::rnorm(n * (k + 1), sd = own), n)[, module]
    scores <- mirrored(means)[module, module] + draw(n^2) + effects + t(effects)
    scores[stats::runif(n^2) < 0.1] <- NA
  })
  list(scores = mirrored(scores), module = module, means = mirrored(means))
}

# Twelve modules of 10 among 300 genes. Half of their pairs have a mean of `effect` or minus that.
in_noise <- function(seed, effect, sd = 0, draw = stats::rnorm, own = 0) {
  module <- c(rep(1:12, 10), rep(13, 180))
  means <- matrix(0, 13, 13)
  withr::with_seed(seed, {
    means[1:12, 1:12] <- effect * sample(c(-1, 0, 0, 1), 144, TRUE)
    effects <- stats::rnorm(300, sd = own)
    noise <- draw(300^2) * tcrossprod(exp(stats::rnorm(300, sd = sd)))
  })
  scores <- mirrored(means)[module, module] + noise + outer(effects, effects, "+")
  found <- members_of(mirrored(scores))
  truth <- data.frame(node = as.character(1:300), module = c(module[1:120], 12 + 1:180))
  if (effect == 0) nrow(found) / 300 else pair_f(found, truth)
}

heavy <- function(n) stats::rt(n, 3) / sqrt(3)
noises <- list(
  normal = list(), `each gene's own size, log-normal with 0.7` = list(sd = 0.7),
  `t with 3 degrees of freedom` = list(draw = heavy), `each gene's own effect` = list(own = 1),
  `all three` = list(sd = 0.7, draw = heavy, own = 1)
)
show_table(Map(names(noises), noises, f = function(name, noise) {
  score <- function(effect) mean(do.call(sapply, c(list(11:30, in_noise, effect), noise)))
  c(noise = name, number(c(`placed, no effect` = score(0), `pair F, effect 1.5` = score(1.5)), 3))
}))

# The blocks of the map, and whether every pair of genes in one was planted with the mean 0.
judged_map <- function(seed, ...) {
  screen <- planted(400, seed, ...)
  fit <- quietly(mixcom(screen$scores))
  own <- lapply(mixcom_memberships(fit, format = "list"), function(x) screen$module[as.integer(x)])
  map <- mixcom_map(fit)
  is_null <- function(a, b) all(screen$means[own[[a]], own[[b]]] == 0)
  is_planted <- vapply(own, function(x) mean(x < nrow(screen$means)) > 0.5, TRUE)
  map$is_planted <- is_planted[map$module] & is_planted[map$other]
  cbind(map, is_null = mapply(is_null, map$module, map$other))[map$pairs > 0, ]
}

noises <- list(
  normal = list(), `t with 3 degrees of freedom` = list(draw = function(n) stats::rt(n, 3) / 1.5),
  `normal, and genes' own effects on modules` = list(own = 0.4)
)
show_table(Map(names(noises), noises, f = function(name, noise) {
  map <- do.call(rbind, do.call(lapply, c(list(1:20, judged_map), noise)))
  is_called <- map$p_adjust <= 0.05
  c(noise = name, `blocks with nothing` = number(sum(map$is_null)), number(digits = 3, c(
    `p up to 0.05` = mean(map$p_value[map$is_null] <= 0.05),
    `p up to 0.01` = mean(map$p_value[map$is_null] <= 0.01),
    `false among adjusted p up to 0.05` = mean(map$is_null[is_called]),
    `the same between planted modules` = mean(map$is_null[is_called & map$is_planted])
  )))
}))

path <- tempfile(fileext = ".rds")
saveRDS(planted(4000, 1)$scores, path, compress = FALSE)
runs <- list(
  `cor() and hclust()` = function(path) {
    scores <- readRDS(path)
    timed(seeds = 1, function(seed) {
      distances <- stats::as.dist(1 - stats::cor(scores, use = "pairwise"))
      length(stats::hclust(distances, "average")$order)
    })
  },
  `mixcom()` = function(path) {
    scores <- readRDS(path)
    timed(seeds = 1, function(seed) quietly(mixcom::mixcom(scores))$k)
  }
)
runs <- lapply(runs, in_new_process, path)
show_table(Map(names(runs), runs, f = function(name, run) {
  c(
    `4,000 x 4,000` = name, time = seconds(run$seconds),
    ratio = number(run$seconds / runs[[1]]$seconds, 2),
    `peak memory` = paste(number(run$megabytes), "MB")
  )
}))

# Half of 18,000 genes are in modules of 20, with a profile each.
show_table(lapply(c(20, 1000), function(conditions) {
  run <- in_new_process(conditions, run = function(conditions) {
    source("bench/scores.R", local = TRUE)
    set.seed(1)
    module <- c(rep(1:450, 20), 450 + 1:9000)
    profiles <- rbind(matrix(stats::rnorm(450 * conditions, sd = 3), 450), 0)
    scores <- profiles[pmin(module, 451), ] + stats::rnorm(18000 * conditions)
    fit <- timed(seeds = 1, function(seed) quietly(mixcom::mixcom(scores)))
    found <- mixcom::mixcom_memberships(fit$values[[1]])
    truth <- data.frame(node = paste0("r", 1:18000), module)
    refusal <- withr::with_options(
      list(mixcom.max_memory = 1e6), tryCatch(mixcom::mixcom(scores), error = conditionMessage)
    )
    estimate <- regmatches(refusal, regexpr("[0-9.]+ [MG]B", refusal))
    list(seconds = fit$seconds, f = pair_f(found, truth), estimate = estimate)
  })
  c(
    table = paste("18,000 x", number(conditions)), time = seconds(run$seconds),
    `pair F` = number(run$f, 2), `peak memory` = paste(number(run$megabytes), "MB"),
    estimate = run$estimate
  )
}))
