# Small files in the layouts that databases and other programs write. Their labels are made up.

kind <- function(name) test_path("fixtures", "files", name)
read_kind <- function(name, ...) mixcom_read(kind(name), ..., quiet = TRUE)

test_that("each kind of file gives its network, with no options and no warning", {
  for (package in c("xml2", "jsonlite")) skip_if_not_installed(package)
  right <- utils::read.table(header = TRUE, text = "
    file                  nodes links total type       directed
    index_column.csv          6     6     6 bipartite      TRUE
    row_names.csv             6     6     6 bipartite      TRUE
    screen_scores.tsv         8     8     8 bipartite      TRUE
    edge_table.csv            6     6     6 bipartite      TRUE
    typed_undirected.csv      4     4     7 unipartite    FALSE
    out.toy_bip               6     5     5 bipartite      TRUE
    two_modes.graphml         4     3     3 bipartite     FALSE
    emptyedges.net            3     2     2 mixture        TRUE
    both_ways.txt             3     2     2 unipartite    FALSE
    long_counts.csv           4     2     4 bipartite      TRUE
    value.gml                 3     2     7 unipartite    FALSE
    dict_weights.edgelist     3     3    12 mixture        TRUE
    lists.lgl                 4     4    10 unipartite    FALSE
    unnamed_matrix.csv        4     4     4 unipartite    FALSE
    counts                    6     4    15 bipartite      TRUE
    counts/matrix.mtx         6     4    15 bipartite      TRUE
    interactors.mitab         3     2     2 unipartite    FALSE
    dup.sif                   3     2     3 mixture        TRUE
    blank_line.net            3     2     2 unipartite    FALSE
    extra_fields.net          3     2     2 unipartite    FALSE
    one_percent.mtx           3     2     2 unipartite    FALSE
    tree.cdt                  6     5     8 bipartite      TRUE
    toy.gexf                  2     1     1 unipartite    FALSE
    toy.cyjs                  2     1     1 bipartite      TRUE
  ")
  for (row in split(right, right$file)) {
    network <- expect_silent(read_kind(row$file))
    total <- sum(network$adjacency) / (1 + (network$type == "unipartite" && !network$directed))
    found <- list(row$file, nrow(network$nodes), count_links(network), total, network$type)
    expect_equal(c(found, network$directed), unname(as.list(row)))
  }
  expect_identical(rownames(read_kind("screen_scores.tsv")$adjacency), c("ax1-m", "ax2-m"))
  expect_identical(rownames(read_kind("counts")$adjacency), c("ax", "by", "cz"))
  expect_identical(rownames(read_kind("tree.cdt")$adjacency), c("ax", "by", "cz"))
})

test_that("no link is lost in silence", {
  expect_mixcom_error(read_kind("nested.graphml"), "nested graphs")
  hyper <- sub("<edge ", "<hyperedge/><edge ", readLines(kind("two_modes.graphml")))
  expect_mixcom_error(read_lines(hyper), "hyperedges")
  expect_mixcom_error(read_kind("pat3.mtx"), "an entry has 2 fields")
  expect_message(network <- mixcom_read(kind("some_weights.gml")), "without a weight")
  expect_identical(network$nodes$node, c("a&b", "caf\u00e9", "c"))
  expect_identical(count_links(network), 3L)
})

test_that("a data frame gives the network of its file", {
  for (name in c("target_first.csv", "row_names.csv", "long_counts.csv", "index_column.csv",
                 "edge_table.csv", "typed_undirected.csv")) {
    expect_identical(quietly(mixcom_network(utils::read.csv(kind(name)))), read_kind(name))
  }
  for (name in c("middle_column.tsv", "screen_scores.tsv", "interactors.mitab")) {
    expect_message(network <- mixcom_network(utils::read.delim(kind(name))), "Links go from")
    expect_identical(network, read_kind(name))
  }
  expect_setequal(read_kind("middle_column.tsv")$nodes$node, c("ax", "by", "cz", "dw"))
  expect_identical(rownames(read_kind("target_first.csv")$adjacency), "ax")
})

test_that("one set against the whole network has the p-value of its one way in 924", {
  fit <- mixcom_fit(read_kind("two_cliques.csv", directed = FALSE), 2, seed = 1)
  left <- local_text(readLines(kind("sets.gmt"))[1], ".gmt")
  expect_equal(mixcom_enrich(fit, left, universe = fit$network$nodes$node)$p_value, 1 / 924)
})

test_that("one line without a tab among a GMT file's sets is refused", {
  path <- local_text(c(readLines(kind("sets.gmt")), "third na c1 c2"), ".gmt")
  expect_mixcom_error(read_gmt(path, NULL), "Line 3 has no tab")
})

test_that("every remedy works on the file that caused it", {
  graph <- igraph::graph_from_data_frame(utils::read.csv(kind("signed.csv")))
  signed <- withr::local_tempfile(fileext = ".graphml")
  igraph::write_graph(graph, signed, "graphml")
  files <- list(
    kind("signed.csv"), kind("signed.mtx"), signed, local_text(c(",a,b,c", "x,1,-2,0", "y,0,1,1")),
    local_text(c("site,ant,bee", "north,0,4", "south,2,1")),
    local_text(c("gene,about,s1,s2,s3", "x,first,1,4,2", "y,second,3,2,2")),
    local_text(c("from\tto\tweight", "a\tb\t1,250")), local_text(c("from,to", "a,\"b", "c,d\"")),
    local_text(c("plant,visitor", "a,b", "a,c")), local_text(c("from,to", "a,b", "#c,d")),
    local_text(c("from,to", "a,b", "b,a"))
  )
  for (path in files) {
    said <- conditionMessage(rlang::catch_cnd(mixcom_read(path)))
    if (!grepl(" = ", said)) said <- rlang::catch_cnd(mixcom_read(path), "warning")$message
    said <- gsub("\\s+", " ", said)
    remedies <- gsub("`", "", regmatches(said, gregexpr("`\\w+ = [^`]+`", said))[[1]])
    expect_gt(length(remedies), 0)
    for (remedy in remedies) {
      options <- eval(str2lang(sprintf("list(%s, quiet = TRUE)", remedy)))
      expect_gt(count_links(quietly(do.call(mixcom_read, c(path, options)))), 0)
    }
  }
})

test_that("a matrix with text beside it, or its labels not first, is the same or is refused", {
  for (width in c(3, 30)) {
    values <- withr::with_seed(1, matrix(1 + stats::rpois(8 * width, 3), 8))
    dimnames(values) <- list(paste0("g", 1:8), paste0("s", seq_len(width)))
    text <- data.frame(gene = rownames(values), about = c("kinase", "channel"))
    tables <- list(cbind(text, values), cbind(values, text[1]), cbind(text[1], values, text[2]))
    for (table in tables) {
      path <- withr::local_tempfile()
      utils::write.csv(table, path, row.names = FALSE)
      read <- tryCatch(mixcom_read(path, quiet = TRUE), mixcom_error = function(error) NULL)
      if (!is.null(read)) expect_identical(read, mixcom_network(values))
      expect_reads_as(path, mixcom_network(values), format = "matrix")
      expect_mixcom_error(mixcom_network(table), "looks like a table of numbers")
    }
  }
})

test_that("a confidence stays out of the adjacency matrix, and mixcom() uses it", {
  edges <- data.frame(t(utils::combn(paste0("p", 1:24), 2)))
  group <- function(x) as.integer(sub("p", "", x)) %% 3
  score <- ifelse(group(edges[[1]]) == group(edges[[2]]), 950, 150)
  lines <- c("protein1 protein2 combined_score", paste(unlist(edges), unlist(rev(edges)), score))
  network <- read_lines(lines)
  expect_true(all(network$adjacency@x == 1))
  expect_output(print(network), "confidences from 0.15 to 0.95")
  fit <- quietly(mixcom(network, seed = 1))
  expect_identical(
    fit[c("k", "evidence", "network")], list(k = 3L, evidence = "confidence", network = network)
  )
  weighted <- quietly(mixcom(cbind(edges, weight = score / 1000), directed = FALSE, seed = 1))
  expect_equal(mixcom_memberships(fit), mixcom_memberships(weighted))
  expect_identical(mixcom(network, weights = NA, seed = 1)$evidence, "presence")
})

test_that("Bioconductor's objects, and any class with a method, are networks", {
  mixcom_network.boxed <- function(x, ...) { # nolint: object_name_linter.
    mixcom_network(x$inside, ...)
  }
  registerS3method("mixcom_network", "boxed", mixcom_network.boxed, asNamespace("mixcom"))
  boxed <- structure(list(inside = edge_list("a b", "b c")), class = "boxed")
  expected <- mixcom_network(boxed$inside, directed = FALSE)
  expect_identical(mixcom_fit(boxed, 1, directed = FALSE)$network, expected)

  for (package in c("graph", "SummarizedExperiment")) skip_if_not_installed(package)
  for (mode in c("directed", "undirected")) {
    graph <- graph::ftM2graphNEL(as.matrix(boxed$inside), W = 2:3, edgemode = mode)
    expected <- mixcom_network(boxed$inside, weights = 2:3, directed = mode == "directed")
    expect_identical(sorted_dense(mixcom_network(graph)), sorted_dense(expected))
  }
  assays <- list(scaled = -southern_women, counts = southern_women)
  expect_message(
    network <- mixcom_network(SummarizedExperiment::SummarizedExperiment(assays)), "\"counts\""
  )
  expect_identical(network, mixcom_network(southern_women))
})
