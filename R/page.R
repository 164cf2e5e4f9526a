#' Explore a fit in a web page
#'
#' Makes one self-contained page that works offline, in any browser. You can search for a node, see
#' an overview of all modules, and open a module for its members, links, enriched terms and
#' neighbours. It moves between the fit's [levels][mixcom_levels], and the table of memberships can
#' be downloaded from it.
#'
#' At the console the page opens in the viewer, and in R Markdown it is part of the report. To send
#' it to someone, use `mixcom_write(fit, "modules.html")`. [mixcom_name()] gives it labels and
#' terms, and [mixcom_annotate()] the nodes' labels and data, by which it can be coloured.
#'
#' The page holds every node and link, at about 10 bytes for a link and 70 for a node in each
#' level. A module's drawing has its 100 leading members. This needs the 'jsonlite' package, and
#' except for writing a file 'htmltools' too.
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
    srcdoc = page_html(fit, members, call), title = "Modules",
    sandbox = "allow-scripts allow-downloads",
    style = sprintf("width: 100%%; height: %dpx; border: 1px solid #ccc;", check_count(height))
  ))
}

slow_page_bytes <- 2e7

page_html <- function(fit, members, call) {
  check_installed("jsonlite", "write a page", call)
  part <- function(name) {
    path <- system.file("page", name, package = "mixcom", mustWork = TRUE)
    paste(readLines(path, encoding = "UTF-8"), collapse = "\n")
  }
  data <- as_json(page_data(fit, members, call), digits = 4)
  # Without a "<", no label can end the element that holds it.
  data <- gsub("<", "\\u003c", data, fixed = TRUE)
  if (nchar(data, "bytes") > slow_page_bytes) {
    inform_mixcom("The page has {format_bytes(nchar(data, 'bytes'))}, so it will be slow to open.")
  }
  scripts <- paste0(c("model", "paint", "layout", "overview", "panel", "page"), ".js")
  scripts <- vapply(scripts, part, "")
  paste0(
    part("head.html"), "\n<style>\n", part("page.css"), "\n</style>\n", part("body.html"),
    "\n<script type=\"application/json\" id=\"data\">", data, "</script>\n<script>\n",
    paste(scripts, collapse = "\n\n"), "\n</script>\n</html>"
  )
}

as_json <- function(x, digits) {
  jsonlite::toJSON(x, "columns", digits = I(digits), na = "null", json_verbatim = TRUE)
}

# Tables by column, with nodes and modules numbered from 0. inst/page/model.js reads them.
page_data <- function(fit, members, call) {
  nodes <- labelled_nodes(fit$network)
  hidden <- c("row", "col", if (fit$network$type == "unipartite") "role")
  links <- link_modules(fit, FALSE, call)[c("from", "to")]
  about <- describe_fit(fit)
  by_node <- exported_members(data.frame(node = seq_len(nrow(nodes))), fit, NULL)
  tree <- tree_if_any(fit, call)
  coarser <- lapply(fit_levels(fit, call, tree)[-1], function(level) {
    page_level(level, usual_members(level), call)
  })
  c(page_level(fit, members, call, tree), list(
    coarser = coarser, network = jsonlite::unbox(with_article(about$network)),
    linkNoun = jsonlite::unbox(about$links), isDirected = jsonlite::unbox(about$directed),
    nodes = nodes[setdiff(names(nodes), hidden)], columns = page_columns(fit$network, call),
    links = list2DF(lapply(links, `-`, 1L)), nodeFields = unname(lapply(by_node, as_fields))
  ))
}

# The nodes' data as `text`. A column that can colour them also has the `codes` of its `colours`,
# and their `keys`: one for each level, or the two limits of its numbers.
page_columns <- function(network, call) {
  lapply(setdiff(names(network[["node_data"]]), network[["node_label"]]), function(name) {
    values <- network$node_data[[name]]
    text <- as.character(if (is.numeric(values) && is.double(values)) signif(values, 6) else values)
    column <- list(title = jsonlite::unbox(name), text = text)
    if (!is.numeric(values) && length(unique(values)) > max(length(values) / 2, 7)) {
      return(column)
    }
    paint <- node_paint(network, name, call)
    is_number <- !is.factor(paint$values)
    codes <- as.double(paint$values) - 1
    if (is_number) {
      steps <- (length(paint$colours) - 1) / max(diff(paint$limits), 1e-300)
      codes <- (paint$values - paint$limits[1]) * steps
    }
    keys <- if (is_number) as.character(signif(paint$limits, 3)) else levels(paint$values)
    c(column, list(
      isNumber = jsonlite::unbox(is_number), codes = codes, colours = paint$colours, keys = keys
    ))
  })
}

page_level <- function(fit, members, call, tree = tree_if_any(fit, call)) {
  nodes <- fit$network$nodes
  labels <- module_labels(fit)
  header <- table_lines(exported_members(members[0, ], fit, labels), ",")
  unassigned <- nrow(nodes) - length(unique(members$node[!is.na(members$module)]))
  tiles <- module_tiles(fit, tabulate(members$module, fit$k), unassigned, call, tree)
  from_zero <- function(table, columns) replace(table, columns, lapply(table[columns], `-`, 1L))
  list(
    labels = labels, support = module_support(fit),
    # With every digit, because the page makes its CSV from these and the fields.
    members = as_json(from_zero(members, c("node", "module")), digits = 15),
    terms = from_zero(fit[["terms"]] %||% data.frame(module = integer()), "module"),
    tiles = cbind(tiles[c("x0", "y0", "x1", "y1")] * 1000, colour = tile_colours(tiles$branch)),
    unplaced = jsonlite::unbox(attr(tiles, "unplaced")),
    header = jsonlite::unbox(header), labelFields = as_fields(labels)
  )
}
