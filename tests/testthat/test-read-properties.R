# Random networks, written in every layout and format and read back.

labelled_edges <- function(seed) {
  withr::local_seed(seed)
  pairs <- t(utils::combn(c("HLA-A", "5'UTR", "x.1", paste0("G", 1:9)), 2))
  pairs <- pairs[sample(nrow(pairs), 25), ]
  data.frame(from = pairs[, 1], to = pairs[, 2], weight = sample(8, 25, TRUE) / 2)
}

# A table in each layout: its columns, with A and B for the ends and W for the weights.
layouts <- list(
  c(source = "A", target = "B", weight = "W", interaction = "pp"),
  c(bait = "A", prey = "B", Freq = "W"),
  c(gene1 = "A", gene2 = "B", note = "seen"),
  c(protein1 = "A", protein2 = "B", combined_score = "900", .undirected = ""),
  c(node1 = "A", node2 = "B", node1_string_id = "1.a", combined_score = "0.9", .undirected = ""),
  c(
    `Entrez Gene Interactor A` = "1", `Entrez Gene Interactor B` = "2", Score = "-",
    `Official Symbol Interactor A` = "A", `Official Symbol Interactor B` = "B", .undirected = ""
  ),
  c(
    `ID(s) interactor A` = "A", `ID(s) interactor B` = "B", `Alt. ID(s) interactor A` = "-",
    `Confidence value(s)` = "intact-miscore:0.56", .undirected = ""
  ),
  c(source = "A", target = "B", source_genesymbol = "s", is_directed = "1", is_stimulation = "0"),
  c(tf = "A", confidence = "C", target = "B", mor = "-1"),
  c(GeneA = "A", GeneB = "B", SymbolA = "s", SymbolB = "t", pInt = "0.99", .undirected = ""),
  c(`1)regulatorId` = "R1", `2)regulatorName` = "A", `5)regulatedName` = "B", `6)function` = "+"),
  c(`Query allele name` = "A", `Array allele name` = "B", `Query Strain ID` = "q", Score = "-0.1"),
  c(fromNode = "A", toNode = "B", weight = "W", direction = "undirected", .undirected = ""),
  c(Source = "A", Target = "B", Type = "Directed", Weight = "W", Id = "7"),
  c(Bait = "A", Prey = "B", PreyGene = "g", SaintScore = "0.9", logOddsScore = "-3"),
  c(chemical = "A", protein = "B", combined_score = "700"),
  c(ENTITYA = "A", TYPEA = "protein", ENTITYB = "B", EFFECT = "up-regulates", SCORE = "0.4"),
  c(GENE = "A", KINASE = "k", SUBSTRATE = "s", SUB_GENE = "B", SUB_MOD_RSD = "S51"),
  c(uniprot1 = "u", symbol1 = "A", symbol2 = "B", evidence_type = "exp", .undirected = ""),
  c(`miRTarBase ID` = "MT1", miRNA = "A", `Target Gene` = "B"),
  c(`miR Family` = "A", `Gene Symbol` = "B", `Transcript ID` = "T1"),
  c(geneId = "1", geneSymbol = "A", diseaseName = "B", score = "0.3"),
  c(gene_name = "B", drug_name = "A", interaction_types = "inhibitor"),
  c(ChemicalName = "A", GeneSymbol = "B", InteractionActions = "increases"),
  c(sourceTaxonName = "A", interactionTypeName = "eats", targetTaxonName = "B"),
  c(SUID = "7", interaction = "binds to", `shared name` = "A (binds to) B", selected = "false")
)

test_that("a layout is read alike in any order of columns, numbered or not, as a file or a frame", {
  for (seed in seq_along(layouts)) {
    layout <- layouts[[seed]]
    edges <- labelled_edges(seed)
    expected <- mixcom_network(
      edges, weights = if (!"W" %in% layout) NA, directed = !".undirected" %in% names(layout)
    )
    column <- function(x) {
      both <- paste(edges$from, "(binds to)", edges$to)
      switch(x, A = edges$from, B = edges$to, W = edges$weight, `A (binds to) B` = both, rep(x, 25))
    }
    table <- list2DF(lapply(layout[names(layout) != ".undirected"], column))
    for (variant in if (seed %% 2 == 0) c(1, 4) else 2:3) {
      shuffled <- table[withr::with_seed(variant, sample(ncol(table)))]
      path <- withr::local_tempfile()
      sep <- c(",", "\t")[1 + variant %/% 3]
      is_numbered <- variant %% 2 == 0
      utils::write.table(
        shuffled, path, sep = sep, quote = sep == ",", row.names = is_numbered,
        col.names = if (is_numbered) NA else TRUE
      )
      expect_reads_as(path, expected)
      frame <- quietly(mixcom_network(utils::read.csv(path, sep = sep)))
      expect_identical(frame, mixcom_read(path, quiet = TRUE))
    }
  }
})

