network <- mixcom_benchmark("gn", mu = 0.1, seed = 1)
plain <- mixcom(network, seed = 1)
main <- mixcom_memberships(plain, overlap = FALSE)
genes <- data.frame(
  id = main$node, symbol = paste0("=<%s{", seq_along(main$node)),
  change = withr::with_seed(1, stats::rnorm(128) + 2 * (main$module == 1) - 2 * (main$module == 2)),
  kind = factor(ifelse(main$module == 3, "a", "b"))
)
fit <- mixcom_annotate(plain, genes[128:1, ], "symbol")

test_that("labels are shown, and ids stay in the results", {
  members <- mixcom_memberships(fit)
  expect_identical(members[names(main)], mixcom_memberships(plain))
  expect_identical(members$node_label, genes$symbol[match(members$node, genes$id)])
  expect_output(print(fit), "=<%s{", fixed = TRUE)
  for (type in c("network", "module", "matrix", "memberships", "tree", "map")) {
    path <- withr::local_tempfile(fileext = ".pdf")
    withr::with_pdf(path, plot(fit, type, module = 1), compress = FALSE, useKerning = FALSE)
    expect_true(any(grepl("=<%s{", readLines(path, warn = FALSE), fixed = TRUE, useBytes = TRUE)))
  }
  table <- utils::read.csv(mixcom_write(fit, withr::local_tempfile(fileext = ".csv")))
  expect_identical(table$node_label, paste0("'", members$node_label))
  expect_equal(table$change, genes$change[match(members$node, genes$id)])
})

test_that("the data stay with a network through its fit and its levels", {
  annotated <- mixcom_annotate(network, genes, "symbol")
  expect_identical(mixcom(annotated, seed = 1), fit)
  expect_identical(mixcom_fit(annotated, 4, weights = NA)$network$node_data, genes[-1])
  expect_identical(mixcom_coarsen(fit, 2)$network, fit$network)
  again <- mixcom_annotate(fit, data.frame(genes$id, change = 1, more = 2))$network
  expect_named(again$node_data, c("symbol", "kind", "change", "more"))
  expect_identical(again$node_label, "symbol")
})

test_that("ids that do not match are reported, and a bad table is refused", {
  odd <- rbind(genes[-1, 1:2], data.frame(id = c("nobody", genes$id[2]), symbol = "x"))
  said <- capture_messages(partly <- mixcom_annotate(plain, odd, "symbol"))
  expect_match(said[1], "Not in the network: 1 id: nobody")
  expect_match(said[2], paste("Not in the table: 1 id:", genes$id[1]))
  expect_match(said[3], "first row is used")
  expect_identical(tidy(partly, overlap = FALSE)$node_label[1:2], c(genes$id[1], genes$symbol[2]))
  expect_mixcom_error(mixcom_annotate(plain, data.frame("x", 1)), "none of the nodes")
  expect_mixcom_error(mixcom_annotate(plain, genes[1]), "at least one more column")
  expect_mixcom_error(mixcom_annotate(plain, genes, "name"), "symbol")
  expect_mixcom_error(autoplot(plain, colour = "change"), "mixcom_annotate")
})

test_that("a graph's own attributes come in and go out again", {
  graph <- igraph::graph_from_adjacency_matrix(network$adjacency, "undirected")
  own <- list(label = genes$symbol, change = genes$change, module = rep(7, 128), flag = 1:128 > 9)
  igraph::vertex_attr(graph) <- c(igraph::vertex_attr(graph), own)
  found <- mixcom(graph, seed = 1)
  back <- igraph::vertex_attr(as.igraph(found))
  expect_identical(unname(back[c("label", "change", "module.1", "flag")]), unname(own))
  expect_identical(mixcom_network(as.igraph(plain))$node_data, NULL)
  path <- mixcom_write(found, withr::local_tempfile(fileext = ".graphml"))
  expect_identical(igraph::V(igraph::read_graph(path, "graphml"))$label, genes$symbol)
})

test_that("a column colours the nodes", {
  for (type in c("network", "module", "map")) {
    plot <- autoplot(fit, type, module = c(1, 3), colour = "kind")
    points <- Filter(function(x) "shape" %in% names(x), ggplot2::ggplot_build(plot)$data)
    expect_identical(sort(unname(table(points[[1]]$fill)))[[1]], 32L)
  }
  expect_warning(autoplot(fit, "matrix", colour = "change"), "`colour` is ignored")
})

test_that("numbers are tested as Wilcoxon's test does, in every form", {
  found <- mixcom_enrich(fit, "change")
  expected <- vapply(1:4, FUN.VALUE = 0, function(module) {
    is_in <- genes$id %in% mixcom_memberships(fit, format = "list")[[module]]
    stats::wilcox.test(genes$change[is_in], genes$change[!is_in], exact = FALSE)$p.value
  })
  expect_equal(found$p_value, expected)
  expect_equal(found$p_adjust, stats::p.adjust(expected, "BH"))
  expect_identical(found$term[1:2], c("high change", "low change"))
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(genes[c("id", "change")], path, row.names = FALSE)
  for (form in list(stats::setNames(genes$change, genes$id), genes[c(3, 1)], path)) {
    expect_equal(mixcom_enrich(fit, form)$p_value, expected)
  }
  expect_s3_class(autoplot(found), "ggplot")
  expect_mixcom_error(mixcom_enrich(fit, c(nobody = 1.5)), "two different numbers")
})

test_that("tables may be files", {
  path <- withr::local_tempfile(fileext = ".tsv")
  utils::write.table(genes[c("id", "kind")], path, sep = "\t", row.names = FALSE, quote = FALSE)
  expect_identical(mixcom_enrich(fit, path), mixcom_enrich(fit, genes[c("id", "kind")]))
  utils::write.csv(genes[1:3], path, row.names = FALSE)
  expect_equal(mixcom_annotate(plain, path)$network$node_data, genes[2:3])
  lines <- c("id;a;b", "x;1,5;1", "y;\u22122;#DIV/0!", "z;n/a;3")
  expect_message(read <- mixcom_annotate(edge_list("x y", "y z"), local_text(lines)), "#DIV/0!")
  expect_identical(read$node_data$a, c(1.5, -2, NA))
  expect_mixcom_error(mixcom_annotate(plain, local_text(c("a,b", "1,2,3"))), "Line 2 has more")
})
