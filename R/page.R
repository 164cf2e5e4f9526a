#' Explore a fit in a web page
#'
#' Makes one self-contained page that works offline, in any browser. Its reader needs no R to:
#' * Search for a node, a module or a term, or paste a list of genes and see their modules.
#' * Open a module for its members, links, support, enriched terms and neighbours, and move between
#'   the fit's [levels][mixcom_levels]. A screen's page has the [map][mixcom_map] of its modules.
#' * Sort and filter any table, and copy or download the rows that are left.
#' * Link to any view by its address, such as `modules.html#module=7` or `report.html#node=TP53`.
#'
#' At the console the page opens in the viewer, and in R Markdown it is part of the report. To send
#' it to someone, use `mixcom_write(fit, "modules.html")`. [mixcom_name()] gives it labels and
#' terms, and [mixcom_annotate()] the nodes' labels and data, by which it can be coloured.
#'
#' The page holds every node and link, at about 10 bytes for a link and 70 for a node in each
#' level. A module's drawing has its 100 leading members. Of a screen with over 200 modules, the
#' map has only the scores that differ from 0. This needs the 'jsonlite' package, and except for
#' writing a file 'htmltools' too.
#'
#' @param fit A result of [mixcom()] or [mixcom_fit()].
#' @param ... Options of [mixcom_memberships()], such as `min_share`.
#' @param height The height of the page within a report, in pixels.
#' @returns An 'htmltools' tag.
#' @export
#' @examplesIf rlang::is_installed(c("htmltools", "jsonlite"))
#' fit <- mixcom(mixcom_benchmark("lfr", n = 300, mu = 0.3, seed = 1), seed = 1)
#' page <- mixcom_explore(fit)
#' if (interactive()) page
mixcom_explore <- function(fit, ..., height = 760) {
  call <- current_env()
  fit <- check_fit(fit)
  members <- chosen_members(fit, list(...), call)
  check_installed("htmltools", "show a page", call)
  # In a frame, the page's styles and the report's leave each other alone.
  htmltools::browsable(htmltools::tags$iframe(
    srcdoc = paste(page_html(fit, members, call), collapse = "\n"), title = "Modules",
    sandbox = "allow-scripts allow-downloads",
    onload = paste0(page_part("host.js"), "\nhostPage(this);"),
    style = sprintf("width: 100%%; height: %dpx; border: 1px solid #ccc;", check_count(height))
  ))
}

slow_page_bytes <- 2e7
page_scripts <- c(
  "model", "search", "paint", "layout", "drawings", "scores", "table", "panel", "address", "finder",
  "page"
)

page_part <- function(name) {
  path <- system.file("page", name, package = "mixcom", mustWork = TRUE)
  paste(readLines(path, encoding = "UTF-8"), collapse = "\n")
}

# The page, in pieces that each end a line.
page_html <- function(fit, members, call) {
  check_installed("jsonlite", "write a page", call)
  # Long columns stand apart from the JSON, which would copy them once for each level of nesting.
  columns <- list()
  set_apart <- function(bytes) {
    columns[[length(columns) + 1]] <<- jsonlite::base64_enc(bytes)
    jsonlite::unbox(length(columns) - 1)
  }
  data <- rapply(page_data(fit, members, call), set_apart, "raw", how = "replace")
  data <- jsonlite::toJSON(data, "columns", digits = I(4), na = "null", null = "null")
  # Without a "<", no label can end the element that holds it.
  data <- gsub("<", "\\u003c", data, fixed = TRUE)
  page <- c(
    page_part("head.html"), "<style>", page_part("page.css"), "</style>", page_part("body.html"),
    paste0("<script type=\"application/json\" id=\"data\">", data, "</script>"),
    rbind("<script type=\"text/plain\" class=\"column\">", unlist(columns), "</script>"),
    "<script>", vapply(paste0(page_scripts, ".js"), page_part, ""), "</script>", "</html>"
  )
  bytes <- sum(nchar(page, "bytes"))
  if (bytes > slow_page_bytes) {
    inform_mixcom("The page has {format_bytes(bytes)}, so it will be slow to open.")
  }
  page
}
