# Expression data: the modules beside WGCNA's and Leiden's, the tests' error rates, and the scores.

source("bench/scores.R", local = TRUE)
source("bench/methods.R", local = TRUE)
source("tests/testthat/helper-profiles.R", local = TRUE)

names <- c("all", "bladder", "liver", "nci60", "eisen")
tables <- lapply(stats::setNames(paste0("expr_", names), names), read_expression)
human <- human_terms()

finders <- list(
  `mixcom(), matrix` = function(x, seed) {
    mixcom_memberships(quietly(mixcom(x, evidence = "profiles", seed = seed, threads = 1)))
  },
  Leiden = function(x, seed) {
    network <- mixcom_network(nearest_genes(stats::cor(t(x))), directed = FALSE)
    withr::with_seed(seed, methods$Leiden(network, seed))
  },
  WGCNA = function(x, seed) {
    modules <- stats::setNames(wgcna_modules(x), rownames(x))
    as_table(modules[modules > 0])
  }
)
scores <- parallel::mclapply(names, mc.cores = 2, mc.preschedule = FALSE, function(name) {
  x <- tables[[name]]
  has <- term_matrix(if (name == "eisen") read_truth("yeast_goslim") else human, rownames(x))
  thinned <- x[, withr::with_seed(1, sample(ncol(x))) > ncol(x) / 20]
  sapply(finders, function(find) {
    found <- Map(find, list(x, thinned), 1:2)
    largest <- max(table(found[[1]]$module), table(found[[2]]$module)) / nrow(x)
    c(mean(sapply(found, function_auc, has)), agreement(found[[1]], found[[2]]), largest)
  })
})
cat("\nFunction AUC / agreement without a twentieth of the samples / largest module's share\n")
show_scores(stats::setNames(scores, names), 3)

rates <- parallel::mclapply(names, mc.cores = 2, mc.preschedule = FALSE, function(name) {
  x <- tables[[name]]
  fit <- quietly(mixcom(x, evidence = "profiles", seed = 1, threads = 1))
  withr::local_seed(1)
  split_p <- function(share) {
    is_first <- sample(ncol(x)) <= share * ncol(x)
    quietly(mixcom_contrast(fit, list(x[, is_first], x[, !is_first]), permutations = 199))$p_change
  }
  traits <- data.frame(matrix(stats::rnorm(100 * ncol(x)), ncol(x)))
  traits[51:100] <- lapply(traits[51:100], `>`, 0.5)
  ours <- mixcom_scores(fit, x)
  theirs <- sapply(mixcom_memberships(fit, format = "list"), function(genes) {
    WGCNA::moduleEigengenes(t(x[genes, ]), rep(1, length(genes)))$eigengenes[[1]]
  })
  lineage <- if (name == "all") read_text_table("expr_all.samples.tsv")$lineage == "T"
  separation <- function(score) abs(area_under_curve(score[lineage], score[!lineage]) - 0.5) + 0.5
  c(
    data = name, halves = number(mean(replicate(20, split_p(1 / 2)) < 0.05), 3),
    `3 to 1` = number(mean(replicate(20, split_p(1 / 4)) < 0.05), 3),
    `random traits` = number(mean(quietly(mixcom_traits(fit, x, traits))$p_value < 0.05), 3),
    `least r with WGCNA` = number(min(diag(stats::cor(ours, theirs))), 3),
    `B against T` = if (name == "all") number(max(apply(ours, 2, separation)), 3) else ""
  )
})
cat("\nThe share of p-values under 0.05 where nothing differs, and the scores\n")
show_table(rates)

fit <- quietly(mixcom(planted_profiles(4, 15, 80, others = 60), seed = 1))
lost <- mixcom_memberships(fit, format = "list")[[1]]
p_lost <- sapply(1:100, function(seed) {
  groups <- lapply(seed + c(1, 1001), function(own) planted_profiles(4, 15, 40, 0.5, 60, own))
  groups[[2]][lost, ] <- withr::with_seed(seed, t(apply(groups[[2]][lost, ], 1, sample)))
  quietly(mixcom_contrast(fit, groups, permutations = 199, seed = seed))$p_change[1]
})
placed <- sapply(1:5, function(seed) {
  fits <- lapply(profile_noises(1000, seed), function(x) quietly(mixcom(x, evidence = "profiles")))
  sapply(fits, placed_share)
})
show_table(list(c(
  `lost module found` = number(mean(p_lost < 0.05), 2),
  `noise placed, mean` = number(mean(placed), 3), `at most` = number(max(placed), 3)
)))
