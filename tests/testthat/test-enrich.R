network <- mixcom_generate(n = 240, k = 3, seed = 1)
fit <- mixcom_fit(network, 3, seed = 1)
targets <- colnames(network$adjacency)
members <- mixcom_memberships(fit, format = "list")
sets <- withr::with_seed(1, c(
  lapply(members, function(nodes) c(sample(nodes, 25), sample(targets, 10), "stranger")),
  stats::setNames(lapply(1:12, function(size) sample(targets, size)), paste("5% {x}", 1:12))
))

enrich <- function(...) suppressMessages(mixcom_enrich(...))

test_that("counts and p-values are those of fisher.test, adjusted over every term", {
  result <- enrich(fit, sets, min_size = 1)
  universe <- intersect(targets, unlist(sets))
  for (module in 1:3) {
    inside <- universe %in% members[[module]]
    p <- vapply(sets, FUN.VALUE = 1, function(set) {
      stats::fisher.test(table(inside, universe %in% set), alternative = "greater")$p.value
    })
    hits <- lapply(sets, intersect, universe[inside])
    rows <- result[result$module == module, ]
    expect_setequal(rows$term, names(sets)[lengths(hits) > 0])
    expect_equal(rows$p_value, unname(p[rows$term]))
    expect_equal(rows$p_adjust, unname(stats::p.adjust(p, "BH")[rows$term]))
    expect_identical(rows$count, unname(lengths(hits)[rows$term]))
    expect_identical(
      lapply(strsplit(rows$genes, ", "), sort), unname(lapply(hits[rows$term], sort))
    )
    expect_true(all(rows$module_size == sum(inside) & rows$universe_size == length(universe)))
    expect_equal(rows$fold, rows$count / (sum(inside) * rows$term_size / length(universe)))
  }
  expect_lt(nrow(result), 3 * length(sets))
})

test_that("the side, universe and sizes can be chosen", {
  everything <- c(sets, list(all = network$nodes$node))
  universe_size <- function(...) unique(enrich(fit, everything, ...)$universe_size)
  expect_identical(universe_size(), 180L)
  expect_identical(universe_size(nodes = "all"), 240L)
  expect_identical(universe_size(universe = targets[1:50]), 50L)
  expect_identical(range(enrich(fit, sets, min_size = 7, max_size = 9)$term_size), c(7L, 9L))
  expect_identical(nrow(enrich(fit, sets, max_p = 0)), 0L)
  expect_message(mixcom_enrich(fit, sets), "in no set", class = "mixcom_message")
})

test_that("simplify drops a term that repeats a stronger one, and changes no p-value", {
  first <- intersect(members[[1]], targets)
  nested <- list(parent = first[1:30], child = first[1:20], cousin = first[25:50], all = targets)
  full <- enrich(fit, nested, max_size = 100, max_p = 0.05)
  thin <- enrich(fit, nested, max_size = 100, max_p = 0.05, simplify = TRUE)
  expect_identical(full$term, c("parent", "cousin", "child"))
  expect_identical(thin$term, c("parent", "cousin"))
  expect_identical(thin$p_adjust, full$p_adjust[1:2])
})

test_that("bad annotations are errors that say what to do", {
  expect_mixcom_error(enrich(fit, list(a = "stranger")), "None of the tested nodes")
  expect_mixcom_error(enrich(fit, data.frame(a = 1, b = 2)), "split(genes, terms)")
  expect_mixcom_error(enrich(fit, "org.Hs.eg.db"), "not its name")
  expect_mixcom_error(enrich(fit, sets, min_size = 500), "`min_size`")
  expect_mixcom_error(check_installed("no.such.db", "test", NULL), "install(\"no.such.db\")")
})

# A fit with a module for each of two sets of genes.
gene_fit <- function(first, second) {
  edges <- data.frame(from = rep(c("a", "b"), lengths(list(first, second))), to = c(first, second))
  mixcom_fit(edges, 2, seed = 1)
}

test_that("GO terms agree with limma::goana", {
  for (package in c("org.Hs.eg.db", "GO.db", "limma")) skip_if_not_installed(package)
  db <- org.Hs.eg.db::org.Hs.eg.db
  ids <- as.character(c(983:1033, 3550:3630, 6120:6160))
  result <- enrich(gene_fit(ids[1:100], ids[-(1:100)]), db, min_size = 1, max_size = Inf)
  ours <- result[result$module == 1, ]
  universe <- unique(unlist(strsplit(result$genes, ", ")))
  theirs <- limma::goana(intersect(ids[1:100], universe), universe = universe)
  theirs <- theirs[theirs$Ont == "BP" & theirs$DE > 0, ]
  expect_setequal(ours$term, rownames(theirs))
  expect_equal(
    unname(as.list(ours[c("description", "count", "term_size", "p_value")])),
    unname(as.list(theirs[ours$term, c("Term", "DE", "N", "P.DE")]))
  )
})

test_that("symbols are recognised, outdated ones rescued, and a gene counts once", {
  for (package in c("org.Hs.eg.db", "GO.db")) skip_if_not_installed(package)
  db <- org.Hs.eg.db::org.Hs.eg.db
  # P34CDC2 is an old symbol of CDK1, and p21 has been the name of several genes.
  fit <- gene_fit(c("CDK1", "P34CDC2", "CCNB1", "p21", "no such gene"), c("IL6", "IL2"))
  expect_message(result <- mixcom_enrich(fit, db, min_size = 1, ontology = "MF"), "2 did not map")
  mapping <- attr(result, "mapping")
  expect_identical(mapping$how[1:5], c("SYMBOL", "ALIAS", "SYMBOL", "ambiguous", "unknown"))
  expect_identical(mapping$gene[1:2], c("983", "983"))
  expect_identical(unique(result$module_size), 2L)
  expect_true("cytokine activity" %in% result$description[result$module == 2])
})
