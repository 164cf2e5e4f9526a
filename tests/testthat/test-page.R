skip_if_not_installed("jsonlite")

hostile <- "</script><img src=x>"
network <- mixcom_benchmark(
  "lfr", n = 150, mu = 0.2, degree = 10, max_degree = 15, min_size = 20, max_size = 35, seed = 1
)
links <- network$adjacency
dimnames(links) <- rep(list(c(hostile, "<!--", "caf\u00e9 \u2028", paste0("v", 4:150))), 2)
fit <- mixcom(links, seed = 1)
sets <- mixcom_memberships(fit, format = "list")
fit <- mixcom_name(fit, mixcom_enrich(fit, stats::setNames(sets, paste("<i>term", names(sets)))))

# What a visitor who looks for a node sees in headless Chromium, and the browser's `console`.
visit <- function(path, wanted) {
  folder <- withr::local_tempdir()
  browser <- chromium(folder)
  wanted <- sprintf("window.WANTED = decodeURIComponent('%s');", utils::URLencode(wanted, TRUE))
  script <- c(
    "<script>", wanted, readLines(testthat::test_path("fixtures", "visitor.js")), "</script>"
  )
  cat(script, file = path, sep = "\n", append = TRUE)
  flags <- c(browser$flags, "--dump-dom", paste0("file://", normalizePath(path)))
  log <- file.path(folder, "log")
  environment <- paste0(c("HOME=", "TMPDIR="), shQuote(folder))
  page <- system2(browser$command, shQuote(flags), TRUE, log, env = environment, timeout = 120)
  seen <- sub(".*SEEN:(%.*):SEEN.*", "\\1", grep("SEEN:%", page, value = TRUE))
  seen <- vapply(seen, utils::URLdecode, "")
  Encoding(seen) <- "UTF-8"
  console <- grep("CONSOLE", readLines(log), value = TRUE)
  c(if (length(seen) > 0) jsonlite::fromJSON(seen), list(console = console))
}

test_that("in a browser, a node is found and its module opens, with labels as text", {
  skip_on_cran()
  seen <- visit(mixcom_write(fit, withr::local_tempfile(fileext = ".html")), "</SCRIPT>")
  expect_identical(seen$console, character())
  expect_identical(c(seen$images, seen$requests), c(0L, 0L))

  members <- mixcom_memberships(fit)
  module <- members$module[members$node == hostile][1]
  own <- members[members$module == module, ]
  own <- own[order(-own$links), ]
  titles <- paste0(seq_len(fit$k), ": ", fit$labels)
  expect_identical(seen$results, paste(hostile, "in", titles[module]))
  expect_identical(seen$support, paste0(round(100 * fit$support), "%"))
  expect_identical(seen$node, hostile)
  expect_identical(seen$module, paste("Module", titles[module]))
  expect_identical(seen$members, own$node)
  expect_identical(seen$drawn, own$node)
  expect_equal(as.numeric(seen$probabilities), own$probability, tolerance = 0.006)
  expect_identical(seen$terms[1], paste("<i>term", module))
  expect_setequal(seen$neighbours, titles[-module])
  expect_identical(seen$tiles[seq_len(fit$k)], titles)
  expect_identical(seen$clicked, paste("Module", titles[2]))
  csv <- suppressMessages(mixcom_write(fit, withr::local_tempfile(fileext = ".csv")))
  expect_identical(strsplit(seen$table, "\n")[[1]], readLines(csv, encoding = "UTF-8"))
})

test_that("the page's table is the one that is written, for any model and rule", {
  skip_on_cran()
  data <- data.frame(id = paste0("v", 4:6), symbol = c("=a", "b,\"c", NA), links = c(1e-7, NA, 3))
  lone <- mixcom(igraph::add_vertices(joined_cliques(), 2), model = "robust", seed = 1)
  cases <- list(
    list(quietly(mixcom_annotate(fit, data, "symbol"))),
    list(mixcom_name(lone), overlap = FALSE),
    list(mixcom_name(mixcom_fit(southern_women, 2, seed = 1), c("+1", "a,b")), min_links = 0),
    list(mixcom_name(fit_scores(planted_screen()$scores)))
  )
  for (case in cases) {
    write <- function(extension) {
      path <- withr::local_tempfile(fileext = extension, .local_envir = parent.frame())
      quietly(do.call(mixcom_write, c(case[1], path, case[-1])))
    }
    written <- utils::read.csv(write(".csv"), encoding = "UTF-8")
    seen <- visit(write(".html"), as.character(written$node[!is.na(written$module)][5]))
    expect_equal(utils::read.csv(text = seen$table, encoding = "UTF-8"), written)
  }
})

