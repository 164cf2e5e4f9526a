skip_on_cran()
for (package in c("jsonlite", "htmltools", "callr")) skip_if_not_installed(package)

# What fixtures/reader.js sees, having followed a link to module 2. The file is opened on a phone,
# and the report on a wide screen.
read_page <- function(fit, task, in_report) {
  folder <- withr::local_tempdir()
  browser <- chromium(folder)
  script <- function(name, ...) {
    paste(c("<script>", ..., readLines(test_path("fixtures", name)), "</script>"), collapse = "\n")
  }
  task <- utils::URLencode(jsonlite::toJSON(task, auto_unbox = TRUE), TRUE)
  frame <- mixcom_explore(fit)
  frame$attribs$srcdoc <- paste(
    frame$attribs$srcdoc,
    script("reader.js", sprintf("const TASK = JSON.parse(decodeURIComponent(\"%s\"));", task))
  )
  page <- if (in_report) paste("<meta charset='utf-8'>", frame) else frame$attribs$srcdoc
  path <- file.path(folder, "page.html")
  writeLines(enc2utf8(c(page, script("host.js"))), path, useBytes = TRUE)
  flags <- c(
    browser$flags, paste0("--window-size=", if (in_report) "1200,900" else "360,700"),
    paste0("file://", normalizePath(path), "#module=2")
  )
  log <- file.path(folder, "log")
  process <- callr::process$new(
    browser$command, flags, stderr = log, env = c("current", HOME = folder, TMPDIR = folder)
  )
  withr::defer(process$kill_tree())
  for (wait in 1:1200) {
    console <- grep("CONSOLE", readLines(log, warn = FALSE), value = TRUE)
    if (any(grepl("isDone.*:SEEN", console)) || !process$is_alive()) break
    Sys.sleep(0.1)
  }
  is_seen <- grepl("SEEN:%", console, fixed = TRUE)
  seen <- lapply(sub(".*SEEN:(%.*):SEEN.*", "\\1", console[is_seen]), function(text) {
    jsonlite::fromJSON(as_utf8(utils::URLdecode(text)))
  })
  c(unlist(seen, recursive = FALSE), list(console = console[!is_seen]))
}

expect_lists <- function(seen, members, task) {
  testthat::expect_identical(seen$found, task$mine)
  testthat::expect_identical(seen$missing, c("no such gene", "<img src=y>"))
  counts <- table(members$module[members$node_label %in% task$mine])
  found <- stats::setNames(as.integer(seen$listed[, 2]), sub(":.*", "", seen$listed[, 1]))
  testthat::expect_mapequal(found, c(counts))
}

expect_searches <- function(seen, fit, task) {
  second <- paste0("Module 2: ", fit$labels[2])
  starts <- c(second, second, second, task$node, task$node, "Colour by logFC")
  testthat::expect_identical(substr(seen$hits, 1, nchar(starts)), starts)
  testthat::expect_identical(seen$reached[1], seen$reached[2])
  testthat::expect_identical(seen$escaped, c("TRUE", "hla-drb1"))
  testthat::expect_true(startsWith(seen$reached[1], paste(seen$picked, "in")))
}

expect_addresses <- function(seen, fit) {
  testthat::expect_identical(seen$linked, paste0("Module 2: ", fit$labels[2]))
  testthat::expect_match(seen$address, "^#node=[a-z]+[0-9]+&colour=logFC")
  testthat::expect_identical(seen$returned, seen$left)
  testthat::expect_false(endsWith(seen$left, ",0"))
  testthat::expect_identical(seen$reloaded, c(strsplit(seen$left, ",")[[1]][1:2], "1"))
}

expect_numbers <- function(seen, fit, members) {
  change <- fit$network$node_data$logFC[match(members$node, fit$network$nodes$node)]
  means <- c(tapply(change, members$module, mean))
  table <- utils::read.csv(text = seen$table, check.names = FALSE)
  ranking <- order(-means)
  testthat::expect_identical(table$Module, paste0(ranking, ": ", fit$labels[ranking]))
  testthat::expect_equal(table$`Mean logFC`, unname(means[ranking]))
  testthat::expect_equal(table$Support, fit$support[ranking], tolerance = 1e-3)
  copied <- utils::read.delim(text = seen$copied)
  testthat::expect_identical(copied$Module, table$Module[table$`Mean logFC` > 0.5])
  testthat::expect_lt(max(colSums(grDevices::col2rgb(seen$fills))), 3 * 240)
  testthat::expect_identical(seen$zero, "0")
  testthat::expect_gt(seen$tileHeight, 20)
}

