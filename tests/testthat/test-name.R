network <- mixcom_generate(n = 300, k = 3, seed = 1)
fit <- mixcom(network, seed = 1)
modules <- mixcom_memberships(fit, format = "list")

test_that("a module is labelled by its two leading nodes, or once enriched by its leading term", {
  members <- mixcom_memberships(fit)
  leading <- function(x) toString(x$node[order(-x$links)][1:2])
  leaders <- vapply(split(members, members$module), leading, "")
  expect_identical(summary(fit)$modules$label, unname(leaders))
  expect_null(members$label)

  sets <- list(Ribosome = modules[[3]], Both = c(modules[[1]], modules[[2]]))
  named <- mixcom_name(fit, mixcom_enrich(fit, sets))
  expect_identical(named$labels, c(sprintf("Both (%s)", sub(",.*", "", leaders[1:2])), "Ribosome"))
  expect_output(print(named), "label.*Ribosome")
  partly <- mixcom_name(fit, mixcom_enrich(fit, sets[1], universe = network$nodes$node))
  expect_identical(partly$labels, c(unname(leaders[1:2]), "Ribosome"))
})

test_that("a named fit has its labels in tables, files and plots, as text", {
  labels <- c("=SUM(A1)", "<b> & {x} 5%", "caf\u00e9")
  named <- mixcom_name(fit, labels)
  members <- mixcom_memberships(named)
  expect_identical(members$label, labels[members$module])
  written <- function(extension) {
    path <- withr::local_tempfile(fileext = extension)
    readLines(suppressMessages(mixcom_write(named, path)), encoding = "UTF-8")
  }
  expect_match(written(".csv"), ",'=SUM\\(A1\\)$", all = FALSE)
  expect_identical(vapply(strsplit(written(".gmt"), "\t"), `[`, "", 2), labels)
  expect_match(written(".graphml"), "&lt;b&gt; &amp; {x} 5%", fixed = TRUE, all = FALSE)
  expect_identical(autoplot(named, module = 2)$labels$title, "Module 2: <b> & {x} 5%")
  expect_identical(mixcom_name(named, c("2" = "New"))$labels, replace(labels, 2, "New"))
  expect_identical(mixcom_name(fit, c("a", "a", "a"))$labels, c("a", "a (2)", "a (3)"))
  expect_mixcom_error(mixcom_name(fit, "one"), "each of 3 modules")
  expect_mixcom_error(mixcom_name(fit, c("4" = "x")), "named by their numbers")
  expect_mixcom_error(mixcom_name(fit, data.frame(module = 1)), "mixcom_enrich")
})

test_that("long terms never share a shortened label", {
  stem <- "positive regulation of transcription from RNA polymerase "
  terms <- paste0(stem, c("II promoter in response to stress", "II promoter in mitosis", "III"))
  plot <- autoplot(mixcom_enrich(fit, stats::setNames(modules, terms)))
  shown <- ggplot2::layer_scales(plot)$y$get_labels()
  expect_true(all(mapply(grepl, c("III", "mitosis", "response"), shown)))

  for (seed in 1:30) {
    words <- withr::with_seed(seed, matrix(sample(c("a", "bb", "regulation"), 480, TRUE), 40))
    labels <- unique(apply(words, 1, paste, collapse = " "))
    short <- shorten(c(labels, labels[1]), 20)
    expect_identical(which(duplicated(short)), length(short))
    expect_lte(max(nchar(short)), 25)
  }
})

many <- mixcom(igraph::make_full_graph(14) * 25, seed = 1)
own <- mixcom_memberships(many, format = "list")
named_by <- function(sets) {
  everyone <- many$network$nodes$node
  mixcom_name(many, quietly(mixcom_enrich(many, sets, universe = everyone, min_size = 3)))
}

test_that("a name describes most of its module, or says how much it does", {
  sets <- list(
    MRX = own[[1]][1:3], sorbitol = own[[2]][1:6],
    cascade = c(own[[2]][1:9], sapply(own[3:25], `[`, 1:2))
  )
  named <- named_by(sets)
  expect_identical(named$labels[1:2], c("MRX (3 of 14)", "cascade"))
  expect_identical(shorten("a very long name of a term (3 of 14)", 12), "a very lo... (3 of 14)")
})

test_that("random sets seldom name any module", {
  is_named <- vapply(1:60, FUN.VALUE = TRUE, function(seed) {
    sets <- withr::with_seed(seed, replicate(40, sample(unlist(own), 40), FALSE))
    nrow(named_by(stats::setNames(sets, 1:40))$terms) > 0
  })
  expect_lte(mean(is_named), 0.05)
})

test_that("another fit's enrichment is refused", {
  other <- mixcom(igraph::make_full_graph(10) * 35, seed = 1)
  terms <- mixcom_enrich(many, own)
  expect_mixcom_error(mixcom_name(other, terms), "for this fit")
  expect_identical(mixcom_name(many, subset(terms, count > 1))$labels, names(own))
})