test_that("the page moves between levels", {
  skip_on_cran()
  nested <- mixcom(nested_graph(c(3, 3), 20, c(10, 3, 0.3)), seed = 1)
  seen <- visit(mixcom_write(nested, withr::local_tempfile(fileext = ".html")), "v17")
  expect_identical(seen$console, character())
  expect_identical(seen$levels, c("Level 1: 9 modules", "Level 2: 3 modules"))
  expect_identical(seen$topTiles, paste0(1:3, ": ", module_labels(mixcom_levels(nested)[[2]])))
})

test_that("the page shows the nodes' labels and data as text, and is coloured by them", {
  skip_on_cran()
  main <- mixcom_memberships(fit, overlap = FALSE)
  data <- data.frame(
    id = main$node, symbol = paste0("<b>=%s", seq_along(main$node)),
    `log<FC` = ifelse(main$module %in% 1, 2, -2), kind = ifelse(main$module %in% 2, "<i>", "5%"),
    check.names = FALSE
  )
  path <- withr::local_tempfile(fileext = ".html")
  seen <- visit(mixcom_write(mixcom_annotate(fit, data, "symbol"), path), "v17")
  expect_identical(seen$console, character())
  expect_identical(seen$node, "<b>=%s17")
  expect_identical(seen$facts[1:2], c("Id: v17", paste("log<FC:", data$`log<FC`[17])))
  expect_true(all(seen$members %in% data$symbol))
  expect_identical(seen$paints, paste("Colour by", c("module", "log<FC", "kind")))
  modules <- seq_len(fit$k)
  expect_identical(seen$fills[2, modules] == module_colours[6], modules == 1)
  expect_identical(seen$fills[3, modules] == seen$fills[3, 2], modules == 2)
  expect_match(seen$key, "<i>", fixed = TRUE)
})

test_that("the page counts the nodes in no module, and marks those in several", {
  skip_on_cran()
  cliques <- igraph::add_vertices(joined_cliques(), 152)
  path <- withr::local_tempfile(fileext = ".html")
  seen <- visit(mixcom_write(mixcom(cliques, model = "robust", seed = 1), path), "1")
  expect_identical(
    seen$tiles[5], "In no module: 152 of 200 nodes (76%), drawn smaller than to scale"
  )
  expect_identical(seen$several, "1")
})

test_that("any fit makes a page whose data no label can break out of", {
  fits <- list(
    fit, mixcom_coarsen(fit, 1), mixcom_fit(southern_women, 2, seed = 1), mixcom(edge_list("a b")),
    fit_scores(planted_screen()$scores), mixcom_fit(diag(3) / 10, 3, seed = 1)
  )
  for (x in fits) {
    path <- quietly(mixcom_write(x, withr::local_tempfile(fileext = ".html")))
    line <- grep("application/json", readLines(path, encoding = "UTF-8"), value = TRUE)
    json <- sub("^<script[^>]*>(.*)</script>$", "\\1", line)
    expect_false(grepl("<", json, fixed = TRUE))
    data <- jsonlite::fromJSON(json)
    expect_identical(data$nodes$node, x$network$nodes$node)
    expect_length(data$labels, x$k)
    expect_length(data$members$node, nrow(quietly(mixcom_memberships(x))))
  }
})

test_that("in a report the page is one frame's attribute", {
  skip_if_not_installed("htmltools")
  skip_if_not_installed("xml2")
  frames <- xml2::xml_find_all(xml2::read_html(as.character(mixcom_explore(fit))), "//body//*")
  expect_identical(xml2::xml_name(frames), "iframe")
  written <- readLines(
    mixcom_write(fit, withr::local_tempfile(fileext = ".html")), encoding = "UTF-8"
  )
  expect_identical(strsplit(xml2::xml_attr(frames, "srcdoc"), "\n")[[1]], written)
})
