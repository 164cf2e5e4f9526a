labels <- c(
  "a,b", "say \"hi\"", "<b> & co", "caf\u00e9", "=1+1", "+x", "-y", "@z", "'=q", "NA", "007"
)
edges <- data.frame(from = rep(c("r1", "r 2"), each = 7), to = labels[c(1:7, 5:11)], weight = 1:14)
fit <- mixcom_fit(edges, 2, cols = c(labels, "lone"), seed = 1)
members <- mixcom_memberships(fit)

written <- function(extension, ..., x = fit, env = parent.frame()) {
  path <- withr::local_tempfile(fileext = extension, .local_envir = env)
  suppressMessages(mixcom_write(x, path, ...))
}

test_that("CSV and TSV read back to the memberships, and hold no formula", {
  for (format in list(c(".csv", ","), c(".TSV", "\t"))) {
    table <- utils::read.csv(
      written(format[1]),
      sep = format[2], colClasses = c(node = "character"), na.strings = "", encoding = "UTF-8"
    )
    expect_false(any(grepl("^[-=+@]", table$node)))
    table$node <- sub("^'('*[-=+@\t\r])", "\\1", table$node)
    expect_equal(table, members)
  }
  expect_identical(nrow(utils::read.csv(written(".csv", overlap = FALSE))), 14L)
  expect_message(mixcom_write(fit, withr::local_tempfile(fileext = ".csv")), "1 node in no module")
})

test_that("GMT reads back to the list of members", {
  fields <- strsplit(readLines(written(".gmt"), encoding = "UTF-8"), "\t")
  expect_identical(vapply(fields, `[`, "", 1), c("module_1", "module_2"))
  expect_identical(lapply(fields, `[`, -(1:2)), unname(mixcom_memberships(fit, format = "list")))
})

test_that("GraphML reads back to the memberships in another XML parser", {
  skip_if_not_installed("xml2")
  document <- xml2::xml_ns_strip(xml2::read_xml(written(".graphml")))
  field <- function(name) {
    key <- xml2::xml_find_first(document, sprintf("//key[@for='node' and @attr.name='%s']", name))
    path <- sprintf("//node/data[@key='%s']", xml2::xml_attr(key, "id"))
    xml2::xml_text(xml2::xml_find_all(document, path))
  }
  modules <- strsplit(field("modules"), ",")
  expect_identical(rep(field("name"), lengths(modules)), members$node)
  expect_identical(as.integer(unlist(modules)), members$module)
  expect_length(xml2::xml_find_all(document, "//edge"), 14)
})

test_that("an enrichment table can be written", {
  terms <- mixcom_enrich(fit, list(`=all` = c(labels, "lone")))
  expect_identical(utils::read.csv(written(".csv", x = terms))$term, c("'=all", "'=all"))
})

test_that("a file that cannot be written is an error, and an old one stays", {
  expect_mixcom_error(written(".xlsx"), "must end in")
  expect_mixcom_error(mixcom_write(fit, file.path(tempfile(), "a.csv")), "does not exist")
  for (path in c(written(".gmt"), written(".graphml"))) {
    before <- readLines(path)
    odd <- mixcom_fit(data.frame("a\t\001", "b"), 1)
    expect_mixcom_error(mixcom_write(odd, path), "control character")
    expect_identical(readLines(path), before)
  }
})

test_that("as.igraph keeps the network, and carries the modules", {
  for_each_kind(function(network) {
    fit <- mixcom_fit(network, 3, seed = 1)
    graph <- as.igraph(fit)
    again <- mixcom_network(
      graph, rows = rownames(network$adjacency), cols = colnames(network$adjacency)
    )
    expect_identical(again$adjacency, network$adjacency)
    expect_identical(igraph::V(graph)$module, mixcom_memberships(fit, overlap = FALSE)$module)
    links <- igraph::as_data_frame(graph)
    expect_identical(
      links[c("module", "probability")], mixcom_links(fit)[c("module", "probability")]
    )
  })
})

test_that("tidy and glance describe the fit", {
  expect_identical(tidy(fit), members)
  expect_identical(tidy(fit, overlap = FALSE), mixcom_memberships(fit, overlap = FALSE))
  expect_identical(
    glance(fit)[c("k", "nodes", "links", "overlapping", "logLik")],
    data.frame(k = 2L, nodes = 14L, links = 14L, overlapping = 3L, logLik = as.numeric(logLik(fit)))
  )
})