expect_counts <- function(seen, fit, members, task) {
  links <- mixcom_links(fit)
  sets <- split(members$node, members$module)
  for (one in 1:3) {
    rows <- seen$neighbours$rows[[one]]
    if (length(rows) == 0) next
    between <- vapply(sets[sub(":.*", "", rows[, 1])], FUN.VALUE = 0, function(other) {
      side <- function(x) (x %in% sets[[one]]) - (x %in% other)
      sum(side(links$from) * side(links$to) < 0)
    })
    testthat::expect_equal(as.double(rows[, 2]), unname(between))
  }
  testthat::expect_identical(seen$marked, task$least)
  size <- length(sets[[1]])
  testthat::expect_identical(
    startsWith(seen$caption, sprintf("100 of %d members", size)), size > 100
  )
}

expect_sides <- function(seen, fit, id) {
  links <- mixcom_links(fit)
  symbol <- function(ids) sort(fit$network$node_data$symbol[match(ids, fit$network$nodes$node)])
  sides <- list(sources = links$from[links$to == id], targets = links$to[links$from == id])
  if (is.null(fit$network$roles)) sides <- list(partners = unlist(sides))
  testthat::expect_identical(lapply(Filter(length, seen$sides), sort), lapply(sides, symbol))
  words <- if (length(sides) == 1) "partners" else c("regulators", "targets")
  testthat::expect_true(all(paste("Its", lengths(sides), words) %in% seen$headings))
}

expect_levels <- function(seen, fit) {
  levels <- mixcom_levels(fit)
  testthat::expect_length(seen$parent, min(1, length(levels) - 1))
  if (length(levels) == 1) {
    return()
  }
  parts <- which(levels[[2]]$merged == levels[[2]]$merged[1])
  testthat::expect_identical(seen$coarse, paste("Module", seen$parent))
  testthat::expect_match(seen$parent, paste0("^", levels[[2]]$merged[1], ": positive regulation"))
  testthat::expect_identical(seen$parts, paste0(parts, ": ", fit$labels[parts]))
}

expect_map <- function(seen, fit) {
  if (fit$evidence != "scores") {
    return(testthat::expect_length(seen$scoreCells, 0))
  }
  map <- mixcom_map(fit)
  testthat::expect_length(seen$scoreCells, fit$k^2)
  shown <- paste(sub(":.*", "", seen$blocks[, 1]), sub(":.*", "", seen$blocks[, 2]))
  scores <- map$score[match(shown, paste(map$module, map$other))]
  testthat::expect_equal(as.double(seen$blocks[, 3]), scores, tolerance = 0.01)
}

for (kind in kinds) {
  test_that(paste("the page answers a reader, as a file and in a report, for", kind), {
    fit <- kind_of_fit(kind)
    members <- mixcom_memberships(fit)
    first <- members[members$module == 1, ]
    at <- match(if (kind == "regulators") "tf5" else first$node[4], fit$network$nodes$node)
    data <- fit$network$node_data
    id <- fit$network$nodes$node[at]
    mine <- data$symbol[c(1, 30, 31, 70)]
    task <- list(
      node = data$symbol[at], least = first$node_label[which.min(first$links)], mine = mine,
      names = c(
        "module 2", paste0("2: ", fit$labels[2]), toupper(fit$labels[2]), id, data$alias[at],
        "logfc"
      ),
      list = paste0(
        mine[1], "\r\nno such gene\n", tolower(mine[2]), ", ", mine[3], " ", mine[4],
        "\t<img src=y>"
      )
    )
    for (in_report in c(FALSE, TRUE)) {
      seen <- read_page(fit, task, in_report)
      expect_identical(c(seen$error, seen$console), character())
      expect_identical(c(seen$images, seen$brokenWords), c(0L, 0L))
      expect_false(seen$isWider)
      # On a phone, what was picked is brought into view.
      expect_identical(seen$focus, c(if (in_report) "search" else "panel", "paint"))
      expect_lists(seen, members, task)
      expect_searches(seen, fit, task)
      expect_addresses(seen, fit)
      expect_numbers(seen, fit, members)
      expect_counts(seen, fit, members, task)
      expect_sides(seen, fit, id)
      expect_levels(seen, fit)
      expect_map(seen, fit)
    }
  })
}
