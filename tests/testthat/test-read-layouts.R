# Files whose first two columns, or first row, are not what they seem. Their labels are made up.

layout_file <- function(name) test_path("fixtures", "layouts", name)
read_layout <- function(name, ...) mixcom_read(layout_file(name), ..., quiet = TRUE)

total_weight <- function(network) {
  sum(network$adjacency) / (1 + (network$type == "unipartite" && !network$directed))
}

# The options that a condition offers, each as a list.
remedies_of <- function(condition) {
  said <- gsub("\\s+", " ", conditionMessage(condition))
  code <- gsub("`", "", regmatches(said, gregexpr("`\\w+ = [^`]+`", said))[[1]])
  lapply(code, function(x) eval(str2lang(sprintf("list(%s)", x))))
}

test_that("each layout gives its network, with no options and no warning", {
  for (package in c("xml2", "jsonlite")) skip_if_not_installed(package)
  right <- utils::read.table(header = TRUE, text = "
    file                    nodes links total type       directed first
    bare_counts.csv            10    16   268 bipartite      TRUE r1
    cytoscape_both.csv          3     3     3 mixture        TRUE ax
    name_id_pairs.txt           4     4     4 mixture        TRUE AXA_TOY
    mirna_targets.csv           5     4     4 bipartite      TRUE toy-miR-1
    taxa_columns.tsv            4     3     3 bipartite      TRUE 'Axa una'
    three_id_columns.tsv        8     9    49 bipartite      TRUE AXA
    quoted_row_names.txt        5     5     5 mixture        TRUE 21
    gene_drug.csv               4     3     3 bipartite      TRUE AXA
    first_row_dash.tab3.txt     3     2     2 unipartite    FALSE CDC42
    flags_after_ends.tsv        4     4     4 mixture        TRUE EN1
    sets.gmt                    9     9     9 bipartite      TRUE setA
    partition.paj               4     3     3 mixture        TRUE kel
    negative.mitab              3     1     1 unipartite    FALSE uniprotkb:P1
    capital_weight.cx           3     2    10 mixture        TRUE A
    alias.cx2                   3     2   5.2 mixture        TRUE A
    same_ids.gexf               3     2     5 unipartite    FALSE A
    each_link.xgmml             3     2     2 unipartite    FALSE A
  ")
  for (row in split(right, right$file)) {
    expect_warning(x <- suppressMessages(read_layout(row$file)), NA)
    found <- list(row$file, nrow(x$nodes), count_links(x), total_weight(x), x$type, x$directed)
    expect_equal(c(found, x$nodes$node[1]), unname(as.list(row)))
  }
  xgmml <- c(
    "<graph directed='1' xmlns='http://www.cs.rpi.edu/XGMML'><node id='1'/><node id='2'/>",
    "<edge source='1' target='2'><att name='Weight' value='7'/></edge></graph>"
  )
  expect_identical(sum(read_lines(xgmml)$adjacency), 7)
})

test_that("confidences are found where each database keeps them", {
  confidences <- function(name) sort(read_layout(name)$confidence@x)
  expect_equal(confidences("name_id_pairs.txt"), c(0.52, 0.63, 0.76, 0.9))
  expect_equal(confidences("exponent.mitab"), c(1e-4, 0.5, 0.9))
  expect_equal(confidences("two_scores.mitab"), c(0.4, 0.56, 0.9))
  fit <- quietly(mixcom(layout_file("saint_list.txt"), seed = 1))
  expect_identical(lengths(mixcom_memberships(fit, format = "list"), FALSE), rep(13L, 3))

  lines <- readLines(layout_file("two_scores.mitab"))
  aliased <- sub("^(\\S+:(P.)\t\\S+:(P.)\t-\t-)\t-\t-", "\\1\tg\\2\tg\\3", lines)
  network <- read_lines(aliased, from = "Alias(es) interactor A")
  expect_identical(network$nodes$node, c("gP1", "gP2", "gP3"))
  headless <- read_lines(readLines(layout_file("negative.mitab"))[-1])
  expect_identical(count_links(headless), 1L)
})

test_that("other formats are refused by name", {
  skip_if_not_installed("jsonlite")
  expect_mixcom_error(read_layout("two_layers.dl"), "UCINET DL")
  expect_mixcom_error(read_layout("edges.rds"), "readRDS")
  expect_mixcom_error(read_layout("failed.cx2"), "cut short")
  expect_mixcom_error(read_lines(c("digraph G {", "a -> b;", "}")), "Graphviz")
  path <- withr::local_tempfile()
  save(southern_women, file = path)
  expect_mixcom_error(mixcom_read(path), "load()")
})

test_that("where the ends are in doubt, a warning gives the other reading", {
  said <- expect_warning(read_layout("saint_inter.txt"), class = "mixcom_warning_ends")
  network <- expect_silent(do.call(read_layout, c("saint_inter.txt", remedies_of(said)[[1]])))
  expect_equal(c(nrow(network$nodes), count_links(network), sum(network$adjacency)), c(5, 4, 35))
  frame <- utils::read.delim(layout_file("saint_inter.txt"), FALSE, col.names = letters[5:8])
  expect_warning(suppressMessages(mixcom_network(frame)), "x[c(2, 3)]", fixed = TRUE)
})

test_that("two numberings are not tied in silence, and a comment may give the direction", {
  lines <- c("user_id,film_id", "1,2", "1,3", "2,3")
  said <- expect_warning(suppressMessages(read_lines(lines)), class = "mixcom_warning_ends")
  expect_identical(remedies_of(said), list(list(type = "bipartite")))
  expect_silent(read_lines(lines, type = "bipartite"))
  expect_false(read_lines(c("# Unweighted, undirected", lines[-1]))$directed)
})

test_that("the ends are found among columns of other kinds, with or without a header", {
  for (seed in 1:6) {
    withr::local_seed(seed)
    ends <- unique(matrix(sample(40, 400, TRUE), ncol = 2))
    ends <- ends[ends[, 1] != ends[, 2], ]
    n <- nrow(ends)
    a <- paste0("g", ends[, 1])
    b <- paste0(if (seed %% 2 == 0) "g" else "d", ends[, 2])
    before <- list(
      list(paste0("line", seq_len(n))), list(rep("human", n)), list(round(stats::runif(n), 3))
    )
    between <- list(list(1000 + ends[, 1]), list(toupper(a), rep("x", n)))
    tables <- c(
      lapply(before, function(x) c(x, list(a, b))),
      lapply(between, function(x) c(list(a), x, list(b)))
    )
    for (table in tables) {
      lines <- do.call(paste, c(table, sep = "\t"))
      names <- paste(c("alpha", "beta", "gamma", "delta")[seq_along(table)], collapse = "\t")
      header <- seed > 3
      network <- quietly(read_lines(c(if (header) names, lines), header = header))
      expect_identical(network$adjacency, mixcom_network(data.frame(a, b))$adjacency)
    }
  }
})

test_that("the kinds of the ends, and a matrix's numbers beside its labels, are not ends", {
  pairs <- expand.grid(guest = 1:12, host = 1:9)
  kinds <- c("fungus", "plant", "animal")
  lines <- paste(
    paste0("g", pairs$guest), kinds[pairs$guest %% 3 + 1], paste0("h", pairs$host),
    kinds[pairs$host %% 3 + 1], sep = ","
  )
  expect_identical(dim(quietly(read_lines(lines, header = FALSE))$adjacency), c(12L, 9L))
  numbered <- read_lines(c(",,1,2,3", "1,ant,0,1,1", "2,bee,0,0,1", "3,cod,1,0,0"))
  expect_identical(c(nrow(numbered$nodes), count_links(numbered)), c(3L, 4L))
})

test_that("a matrix without labels is read whole, or a warning gives that reading", {
  for (seed in 1:24) {
    withr::local_seed(seed)
    dims <- c(sample(c(4, 12, 90), 1), sample(c(4, 5, 7, 30), 1))
    # Nested, as tables of plants and visitors are sorted.
    rates <- sample(c(3, 40, 500), 1) * outer(seq_len(dims[1])^-0.7, seq_len(dims[2])^-0.7)
    counts <- matrix(stats::rpois(prod(dims), rates), dims[1])
    if (seed %% 4 == 0) counts <- sign(counts)
    path <- local_text(apply(counts, 1, paste, collapse = ","))
    said <- rlang::catch_cnd(mixcom_read(path, quiet = TRUE), "mixcom_warning_layout")
    network <- quietly(mixcom_read(path))
    if (!identical(dim(network$adjacency), dim(counts)) || sum(network$adjacency) != sum(counts)) {
      network <- quietly(do.call(mixcom_read, c(path, remedies_of(said)[[1]])))
    }
    expect_equal(unname(as.matrix(network$adjacency)), counts)
  }
})

test_that("adjacency lists, lists of all pairs and Pajek's other forms are read", {
  expected <- mixcom_network(edge_list("a b", "a c", "a d", "b c", "b d", "c d", "d a"))
  expect_reads_as(local_text(c("a b c d", "b c d", "c d", "d a"), ".adjlist"), expected)
  expect_reads_as(local_text(c("id,n1,n2,n3", "a,b,c,d", "b,c,d,", "c,d,,", "d,a,,")), expected)
  vertices <- c("*Vertices 4", paste(1:4, letters[1:4]))
  lists <- c(vertices, "*Arcslist", "1 2 3 4", "2 3 4", "3 4", "4 1")
  expect_reads_as(local_text(lists), expected)
  wrapped <- c(vertices, "*Matrix", "0 1 1 1 0 0", "1 1 0 0 0 1 1 0 0 0")
  expect_reads_as(local_text(wrapped), expected)
  expect_warning(read_lines(c(lists, "*Network second", lists)), "first network")
  expect_mixcom_error(read_lines(c(lists, "4 5")), "from 1 to 4")
  modes <- read_lines(c("*Vertices 5 2", "*Matrix", "1 0 2", "0 3 0"))
  expect_equal(unname(as.matrix(modes$adjacency)), rbind(c(1, 0, 2), c(0, 3, 0)))

  pairs <- expand.grid(ego = 1:6, alter = 1:6)
  lines <- c("ego,alter,tie", paste(pairs$ego, pairs$alter, +(pairs$ego < pairs$alter), sep = ","))
  expect_identical(count_links(read_lines(lines)), 15L)
})