test_that("the report template renders a user's network, with labels as text", {
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available())
  folder <- withr::local_tempdir()
  report <- rmarkdown::draft(file.path(folder, "report.Rmd"), "report", "mixcom", edit = FALSE)
  edges$from <- rep(c("<i>*r1*</i>", "r2"), each = 7)
  utils::write.csv(edges, file.path(folder, "edges.csv"), row.names = FALSE)
  sets <- list(early = labels[1:7], late = labels[5:11])
  params <- list(network = "edges.csv", annotation = sets)
  html <- readLines(rmarkdown::render(report, params = params, quiet = TRUE, envir = new.env()))
  expect_gte(length(grep("<img src=\"data:image", html)), 3)
  # expect_match() would take half a minute to quote these lines.
  expect_true(any(grepl("&lt;i&gt;*r1*&lt;/i&gt;", html, fixed = TRUE)))
  expect_true("<h2>Enriched terms</h2>" %in% html)
  expect_false(any(grepl("<i>*r1", html, fixed = TRUE)))
})

test_that("the report takes a finished fit, opens with its findings and ends with its methods", {
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available())
  folder <- withr::local_tempdir()
  report <- rmarkdown::draft(file.path(folder, "report.Rmd"), "report", "mixcom", edit = FALSE)
  done <- mixcom_name(mixcom(joined_cliques(), seed = 7), c("<b>mine", "b", "c", "d"))
  saveRDS(done, file.path(folder, "fit.rds"))
  scope <- list2env(list(mixcom = function(...) stop("It was fitted again.")))
  params <- list(fit = "fit.rds", annotation = mixcom_memberships(done, format = "list"))
  path <- rmarkdown::render(report, params = params, quiet = TRUE, envir = scope)
  page <- xml2::read_html(path, options = "HUGE")
  texts <- function(path) gsub("\\s+", " ", xml2::xml_text(xml2::xml_find_all(page, path), TRUE))
  expect_identical(texts("//h2")[c(1, length(texts("//h2")))], c("Findings", "Methods"))
  expect_identical(texts("//div[@id='findings']//td[2]"), done$labels)
  expect_equal(as.double(texts("//div[@id='findings']//td[4]")), round(done$support, 2))
  expect_length(texts("//iframe[@onload]"), 1)
  for (part in c("(seed 7)", "4 modules", "Mantel", "New Journal of Physics")) {
    expect_match(texts("//div[@id='methods']"), part, fixed = TRUE)
  }
})

test_that("the paragraph of methods says what was done, for every kind of fit", {
  said <- function(x) summary(x)$paragraph
  cliques <- mixcom(joined_cliques(), seed = 1)
  expect_match(said(cliques), "stray links.*1 node in several.*consensus of 10 runs.*for 4 modules")
  expect_no_match(said(mixcom(joined_cliques(), runs = 1, seed = 1)), "consensus")
  expect_match(said(quietly(mixcom_coarsen(cliques, 3))), "4 modules were merged.*has 3 modules")
  expect_match(said(mixcom_fit(southern_women, 2, seed = 1)), "links[.] The model was the Poisson")
  expect_match(said(fit_scores(planted_screen()$scores)), "profiles of scores")
  expect_match(said(quietly(mixcom(planted_profiles(3, 15, 40), seed = 1))), "most correlated")
})

test_that("networkx reads GraphML with its labels, and with no module where there is none", {
  can_import <- function(python) {
    system2(python, c("-c", shQuote("import networkx")), stdout = FALSE, stderr = FALSE) == 0
  }
  python <- Find(can_import, Filter(file.exists, c("/usr/bin/python3", Sys.which("python3"))))
  skip_if(is.null(python), "There is no Python with networkx")
  script <- local_text(c(
    "import sys, networkx", "sys.stdout.reconfigure(encoding='utf-8')",
    "graph = networkx.read_graphml(sys.argv[1])",
    "for _, x in graph.nodes(data=True): print(x['label'], x.get('module', ''), sep='\\t')",
    "for _, _, x in graph.edges(data=True): print(x['weight'], x.get('module', ''), sep='\\t')"
  ))
  for (x in list(fit, mixcom(edges, cols = c(labels, "lone"), evidence = "presence", seed = 1))) {
    lines <- system2(python, shQuote(c(script, written(".graphml", x = x))), stdout = TRUE)
    found <- utils::read.delim(text = as_utf8(lines), header = FALSE, quote = "", na.strings = "")
    expected <- mixcom_memberships(x, overlap = FALSE)
    expect_identical(found$V1[1:14], expected$node)
    expect_identical(as.integer(found$V2[1:14]), expected$module)
    expect_identical(sum(as.double(found$V1[-(1:14)])), sum(1:14) + 0)
    expect_setequal(as.integer(found$V2[-(1:14)]), mixcom_links(x)$module)
  }
})
