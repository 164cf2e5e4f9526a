graph <- withr::with_seed(1, igraph::sample_sbm(200, 0.01 + diag(0.35, 10), rep(20, 10)))
graph <- igraph::set_vertex_attr(graph, "name", value = paste0("v", 1:200))
graph <- igraph::add_edges(
  igraph::add_vertices(graph, 3, name = c("x", "y", "lone")), c(201, 1, 201, 202)
)
fit <- mixcom(graph, seed = 1)
group <- function(at) paste0("v", 20 * (at - 1) + 1:20)

test_that("three members find the rest of their group, in every kind of fit", {
  fits <- list(
    fit, mixcom(graph, model = "soft", runs = 2, seed = 1), mixcom_fit(graph, 10, seed = 1),
    mixcom_coarsen(fit, 5)
  )
  for (one in fits) {
    found <- mixcom_candidates(one, group(3)[1:3], n = 17)
    expect_gte(sum(found$node %in% group(3)), 15)
    expect_identical(found$score, sort(found$score / found$score[1], decreasing = TRUE))
  }
  screen <- planted_screen()
  own <- screen$truth$node[screen$truth$module == 1]
  expect_setequal(mixcom_candidates(fit_scores(screen$scores), own[1:3], n = 5)$node, own[-(1:3)])
  women <- mixcom_candidates(mixcom_fit(southern_women, 2, seed = 1), "Evelyn Jefferson")
  expect_setequal(women$node, setdiff(rownames(southern_women), "Evelyn Jefferson"))
})

test_that("the scores are those of the walk, in plain R", {
  a <- as.matrix(igraph::as_adjacency_matrix(graph))
  d <- pmax(rowSums(a), 1e-300)
  links <- as.matrix(fit$links)
  given <- c(1, 2, 45)
  step <- t(a / d)
  through <- links %*% (t(links / d) / colSums(links))
  near <- (0.3 * step + step %*% step + 0.3 * through)[, given]
  members <- as.matrix(fit$members)
  shared <- members %*% (colSums(members[given, ]) / sqrt(colSums(members)))
  expected <- (rowSums(sqrt(near))^2 / d^0.4 * c(shared + 0.1))[-given]
  found <- mixcom_candidates(fit, paste0("v", given))
  expect_equal(found$score, unname(expected[found$node] / max(expected)))
  expect_identical(nrow(found), sum(expected > 0))
})

test_that("nodes in no module have candidates, and any form of a name is found or reported", {
  expect_setequal(mixcom_candidates(fit, "y")$node[1:2], c("x", "v1"))
  expect_message(none <- mixcom_candidates(fit, "lone"), "no candidate")
  expect_identical(nrow(none), 0L)
  named <- quietly(mixcom_annotate(fit, data.frame(id = "v1", symbol = "Kras"), "symbol"))
  expect_message(found <- mixcom_candidates(named, c("KRAS", "V2", "{nobody}")), "1 of 3.*nobody")
  expect_identical(found[1:3], mixcom_candidates(fit, c("v1", "v2")))
  expect_mixcom_error(mixcom_candidates(fit, "nobody"), "none of the network's nodes")
  expect_mixcom_error(mixcom_candidates(fit), "`nodes` must be")
})

test_that("fixed nodes are listed in their named modules, which others join, in both models", {
  fixed <- list(`first%` = c(group(1)[1:3], "v200"), second = toupper(group(2)[1:2]))
  for (model in c("robust", "soft")) {
    free <- mixcom(graph, model = model, runs = 4, seed = 1)
    pinned <- mixcom(graph, model = model, runs = 4, fixed = fixed, seed = 1)
    members <- mixcom_memberships(pinned)
    sets <- split(members$node, members$label)
    expect_true(all(c(group(1)[1:3], "v200") %in% sets$`first%`))
    expect_gte(sum(group(2) %in% sets$second), 18)
    main <- mixcom_memberships(pinned, overlap = FALSE)
    expect_identical(main$label[main$node == "v200"], "first%")
    expect_gt(fit_agreement(pinned, free), 0.95)
  }
  terms <- quietly(mixcom_enrich(pinned, stats::setNames(lapply(1:10, group), letters[1:10])))
  expect_true(all(c("first%", "second", "c") %in% mixcom_name(pinned, terms)$labels))
})

test_that("nodes with nothing in common are kept together with a warning, and the fit is usable", {
  apart <- list(apart = c("v1", "v50", "v150", "lone"))
  noise <- withr::with_seed(1, igraph::sample_gnm(203, 600))
  noise <- igraph::set_vertex_attr(noise, "name", value = names(igraph::V(graph)))
  calls <- list(
    list(graph), list(graph, 10), list(graph, runs = 1), list(graph, model = "soft", runs = 2),
    list(noise)
  )
  for (call in calls) {
    expect_warning(
      odd <- do.call(mixcom, c(call, list(fixed = apart, seed = 1))), "no module in common"
    )
    expect_true(
      all(apart$apart %in% mixcom_memberships(odd, format = "list")[[odd$fixed$module[1]]])
    )
    expect_output(print(odd, n = 20), "modules? in")
    expect_false(anyNA(predict(odd, n = 3)$expected))
    expect_s3_class(autoplot(odd, module = "apart"), "ggplot")
    expect_true(file.exists(quietly(mixcom_write(odd, withr::local_tempfile(fileext = ".html")))))
  }
})

