# Two cliques of six, and perhaps nodes without links.
cliques <- function(lone = character()) {
  nodes <- c(paste0("a", 1:6), paste0("b", 1:6), lone)
  a <- matrix(0, length(nodes), length(nodes), dimnames = list(nodes, nodes))
  a[1:12, 1:12] <- kronecker(diag(2), 1 - diag(6))
  mixcom_fit(a, 2, seed = 1)
}
left <- paste0("a", 1:6)
halves <- list(left = left, right = paste0("b", 1:6))

test_that("a given universe is final, and sets that cover too little name that remedy", {
  fit <- cliques()
  expect_warning(
    suppressMessages(mixcom_enrich(fit, halves[1])), "universe = fit",
    class = "mixcom_warning_universe"
  )
  result <- expect_silent(mixcom_enrich(fit, halves[1], universe = fit$network$nodes$node))
  expect_equal(result$p_value, 1 / choose(12, 6))
  expect_mixcom_error(mixcom_enrich(fit, halves, universe = "x"), "has none of the tested nodes")
  expect_mixcom_error(mixcom_enrich(fit, halves, universe = character()), "has none")
})

test_that("nodes without links are not in the universe, unless it is given", {
  lone <- paste0("z", 1:50)
  fit <- cliques(lone)
  sets <- list(some = c("a1", "a2", "a3", "b1", "b2", "b3"), all = fit$network$nodes$node)
  expect_identical(unique(mixcom_enrich(fit, sets)$universe_size), 12L)
  expect_gt(min(mixcom_enrich(fit, sets)$p_value), 0.5)
  expect_identical(unique(mixcom_enrich(fit, sets, universe = sets$all)$universe_size), 62L)
})

test_that("sets may be a GMT file, a table in either order, or a collection", {
  fit <- cliques()
  expected <- mixcom_enrich(fit, halves)
  lines <- paste(names(halves), "na", vapply(halves, paste, "", collapse = "\t"), sep = "\t")
  table <- data.frame(gene = unlist(halves), term = rep(names(halves), each = 6))
  for (form in list(local_text(lines, ".gmt.gz", "\r\n"), table, table[2:1], as.matrix(table))) {
    expect_identical(mixcom_enrich(fit, form), expected)
  }
  described <- mixcom_enrich(fit, local_text(sub("\tna", "\tThe 5% {half}", lines), ".gmt"))
  expect_identical(unique(described$description), "The 5% {half}")
  expect_mixcom_error(mixcom_enrich(fit, local_text("left,na,a1", ".gmt")), "Line 1 has no tab")
  expect_mixcom_error(mixcom_enrich(fit, "absent.gmt"), "no file")
  skip_if_not_installed("GSEABase")
  sets <- lapply(names(halves), function(name) GSEABase::GeneSet(halves[[name]], setName = name))
  expect_identical(mixcom_enrich(fit, GSEABase::GeneSetCollection(sets)), expected)
})

test_that("ids match as databases write them, and an exact match comes first", {
  written <- c(
    "9606.ENSP00000269305", "uniprotkb:P04637-2", "ENSG00000141510.17", "sp|Q9Y6K9|NEMO_HUMAN",
    "entrez gene/locuslink:7157", "NM_000546.6", "at1g01010.1", "Trp53"
  )
  bare <- c(
    "ENSP00000269305", "P04637", "ENSG00000141510", "Q9Y6K9", "7157", "NM_000546", "AT1G01010",
    "TRP53"
  )
  expect_identical(match_ids(written, bare), 1:8)
  expect_identical(match_ids(bare, written), 1:8)
  expect_identical(match_ids(c("abc", "Abc", "NKX2-1"), c("ABC", "abc", "NKX2")), c(2L, NA, NA))
  fit <- cliques()
  expect_message(
    result <- mixcom_enrich(fit, list(left = toupper(left)), universe = toupper(unlist(halves))),
    "Matched 6 nodes"
  )
  expect_equal(result$p_value, 1 / choose(12, 6))
})

test_that("the test that allows for degree is the exact Mantel-Haenszel test", {
  withr::local_seed(1)
  degree <- rep(c(1, 3, 9), c(150, 100, 50))
  genes <- paste0("g", seq_along(degree))
  edges <- data.frame(
    from = unlist(lapply(degree, sample, x = letters[1:12])), to = rep(genes, degree)
  )
  fit <- mixcom_fit(edges, 4, seed = 1)
  sets <- list(popular = sample(genes, 60, prob = degree^2), any = sample(genes, 40))
  enrich <- function(...) mixcom_enrich(fit, sets, universe = genes, ...)
  result <- enrich(test = "degree")
  members <- mixcom_memberships(fit, format = "list")
  expected <- mapply(result$module, result$term, FUN = function(module, term) {
    counts <- table(genes %in% members[[module]], genes %in% sets[[term]], degree)
    stats::mantelhaen.test(counts, alternative = "greater", exact = TRUE)$p.value
  })
  expect_equal(result$p_value, expected)
  expect_gt(min(result$p_adjust), 0.01)
  expect_lt(min(enrich()$p_adjust), 1e-6)
  expect_equal(enrich(adjust_over = "all")$p_adjust, stats::p.adjust(enrich()$p_value, "BH"))
})
