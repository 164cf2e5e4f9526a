values <- named_matrix(
  c(0, 1.5, 2, 1, 0, NA, 0, 3, 0), c("007", "HLA-A", "NA"), c("HLA-A", "x y", "z")
)
clean <- mixcom_network(values)

test_that("a labelled matrix reads as R and spreadsheets write it", {
  path <- withr::local_tempfile()
  writers <- list(
    utils::write.csv, utils::write.csv2, utils::write.table,
    function(x, path) utils::write.table(x, path, sep = "\t", quote = FALSE),
    function(x, path) utils::write.csv(x, path, na = ""),
    function(x, path) {
      utils::write.csv(cbind(gene = rownames(x), x), path, row.names = FALSE)
    }
  )
  for (write in writers) {
    write(values, path)
    expect_reads_as(path, clean)
    expect_identical(mixcom_read(path, quiet = TRUE)$unmeasured, clean$unmeasured)
  }
  sparse <- c("Title", ",HLA-A,x y,z", "007,,1.5,2", "HLA-A,1,,NA", "NA,,3,")
  expect_identical(read_lines(sparse), clean)
  expect_identical(sum(read_lines(sparse, blank = "unmeasured")$unmeasured), 5)
  utils::write.table(southern_women, path, row.names = FALSE, col.names = FALSE)
  expect_equal(unname(as.matrix(mixcom_read(path, quiet = TRUE)$adjacency)), unname(southern_women))
})

test_that("a matrix of scores needs a transform, and a doubtful table a format", {
  scores <- c("gene,a,b,c", "a,NA,-3,0.5", "b,-3,NA,NA", "c,0.5,NA,NA")
  expect_mixcom_error(read_lines(scores), "line 3, column 2 has -3")
  network <- read_lines(scores, transform = function(x) x <= -2.5)
  expect_identical(c(sum(network$adjacency), sum(network$unmeasured), network$directed), c(2, 5, 0))
  narrow <- c("site,ant,bee", "north,0,4", "south,2,1")
  expect_mixcom_error(read_lines(narrow), "an edge list or a matrix")
  expect_identical(colnames(read_lines(narrow, format = "matrix")$adjacency), c("ant", "bee"))
  expect_mixcom_error(read_lines(c(",a,b", "x,1,0", "x,0,1")), "duplicate")
  expect_identical(dim(read_lines(c(",gene1,gene2,gene3", "x,1,0,1", "y,0,1,1"))$adjacency), 2:3)
  expect_mixcom_error(read_lines(c(",gene1,gene2", "x,1,0", "y,0,1")), "do not look like labels")
  expect_mixcom_error(read_lines(c(",user,film", "1,7,3", "2,7,5")), "an edge list or a matrix")
  expect_warning(read_lines(c(",a,b", "x,1,0", "y,0,1", "Total,1,1")), "may be a sum")
  expect_mixcom_error(read_lines(c(",a,b,note", "x,1,0,ok", "y,0,1,ok")), "do not look like labels")
})

test_that("a workbook's numbers, dates and sheets are read for what they show", {
  skip_if_not_installed("readxl")
  path <- test_path("fixtures", "network.xlsx")
  expected <- data.frame(
    from = c("007", "100000", "NA"), to = c("100000", "5'UTR", "007"), weight = c(1.5, 2, 1)
  )
  expect_reads_as(path, mixcom_network(expected))
  expect_reads_as(path, clean, sheet = "matrix")
  expect_warning(mixcom_read(path, sheet = 3, quiet = TRUE), class = "mixcom_warning_date")
  expect_mixcom_error(mixcom_read(path, sheet = "none"), "none")
})

test_that("graph files keep their labels, weights and direction", {
  edges <- data.frame(
    from = c("007", "a b", "NA"), to = c("a b", "caf\u00e9", "007"), weight = c(1.5, 2, 1)
  )
  path <- withr::local_tempfile()
  for (directed in c(TRUE, FALSE)) {
    graph <- igraph::graph_from_data_frame(edges, directed)
    for (format in c("graphml", "gml", "pajek")) {
      named <- if (format == "pajek") {
        igraph::set_vertex_attr(graph, "id", value = igraph::V(graph)$name)
      } else {
        graph
      }
      ids <- if (format == "gml") list(id = as.double(seq_len(igraph::vcount(graph))))
      rlang::exec(igraph::write_graph, named, path, format, !!!ids)
      expect_reads_as(path, mixcom_network(graph))
      expect_reads_as(local_text(readBin(path, "raw", 1e5), ".gz"), mixcom_network(graph))
      expect_mixcom_error(read_lines(c(readLines(path, 3), "<"), format = format), "Cannot read")
    }
  }
  gml <- c(
    "graph [", "node [ id 1 label \"R&#38;D\" ]", "node [ id 2 label \"caf&#233;\" ]",
    "edge [ source 1 target 2 ] ]"
  )
  expect_identical(read_lines(gml)$nodes$node, c("R&D", "caf\u00e9"))
})

test_that("an exported fit reads back as its network", {
  fit <- mixcom_fit(edge_list("a&b <x>", "\"c\" <x>", "<x> a&b"), 1)
  path <- withr::local_tempfile(fileext = ".graphml")
  mixcom_write(fit, path)
  expect_reads_as(path, fit$network)
})

test_that("Matrix Market files are read whole or not at all", {
  lines <- c(
    "%%MatrixMarket matrix coordinate real symmetric", "% made up", "3 3 2", "2 1 1.5", "3 3 2"
  )
  expect_reads_as(
    local_text(lines), mixcom_network(named_matrix(c(0, 1.5, 0, 1.5, 0, 0, 0, 0, 2), 1:3))
  )
  expect_mixcom_error(read_lines(lines[-5]), "Cannot read")
  expect_mixcom_error(read_lines(c(lines, "3 1 1")), "declares 2 entries, but lists 3")
})