test_that("every other format is read back", {
  for (package in c("xml2", "jsonlite")) skip_if_not_installed(package)
  for (seed in 1:4) {
    edges <- labelled_edges(seed)
    directed <- seed %% 2 == 0
    expected <- mixcom_network(edges, directed = directed)
    nodes <- union(edges$from, edges$to)
    ends <- lapply(edges[1:2], match, nodes)
    links <- function(form) sprintf(form, ends$from, ends$to, edges$weight)
    vertices <- function(form) sprintf(form, seq_along(nodes), nodes)
    listed <- function(items) paste(items, collapse = ",")
    word <- if (directed) "directed" else "undirected"
    forms <- list(
      c(paste("%", if (directed) "asym" else "sym", "posweighted"),
        paste(do.call(paste, edges), 99)),
      c(
        paste("#", word, "graph: x"), "# FromNodeId\tToNodeId\tWeight",
        do.call(paste, c(edges, sep = "\t"))
      ),
      c(
        paste("*Vertices", length(nodes)), vertices("%d \"%s\" 0.1 0.2 box"),
        if (directed) "*Arcs" else "*Edges", links("%d %d %g c Red")
      ),
      c(
        paste("graph [ directed", +directed), vertices("node [ id %d label \"%s\" ]"),
        links("edge [ source %d target %d value %g ]"), "]"
      ),
      c(
        sprintf("<gexf><graph defaultedgetype='%s'><nodes>", word),
        vertices("<node id='%d' label=\"%s\"/>"), "</nodes><edges>",
        links("<edge source='%d' target='%d' weight='%g'/>"), "</edges></graph></gexf>"
      ),
      c(
        sprintf("<graph directed='%d' xmlns='http://www.cs.rpi.edu/XGMML'>", directed),
        vertices("<node id='%d' label=\"%s\"/>"),
        links("<edge source='%d' target='%d'><att name='weight' value='%g'/></edge>"), "</graph>"
      ),
      c(
        sprintf("{\"directed\": %s, \"nodes\": [", tolower(directed)),
        listed(vertices("{\"id\": %d, \"name\": \"%s\"}")), "], \"links\": [",
        listed(links("{\"source\": %d, \"target\": %d, \"weight\": %g}")), "]}"
      )
    )
    for (lines in forms) expect_reads_as(local_text(lines), expected)
    undeclared <- list(
      sprintf("%s %s {'colour': 'red', 'weight': %g}", edges$from, edges$to, edges$weight),
      paste(seq_len(25), do.call(paste, edges)),
      c(
        "{\"elements\": {\"nodes\": [",
        listed(vertices("{\"data\": {\"id\": \"%d\", \"name\": \"%s\"}}")),
        "], \"edges\": [",
        listed(links("{\"data\": {\"source\": \"%d\", \"target\": \"%d\", \"weight\": %g}}")),
        "]}}"
      ),
      c(
        "[{\"CXVersion\": \"2.0\"}, {\"nodes\": [",
        listed(vertices("{\"id\": %d, \"v\": {\"name\": \"%s\"}}")),
        "]}, {\"edges\": [", listed(links("{\"s\": %d, \"t\": %d, \"v\": {\"weight\": %g}}")), "]}]"
      )
    )
    for (lines in undeclared) expect_reads_as(local_text(lines), expected, directed = directed)
  }
})

test_that("a compressed file is read whole, and cutting it anywhere is an error", {
  edges <- labelled_edges(1)
  for (open in list(gzfile, bzfile, xzfile)) {
    path <- withr::local_tempfile()
    utils::write.csv(edges, open(path), row.names = FALSE)
    expect_reads_as(path, mixcom_network(edges))
    bytes <- readBin(path, "raw", 1e5)
    is_refused <- vapply(seq_along(bytes) - 1, FUN.VALUE = TRUE, function(length) {
      isTRUE(tryCatch(read_lines(bytes[seq_len(length)]), mixcom_error = function(error) TRUE))
    })
    expect_true(all(is_refused))
  }
})
