#' Read a network from a file
#'
#' Reads an edge list, a matrix or a graph file, and says what it decided on the way. Each
#' guess can be overridden. Where a file could mean two things, it warns or stops, and gives the
#' argument for the other reading.
#'
#' | `format` | Files |
#' |---|---|
#' | `"edges"` | An edge list in CSV, TSV, space-separated text or xlsx. |
#' | `"matrix"` | A matrix in the same, with or without labels, or in GCT. |
#' | `"sif"` | A source, a kind of link, and any number of targets on each line, as in ENCODE. |
#' | `"adjacency"` | A source and any number of targets on each line. |
#' | `"gmt"` | Gene sets, as a bipartite network of sets and genes. |
#' | `"graphml"`, `"gml"`, `"pajek"`, `"lgl"` | Graphs. Nodes go by their `name`, `label` or `id`. |
#' | `"gexf"`, `"xgmml"` | The same from Gephi and Cytoscape. These need the 'xml2' package. |
#' | `"json"` | Cytoscape's JSON, CX, or networkx's node-link form. These need 'jsonlite'. |
#' | `"mtx"` | Matrix Market in coordinate form, or a folder of 10x Genomics. |
#'
#' Any of them may be compressed with gzip, bzip2, xz or zip. xlsx needs the 'readxl' package.
#' [mixcom-package] has the limits of a file's size, width and nesting.
#'
#' An edge list is directed unless you give `directed = FALSE` or the file says otherwise, as those
#' of KONECT and SNAP do in a comment. Its columns are understood as [mixcom_network()] describes,
#' which knows those of the main databases. A matrix may be from TreeView, and may have columns of
#' text. SIF counts a link once for each kind. In a graph file a link without a weight has 1, and an
#' attribute `bipartite` of 0 and 1 gives the two modes. Pajek's edges go both ways among arcs.
#'
#' A table may have a title, comments, empty rows, quoted fields, stray spaces and extra columns.
#' Labels stay text, so `007`, `1e5` and `NA` are names like any other. There is a warning for
#' labels that a spreadsheet has turned into dates, and for a row and a column that were not tied
#' because their labels differ only by case, by spaces, or as `HLA-A` and `HLA.A` do.
#'
#' @param path The file.
#' @param ... Options of [mixcom_network()], such as `directed`.
#' @param format `"auto"`, or one of the formats in Details.
#' @param from,to The columns of an edge list that hold the two ends, by name in any case or by
#'   number. By default they are found as [mixcom_network()] describes. For a matrix, `from` is the
#'   column of the rows' labels.
#' @param weights The column of weights, or the edge attribute of a graph. By default one with a
#'   name such as `weight`, or a numeric third of three columns without a header. `NA` gives each
#'   link the weight 1.
#' @param header Whether a table's first row names its columns.
#' @param sep The character between fields; `" "` stands for any white space.
#' @param dec The decimal mark, `"."` or `","`. The other may group the thousands.
#' @param quote The character around quoted fields, or `""` for none.
#' @param comment The characters that begin a comment line, or `""` for none.
#' @param skip How many lines or rows to skip at the top. By default a title is found and skipped.
#' @param encoding The text's encoding, as [iconv()] names it. By default UTF-8 and UTF-16 are
#'   recognised, and other text is taken for Windows-1252.
#' @param sheet The name or number of a workbook's sheet. By default the first.
#' @param blank What an empty cell of a matrix means: `"zero"` or `"unmeasured"`. By default zero,
#'   unless other cells are written as 0 or are signed scores. `NA` is always unmeasured.
#' @param transform A function that turns the file's numbers into weights, such as `abs` or
#'   `function(score) score > 0.7`.
#' @param quiet `TRUE` leaves out the message on what was decided, and the progress bar.
#' @returns A [network][mixcom_network].
#' @export
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c("Screen 12", "", "Source;Target;Weight", "MYC;E2F1;1,5", "E2F1;CCNE1;2"), path)
#' mixcom_read(path)
mixcom_read <- function(path, ..., format = "auto", from = NULL, to = NULL, weights = NULL,
                        header = NULL, sep = NULL, dec = NULL, quote = "\"", comment = "#%",
                        skip = NULL, encoding = NULL, sheet = NULL, blank = NULL, transform = NULL,
                        quiet = FALSE) {
  call <- current_env()
  options <- check_dots(list(...), network_options)
  reader <- new_reader(mget(setdiff(names(formals(mixcom_read)), "...")), call)
  file_network(read_with(reader, options), reader, options)
}

# A reader with these of mixcom_read()'s options, and its defaults for the rest.
default_reader <- function(path, options, call) {
  defaults <- lapply(formals(mixcom_read)[-(1:2)], eval)
  given <- options[intersect(names(options), names(defaults))]
  new_reader(c(list(path = path), replace(defaults, names(given), given)), call)
}

# What read_file() gives, for these options of mixcom_network().
read_with <- function(reader, options) {
  reader$signed <- check_signed(options$signed, reader$call)
  reader$has_type <- !is.null(options[["type"]]) || isFALSE(options$directed)
  unforeseen(read_file(reader), reader)
}

# The network of what was read, with a message on how.
file_network <- function(x, reader, options) {
  call <- reader$call
  options$weights <- if (is.matrix(x) || methods::is(x, "Matrix")) reader$weights
  options <- utils::modifyList(as.list(reader$declared), Filter(Negate(is.null), options))
  network <- unforeseen(build_network(x, options, call, reader), reader)
  if (!reader$quiet) {
    notes <- stats::setNames(
      sprintf("{reader$notes[%d]}", seq_along(reader$notes)), rep("*", length(reader$notes))
    )
    inform_mixcom(c("Read {reader$file} as {with_article(describe_network(network))}.", notes))
  }
  warn_dates(network, call)
  if (!identical(options$type, "bipartite")) {
    warn_near_ties(network, call, loosely = TRUE)
  }
  network
}

