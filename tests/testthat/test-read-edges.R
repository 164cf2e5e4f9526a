edges <- data.frame(
  from = c("007", "007", "NA", "caf\u00e9", "1e5"),
  to = c("NA", "5'UTR", "100000", "007", "5'UTR"),
  weight = c(1.5, 2, 1, 0.25, 1200)
)
clean <- mixcom_network(edges)
rows <- function(sep = ",", columns = edges) do.call(paste, c(columns, sep = sep))
csv <- c("from,to,weight", rows())

test_that("encodings, line ends and compression make no difference", {
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE")) {
    for (eol in c("\n", "\r\n", "\r")) {
      expect_reads_as(local_text(csv, ".csv", eol, encoding), clean)
      expect_reads_as(local_text(csv, ".csv.gz", eol, encoding, bom = TRUE), clean)
    }
  }
  expect_reads_as(local_text(csv, encoding = "Windows-1252"), clean)
  expect_reads_as(local_text(sub("\u00e9", "e\u0301", csv)), clean)
  expect_reads_as(local_text(csv, encoding = "CP850"), clean, encoding = "CP850")
})

test_that("the ways in which people lay out an edge list make no difference", {
  quoted <- lapply(edges, function(x) paste0("\"", x, "\""))
  forms <- list(
    rows(), rows("\t"), rows(" "), rows("  \t "), rows("|"), paste0("  ", rows(" , "), " "),
    c("FROM;To;Weight", chartr(".", ",", rows(";"))), chartr(".", ",", rows("\t")),
    c("\"from\",\"to\",\"weight\"", rows(",", quoted)),
    c("# A comment, with, commas", csv[1:3], "", ",,", "# another", csv[-(1:3)], ""),
    c("Table S3", "", csv), c("Screen 4, plate 2, 2024", csv),
    c("My own network file", "", rows(" ")),
    c("sep=,", csv), c("#source\ttarget\tweight", rows("\t")), c(csv[1:3], csv[-(2:3)]),
    c(
      "note,Weight,Target,Source", rows(",", c(list(c("", "seen twice", "", "", "x")), rev(edges)))
    ),
    c("gene1\tgene2\tweight\tnote", paste0(rows("\t"), c("", "\tok", "", "", "\t"))),
    paste0(",", csv, ",,"), c("plant,visitor,weight", rows()),
    utils::capture.output(
      utils::write.csv(transform(edges, from = iconv(from, "UTF-8", "ASCII", "e")))
    )
  )
  for (lines in forms) {
    expect_reads_as(local_text(sub("cafee", "caf\u00e9", lines)), clean)
  }
  expect_reads_as(local_text(c("from to weight", paste(1:5, rows(" ")))), clean)
})

test_that("options override each guess, and the message says what was decided", {
  lines <- c("made by:us:today", "b:score:a", rows(":", edges[c(2, 3, 1)]))
  path <- local_text(lines)
  expect_reads_as(path, clean, sep = ":", skip = 1, from = "A", to = 1, weights = "score")
  expect_identical(sum(read_lines(csv, weights = NA)$adjacency), 5)
  expect_true("from" %in% read_lines(c("from,to", "a,b"), header = FALSE)$nodes$node)
  expect_identical(sum(read_lines("a;b;1,250", dec = ",")$adjacency), 1.25)
  said <- expect_message(mixcom_read(local_text(c("{Title}", "tf,target,score", rows()))))
  for (text in c("commas", "{Title}", "Line 2 is the header", "Not used: \"score\"")) {
    expect_match(conditionMessage(said), text, fixed = TRUE)
  }
})

test_that("quoted labels keep their separators and quotes", {
  network <- read_lines(c("from,to", "\"Smith, J\",\"5\"\" disk\"", "\" a \",b"))
  expect_identical(network$nodes$node, c("Smith, J", "a", "5\" disk", "b"))
})

test_that("SIF may have several targets, lone nodes, and no extension", {
  expected <- mixcom_network(edge_list("a b", "a c", "b c", "d e"))
  expect_reads_as(local_text(c("a pd b c", "b pp c", "", "d pd e"), ".sif"), expected)
  expect_reads_as(local_text(c("a pd b", "a pd c", "b pd c", "d pd e")), expected)
  expect_reads_as(local_text(c("a pd b c", "b pd c", "d pd e")), expected)
  lone <- read_lines(c("node a\tbinds\tnode b", "lone one"), ext = ".sif")
  expect_identical(lone$nodes$node, c("node a", "node b", "lone one"))
  expect_mixcom_error(read_lines(c("a pd b", "a b"), ext = ".sif"), "Line 2 has two fields")
})

test_that("what could be misread is a warning", {
  expect_warning(read_lines(c("plant,visitor", "a,b", "a,c")), class = "mixcom_warning_header")
  expect_warning(read_lines(c(csv, "#rstats,007,1")), "could be data")
  expect_true("#rstats" %in% read_lines(c(csv, "#rstats,007,1"), comment = "")$nodes$node)
  expect_warning(read_lines(c(csv, "007,1-Mar,1")), "1-Mar", class = "mixcom_warning_date")
  for (pair in c("Tp53,TP53", "HLA-A,HLA.A", "IL 6,IL6")) {
    expect_warning(read_lines(c("from,to", pair)), class = "mixcom_warning_near_tie")
    expect_silent(read_lines(c("from,to", pair), type = "bipartite"))
  }
  renamed <- as.matrix(utils::read.csv(text = c(",HLA-A,B", "HLA-A,1,0", "B,1,1"), row.names = 1))
  expect_warning(mixcom_network(renamed), "HLA-A and HLA.A")
})

test_that("what cannot be read is an error that names the cause", {
  cases <- list(
    "Line 7 lacks one end" = c(csv, "Total: 5"),
    "at line 7, not \"high\"" = c(csv, "a,b,high"),
    "at line 7, not \"\"" = c(csv, "a,b,"),
    "line 7 has -1" = c(csv, "a,b,-1"),
    "Line 7 has more than 3 fields" = c(csv, "a,b,1,5"),
    "Line 3 has more than 2 fields" = c("a b", "a c", "New York d", "b d"),
    "decimals or for thousands" = c("from\tto\tweight", "a\tb\t1,250"),
    "quot" = c(csv, "a,\"b,1", "c,d\",1"),
    "one column" = c("a", "b"), "no links" = csv[1], "empty" = c("", "# nothing"),
    "HTML" = "<!DOCTYPE html><p>Not found, sorry</p>", "not text" = as.raw(c(1:9, 0)),
    "only partly in UTF-8" = as.raw(c(0xc3, 0xa9, 0x2c, 0xe9, 0x0a))
  )
  for (cause in names(cases)) {
    expect_mixcom_error(read_lines(cases[[cause]]), cause)
  }
  expect_mixcom_error(read_lines(csv, from = "bait"), "no column \"bait\"")
  expect_mixcom_error(read_lines(csv, weights = NA, transform = abs), "no column of numbers")
  expect_mixcom_error(read_lines(csv, seperator = ","), "Unknown option")
  expect_mixcom_error(mixcom_read(tempdir()), "no file")
  whole <- local_text(paste0("a", 1:5000, ",b"), ".gz")
  expect_mixcom_error(read_lines(readBin(whole, "raw", 4000)), "Cannot read")
})

test_that("an odd line far down is not lost", {
  lines <- c("from\tto", paste0("a", 1:30000, "\tb"))
  lines[20000] <- "x\ty\tone\ttwo\tthree\tfour"
  expect_identical(sum(read_lines(lines)$adjacency), 30000)
})
