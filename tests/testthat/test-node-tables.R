table_file <- function(name) test_path("fixtures", "tables", name)
fit <- quietly(mixcom(weights_file("net.tsv"), directed = FALSE, runs = 1, seed = 1))
genes <- utils::read.delim(table_file("wide.tsv"))
change <- genes$log2FoldChange[match(fit$network$nodes$node, genes$gene)]
data_of <- function(data, x = fit, ...) {
  suppressMessages(mixcom_annotate(x, data, ...))$network$node_data
}
names_by <- function(terms) mixcom_name(fit, quietly(mixcom_enrich(fit, terms)))$labels

test_that("the ids are found wherever a tool has put them", {
  columns <- c(
    short_header.tsv = "log2FoldChange", ids_later.tsv = "avg_log2FC", no_header.rnk = "V2",
    joined_ids.tsv = "ratio", nodes.xlsx = if (rlang::is_installed("readxl")) "logFC"
  )
  for (name in names(columns)) {
    expect_identical(
      expect_silent(data_of(table_file(name)))[[columns[[name]]]], change, info = name
    )
  }
  expect_message(mixcom_annotate(fit, table_file("ids_later.tsv")), "in the column \"gene\"")
  named <- utils::read.table(table_file("short_header.tsv"))
  expect_message(mixcom_annotate(fit, named), "in the row names")
  for (form in list(named, as.matrix(named), cbind(kind = "a", genes)[18:1, ])) {
    expect_identical(data_of(form)$log2FoldChange, change)
  }
  expect_identical(data_of(stats::setNames(genes$log2FoldChange, genes$gene))$value, change)
  partners <- cbind(partners = toString(genes$gene), genes)
  expect_identical(data_of(partners)$log2FoldChange, change)
})

test_that("Bioconductor's results are tables", {
  skip_if_not_installed("SummarizedExperiment")
  results <- asNamespace("S4Vectors")$DataFrame(genes[-1], row.names = genes$gene)
  expect_identical(data_of(results)$log2FoldChange, change)
  expect_identical(
    quietly(mixcom_enrich(fit, results[2])), quietly(mixcom_enrich(fit, genes[c(1, 3)]))
  )
})

test_that("the numbers of the rows are not taken for numeric ids", {
  numbered <- quietly(mixcom(table_file("net_numbers.tsv"), directed = FALSE, runs = 1, seed = 1))
  path <- table_file("row_numbers.tsv")
  table <- utils::read.delim(path)
  expected <- table$lfc[match(numbered$network$nodes$node, table$entrez)]
  ranked <- stats::setNames(table, c("rank", "gene", "lfc"))
  for (form in list(path, table, table[18:1, -1], ranked)) {
    expect_identical(expect_silent(data_of(form, numbered))$lfc, expected)
  }
  expect_warning(data_of(table[-2], numbered), "by accident", class = "mixcom_warning_ids")
  by_row <- table$lfc[as.integer(numbered$network$nodes$node)]
  for (by in list("X", 1)) {
    expect_identical(expect_silent(data_of(table, numbered, by = by))$lfc, by_row)
  }
  expect_mixcom_error(data_of(table, numbered, by = "lfc"), "none of the nodes")
  expect_mixcom_error(data_of(table, numbered, by = "gene"), "entrez")
})

test_that("a table is read alike however a spreadsheet saves it", {
  table <- data.frame(gene = genes$gene, note = "caf\u00e9, etc.", size = 1200 * 1:18 + 0.5)
  expected <- data_of(table)
  saved <- function(sep, dec, mark, title = NULL, eol = "\n", encoding = "UTF-8") {
    size <- formatC(table$size, 1, format = "f", big.mark = mark, decimal.mark = dec)
    quoted <- function(x) paste0("\"", x, "\"")
    lines <- paste(
      c("gene", table$gene), quoted(c("note", table$note)), quoted(c("size", size)), sep = sep
    )
    text <- paste0(c(title, lines), eol, collapse = "")
    local_text(iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]], frame = parent.frame())
  }
  expect_identical(data_of(saved(";", ",", ".", eol = "\r\n", encoding = "Windows-1252")), expected)
  expect_identical(data_of(saved(",", ".", ",", c("Table S1,,", ",,"))), expected)
  expect_identical(data_of(saved("\t", ",", "", "Table S1", encoding = "UTF-16")), expected)
  expect_identical(data_of(saved("\t", ".", "", "\tWhat was seen\tMeasured", "\r")), expected)
  units <- c("gene,size,mass", ",nm,-", paste0(genes$gene, ",1,2"))
  expect_identical(lapply(data_of(local_text(units)), unique), list(size = 1, mass = 2))
  lines <- c("gene;n;x;code", "ZOR1;1.200;0,5;007", "ZOR2;3;-inf;1", "ZOR3;-;1;2")
  expect_identical(
    as.list(data_of(local_text(lines))[1:3, ]),
    list(n = c(1200, 3, NA), x = c(0.5, -Inf, 1), code = c("007", "1", "2"))
  )
  expect_mixcom_error(data_of(local_text(c("gene\tn", "ZOR1\t1,200"))), "decimals or for thousands")
})

test_that("terms are read from cells of several, from GAF, and from GMT by its sets' names", {
  go <- sprintf("GO:000000%d", 1:3)
  for (name in c("joined_terms.tab", "terms.gaf")) expect_setequal(names_by(table_file(name)), go)
  gaf <- readLines(table_file("terms.gaf"))
  negated <- sub("involved_in\tGO:\\d+", "NOT|involved_in\tGO:0000009", gaf[2:7])
  expect_false("GO:0000009" %in% quietly(mixcom_enrich(fit, local_text(c(gaf, negated))))$term)
  sets <- c("Glow making", "Spore packing", "Tail turning")
  expect_setequal(names_by(table_file("described.gmt")), sets)
  expect_setequal(names_by(local_text(readLines(table_file("described.gmt")), ".txt")), sets)
  expect_setequal(
    names_by(data.frame(genes$gene, rep(paste0(1:3, ", a name"), each = 6))),
    paste0(1:3, ", a name")
  )
  expect_mixcom_error(quietly(mixcom_enrich(fit, table_file("wide.tsv"))), "log2FoldChange")
})

test_that("clusters are sets, and a vector of 0 and 1 counts its members", {
  path <- table_file("clusters.tsv")
  annotated <- quietly(mixcom_annotate(fit, path))
  expect_setequal(names_by(path), c("0", "7", "3"))
  expect_identical(quietly(mixcom_enrich(annotated, "cluster")), quietly(mixcom_enrich(fit, path)))
  for (ones in list(1:6, 7:18)) {
    found <- mixcom_enrich(fit, stats::setNames(1 * 1:18 %in% ones, genes$gene))
    expect_identical(found$count, rep(6L, 3))
  }
})

test_that("any table can be written, and GMT has no empty field", {
  path <- withr::local_tempfile(fileext = ".csv")
  contrast <- quietly(mixcom_contrast(fit, fit$network))
  expect_equal(utils::read.csv(mixcom_write(contrast, path))$fold, contrast$fold)
  path <- mixcom_write(mixcom_name(fit, c("", " ", "c")), withr::local_tempfile(fileext = ".gmt"))
  described <- vapply(strsplit(readLines(path), "\t"), `[`, "", 2)
  expect_identical(described, c("mixcom module 1", "mixcom module 2", "c"))
})