# The pairs of a file, as a table: the lines of an edge list in their order, or a network's links.
read_pairs <- function(path, call) {
  reader <- default_reader(path, list(), call)
  reader$signed <- NA
  reader$has_type <- TRUE
  x <- read_file(reader)
  if (inherits(x, "mixcom_edges")) {
    return(list2DF(unclass(x)[c("from", "to")]))
  }
  network <- build_network(x, c(as.list(reader$declared), signed = NA), call, reader)
  list2DF(lapply(linked_pairs(network)[c("from", "to")], function(at) network$nodes$node[at]))
}

# The file as edges, a graph or a matrix.
read_file <- function(reader) {
  if (dir.exists(reader$path)) reader$path <- matrix_in_folder(reader$path)
  bytes <- read_bytes(reader$path, reader$call)
  if (reader$format == "auto") {
    reader$format <- guess_format(bytes, reader)
  }
  x <- if (reader$format %in% names(graph_formats)) {
    read_graph_file(bytes, reader)
  } else if (reader$format == "mtx") {
    read_matrix_market(bytes, reader)
  } else {
    read_table_file(bytes, reader)
  }
  if (!is.null(reader$transform) && is.null(reader$is_transformed)) {
    stop_reading(reader, "It has no column of numbers for {.arg transform}. See {.arg weights}.")
  }
  x
}

# The checked options, and the `notes` on what was decided, which each step of reading adds to.
new_reader <- function(options, call) {
  formats <- c("auto", "edges", "matrix", names(list_formats), names(graph_formats), "mtx")
  checks <- list(
    path = check_string, encoding = check_string, header = check_flag, quiet = check_flag,
    from = check_column, to = check_column, sheet = check_column,
    format = function(...) check_choice(choices = formats, ...),
    sep = function(...) check_choice(choices = c(separators, ":"), ...),
    dec = function(...) check_choice(choices = c(".", ","), ...),
    quote = function(...) check_choice(choices = c("\"", "'", ""), ...),
    blank = function(...) check_choice(choices = c("zero", "unmeasured"), ...),
    skip = function(...) check_count(min = 0, ...),
    comment = function(x, ...) if (!identical(x, "")) check_string(x, ...),
    weights = function(x, ...) if (!ignores_weights(x)) check_column(x, ...)
  )
  required <- c("path", "format", "quote", "comment", "quiet")
  for (name in names(checks)) {
    if (rlang::is_missing(options[[name]])) {
      stop_mixcom("{.arg {name}} is missing.", call)
    }
    if (!is.null(options[[name]]) || name %in% required) {
      checks[[name]](options[[name]], arg = name, call = call)
    }
  }
  if (!is.null(options$transform) && !is.function(options$transform)) {
    stop_mixcom("{.arg transform} must be a function, not {describe(options$transform)}.", call)
  }
  list2env(c(options, list(call = call, notes = character(), file = basename(options$path))))
}

check_column <- function(x, arg, call) {
  if (is.character(x)) check_string(x, arg, call) else check_count(x, arg = arg, call = call)
}

note <- function(reader, ...) {
  reader$notes <- c(reader$notes, paste0(...))
}

stop_reading <- function(reader, problem, ..., class = NULL, .envir = parent.frame()) {
  frame <- list2env(list(file_name = basename(reader$path)), parent = .envir)
  stop_mixcom(c("Cannot read {file_name}.", x = problem, ...), reader$call, class, .envir = frame)
}

# A file can be damaged in more ways than are checked for. The error still names it.
unforeseen <- function(code, reader) {
  withCallingHandlers(code, simpleError = function(error) {
    message <- "Cannot read {basename(reader$path)}."
    stop_mixcom(message, reader$call, "mixcom_error_unforeseen", parent = error)
  })
}

# Runs another package's reader. It may lose data with only a warning, so that is an error too.
strictly <- function(code, reader, ...) {
  warnings <- character()
  value <- withCallingHandlers(
    tryCatch(code, error = function(error) warnings <<- conditionMessage(error)),
    warning = function(warning) {
      warnings <<- c(warnings, conditionMessage(warning))
      invokeRestart("muffleWarning")
    }
  )
  if (length(warnings) > 0) {
    stop_reading(reader, "{clipped(iconv(warnings[1], 'UTF-8', 'UTF-8', '?'))}", ...)
  }
  value
}

read_table_file <- function(bytes, reader) {
  text <- table_text(bytes, reader)
  # By their own rules, spaces separate the fields of these only in a file without tabs.
  if (reader$format %in% c("sif", "gmt") && (has_bytes(text, "\t") || !has_bytes(text, ","))) {
    reader$sep <- reader$sep %||% if (has_bytes(text, "\t")) "\t" else " "
  }
  read_comments(text, reader)
  grid <- text_grid(without_dictionaries(text, reader), reader)
  grid <- drop_title(without_tree_margins(grid, reader), reader)
  name_bare_database(grid, reader)
  name_by_comment(grid, reader)
  layout <- if (reader$format == "auto") guess_layout(grid, reader) else reader$format
  if (layout %in% names(list_formats)) reader$format <- layout
  switch(layout, edges = table_edges, matrix = table_matrix, list_edges)(grid, reader)
}
