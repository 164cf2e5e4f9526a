database <- function(name) mixcom_read(test_path("fixtures", "tables", name), quiet = TRUE)
lines_of <- function(name) readLines(test_path("fixtures", "tables", name))
links_in <- function(network) Matrix::nnzero(network$adjacency) / (2 - network$directed)

test_that("a database's ends are the columns that name its nodes", {
  drugs <- database("dgidb5.tsv")
  expect_identical(c(drugs$type, links_in(drugs)), c("bipartite", "5"))
  expect_setequal(rownames(drugs$adjacency), c("ZORBIN", "quellex", "mintol", "PLARIN"))
  pulled <- database("saint_self.txt")
  expect_identical(c(pulled$type, nrow(pulled$nodes)), c("mixture", "8"))
  visits <- database("globi_api.csv")
  expect_match(visits$nodes$node, "^(Apis|Rosa) ")
  expect_null(visits$values)
  kinases <- database("signor_api.tsv")
  expect_identical(kinases$confidence["K0", c("K1", "K2")], c(K1 = 0.25, K2 = 0.3))
  expect_null(kinases$values)
  expect_equal(links_in(database("regulon_sigma.tsv")), 8)
  expect_message(
    sites <- mixcom_read(test_path("fixtures", "tables", "targetscan_summary.txt")), "than 9606"
  )
  expect_identical(sites$adjacency@x, rep(1, 4))
  expect_match(sites$nodes$node, "^(hsa-miR-|GEN)")
  expect_warning(expect_equal(links_in(database("globi_empty.tsv")), 2), "1 line with an empty end")
})

test_that("a pair that is said not to interact is no link, in a file or a data frame", {
  for (case in list(list("globi_negated.tsv", "\t", 2), list("mirtarbase.csv", ",", 4))) {
    path <- test_path("fixtures", "tables", case[[1]])
    expect_message(expect_equal(links_in(mixcom_read(path)), case[[3]]), "marked as negative")
    expect_equal(
      links_in(quietly(mixcom_network(utils::read.csv(path, sep = case[[2]])))), case[[3]]
    )
  }
  refuted <- sub("TRUE", "https://en.wiktionary.org/wiki/refute", lines_of("globi_negated.tsv"))
  expect_equal(links_in(read_lines(sub("isNegated", "argumentTypeId", refuted))), 2)
  expect_equal(links_in(read_lines(c("from,to,negated", "a,b,no", "a,c,yes"))), 1)
})

test_that("Pajek's sections are all read, or refused by name", {
  web <- database("partition_first.paj")
  expect_identical(web$adjacency["alga", "snail"] + web$adjacency["snail", "heron"], 7)
  for (name in c("infomap_links.net", "commented.net")) expect_equal(links_in(database(name)), 2)
  mixed <- as.matrix(database("mixed.net")$adjacency)
  expect_identical(c(mixed["a", "b"], mixed["b", "c"], mixed["c", "b"], sum(mixed)), c(1, 1, 1, 3))
  expect_mixcom_error(read_lines(c(lines_of("mixed.net"), "*Hyperedges", "1 2 3")), "*Hyperedges")
  for (name in c("layers.mpx", "multilayer.edges")) expect_mixcom_error(database(name), "multi")
})

test_that("a weight that is left out is 1, and one that is damaged is an error", {
  some <- lines_of("some_weights.txt")
  for (lines in list(some, some[-1])) {
    expect_identical(sort(read_lines(lines)$adjacency@x), c(0.5, 1, 1, 1))
  }
  expect_mixcom_error(read_lines(c("a b 2", "b c 3", "c d")), "line 3")
  expect_mixcom_error(read_lines(c(lines_of("mixed.net"), "1 3 2x")), "not \"2x\"")
  skip_if_not_installed("jsonlite")
  links <- sprintf(
    "{\"source\": \"a\", \"target\": \"%s\", \"weight\": %s}", 1:3, c(2, 3, "\"4x\"")
  )
  expect_mixcom_error(read_lines(sprintf("{\"links\": [%s]}", toString(links))), "not \"4x\"")
})

test_that("a matrix's header may be a comment, or stand under GCT's sizes", {
  expect_identical(
    dimnames(database("hash_header.tsv")$adjacency), rep(list(c("0", "1", "10", "11", "2")), 2)
  )
  expected <- matrix(
    c(1.5, 2, 7, 3, 4.5, 1, 2, 2, 9), 3, dimnames = list(paste0("ZOR", 1:3), paste0("u", 1:3))
  )
  expect_identical(as.matrix(database("table.gct")$adjacency), expected)
})