test_that("a bad `fixed` gets an error that says why", {
  expect_mixcom_error(mixcom(graph, fixed = group(1)), "named list")
  expect_mixcom_error(mixcom(graph, fixed = list(a = "nobody")), "`fixed$a` has none")
  expect_mixcom_error(mixcom(graph, 1, fixed = list(a = "v1", b = "v50")), "`k` is 1")
  expect_mixcom_error(mixcom_fit(graph, 2, fixed = list(a = "v1")), "`fixed` is an option")
  expect_mixcom_error(fit_scores(planted_screen()$scores, fixed = list(a = "g1")), "A screen")
})

test_that("one list is tested as Fisher would, and a random one seldom has a module", {
  genes <- c(group(4)[1:8], "V1", "v199")
  found <- mixcom_enrich(fit, genes)
  sets <- mixcom_memberships(fit, format = "list")
  p <- vapply(sets, FUN.VALUE = 0, function(set) {
    stats::phyper(sum(tolower(genes) %in% set) - 1, length(set), 202 - length(set), 10, FALSE)
  })
  expect_equal(found$p_adjust, unname(stats::p.adjust(p, "BH")[found$module]))
  lists <- withr::with_seed(1, replicate(100, paste0("v", sample(200, 30)), FALSE))
  least <- vapply(lists, function(x) min(mixcom_enrich(fit, x)$p_adjust), 0)
  expect_lte(mean(least < 0.05), 0.07)
  chance <- Find(function(x) min(mixcom_enrich(fit, x)$p_value) < 0.05, lists[least > 0.05])
  expect_warning(
    mixcom_enrich(fit, list(mine = chance), universe = unlist(sets)),
    class = "mixcom_warning_adjust"
  )
})

test_that("a broad term does not name a module, and the plot leads with the term that does", {
  sets <- list(broad = c(group(1)[-1], paste0("v", 21:135)), narrow = group(1)[1:4])
  terms <- quietly(mixcom_enrich(fit, sets, universe = paste0("v", 1:200), min_size = 3))
  module <- terms$module[terms$term == "narrow"][1]
  expect_match(mixcom_name(fit, terms, max_p = 0.5)$labels[module], "^narrow")
  expect_lt(terms$fold[terms$term == "broad" & terms$module == module], 1.5)
  broad <- terms[terms$term == "broad" & terms$module == module, ]
  expect_identical(mixcom_name(fit, broad, max_p = 1)$labels, mixcom_name(fit)$labels)
  expect_identical(
    as.character(autoplot(terms[terms$module == module, ], n = 1)$data$term), "narrow"
  )
})

test_that("each module is followed into another answer", {
  x <- data.frame(node = letters[1:7], module = c(1, 1, 1, 2, 2, 3, 3))
  y <- data.frame(node = letters[c(1:7, 1)], module = c("p", "p", "q", "q", "q", NA, NA, "r"))
  expected <- data.frame(module = 1:3, match = c("p", "q", NA), jaccard = c(2 / 3, 2 / 3, 0))
  expect_equal(quietly(mixcom_compare(x, y, by = "module")), expected)
  expect_identical(mixcom_compare(fit, fit, by = "module")$match, seq_len(fit$k))
})

regulons <- withr::with_seed(1, {
  edges <- expand.grid(from = paste0("TF", 1:6), to = paste0("g", 1:90), stringsAsFactors = FALSE)
  edges <- edges[(seq_len(540) - 1) %% 3 == (seq_len(540) - 1) %/% 180 & stats::runif(540) < 0.8, ]
  mixcom(rbind(edges, c("TF1", "TF4")), 3, seed = 1)
})

test_that("drivers are the rows with most targets, and their dots lie along the diagonal", {
  modules <- summary(regulons)$modules
  drivers <- lapply(strsplit(modules$drivers, ", "), sort)
  expect_setequal(drivers, lapply(1:3, function(at) paste0("TF", at + c(0, 3))))
  expect_false(any(grepl("TF", modules$targets)))
  expect_output(print(regulons), "TF., TF. -> g")
  dots <- autoplot(regulons, "drivers")$data
  expect_identical(dots$module[order(dots$x)], rep(1:3, each = 2))
  links <- mixcom_links(regulons)
  expect_equal(sum(dots$targets), sum(!is.na(links$module)))
  expect_mixcom_error(autoplot(fit, "drivers"), "Only a bipartite")
})

test_that("a node is drawn with its partners, and `nodes` are drawn as bars", {
  ring <- autoplot(fit, node = "V1")$data
  expect_setequal(ring$name, names(igraph::neighbors(graph, "v1")))
  plot <- autoplot(regulons, node = "TF1", n = 5)
  expect_match(plot$labels$caption, "^[56] of")
  expect_s3_class(ggplot2::ggplot_build(plot)$plot, "ggplot")
  expect_identical(
    autoplot(fit, nodes = "v1")$data, autoplot(fit, "memberships", nodes = "v1")$data
  )
  expect_warning(autoplot(fit, "matrix", nodes = "v1"), "`nodes` is ignored")
  expect_mixcom_error(autoplot(fit, node = "lone"), "has no link")
})
