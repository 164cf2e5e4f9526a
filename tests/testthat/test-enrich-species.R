# Small OrgDbs, built from the schemas that AnnotationDbi ships. It cannot itself query those before
# version 1.
for (package in c("AnnotationDbi", "DBI", "GO.db", "RSQLite")) skip_if_not_installed(package)

species <- list(
  YEAST_DB = list(name = "Saccharomyces cerevisiae", central = "ORF", id = "YAL%03dW"),
  ARABIDOPSIS_DB = list(name = "Arabidopsis thaliana", central = "TAIR", id = "AT1G%05d"),
  ECOLI_DB = list(name = "Escherichia coli", central = "EG", id = "944%03d")
)
symbols <- paste0("Abc", 1:12)

# Genes 1 to 6 are in translation, and the others in the cell cycle.
local_org_db <- function(schema, kind, frame = parent.frame()) {
  path <- withr::local_tempfile(fileext = ".sqlite", .local_envir = frame)
  connection <- DBI::dbConnect(RSQLite::SQLite(), path)
  statements <- strsplit(paste(sub("--.*", "", readLines(schema)), collapse = " "), ";")[[1]]
  statements <- grep("sqlite_stat", statements, invert = TRUE, value = TRUE)
  for (sql in grep("CREATE TABLE", statements, value = TRUE)) DBI::dbExecute(connection, sql)
  ids <- sprintf(species[[kind]]$id, 1:12)
  values <- data.frame(
    `_id` = 1:12, systematic_name = ids, gene_name = symbols, symbol = symbols,
    sgd_id = paste0("S", 1:12),
    gene_id = if (kind == "YEAST_DB") as.character(851001:851012) else ids,
    go_id = rep(c("GO:0006412", "GO:0007049"), each = 6), evidence = "IDA", check.names = FALSE
  )
  tables <- c("sgd", "gene2systematic", "genes", "gene_info", "go_bp", "go_bp_all")
  for (table in intersect(tables, DBI::dbListTables(connection))) {
    fields <- intersect(DBI::dbListFields(connection, table), names(values))
    DBI::dbAppendTable(connection, table, values[fields])
  }
  DBI::dbAppendTable(connection, "metadata", data.frame(
    name = c("Db type", "Supporting package", "DBSCHEMA", "ORGANISM", "CENTRALID"),
    value = c("OrgDb", "AnnotationDbi", kind, species[[kind]]$name, species[[kind]]$central)
  ))
  DBI::dbDisconnect(connection)
  db <- suppressPackageStartupMessages(AnnotationDbi::loadDb(path))
  withr::defer(DBI::dbDisconnect(AnnotationDbi::dbconn(db)), frame)
  db
}

for (kind in names(species)) {
  folder <- system.file("DBschemas", package = "AnnotationDbi")
  for (schema in Sys.glob(file.path(folder, "schemas_[1-9]*", paste0(kind, ".sql")))) {
    test_that(paste("terms are found in", kind, "of", basename(dirname(schema))), {
      db <- local_org_db(schema, kind)
      ids <- sprintf(species[[kind]]$id, 1:12)
      mixed <- if (kind != "ECOLI_DB") c(symbols[1:8], ids[9:12])
      for (genes in Filter(length, list(ids, tolower(ids), toupper(symbols), mixed))) {
        fit <- mixcom_fit(data.frame(from = rep(c("a", "b"), each = 6), to = genes), 2, seed = 1)
        result <- suppressMessages(mixcom_enrich(fit, db))
        expect_setequal(result$description, c("translation", "cell cycle"))
        expect_equal(result$p_value, rep(1 / choose(12, 6), 2))
      }
    })
  }
}
