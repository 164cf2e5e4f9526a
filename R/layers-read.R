# Several networks as inputs: a list of them, or an edge list with a column of layers.

is_layer_list <- function(x) {
  is.list(x) && !is.object(x) && is.null(dim(x))
}

# A named list of what as_input() gives.
as_layers <- function(x, options, evidence, call, arg) {
  layer <- options[["layer"]]
  options$layer <- NULL
  check_dots(options, input_options(x), call)
  if (!is.null(layer)) {
    x <- split_layers(x, check_string(layer, call = call), options, call)
    if (inherits(x[[1]], "mixcom_network")) options <- list()
  }
  if (length(x) == 0) {
    stop_mixcom("{.arg {arg}} has no network.", call)
  }
  names <- ifelse(rlang::names2(x) == "", seq_along(x), rlang::names2(x))
  names(x) <- as_node_set(names, sprintf("The names of `%s`", arg), call)
  inputs <- each_layer(x, call, function(one) {
    as_input(one, options[names(options) %in% input_options(one)], evidence, call)
  })
  sizes <- lapply(Filter(is_unnamed, x), function(one) attr(one, "Size") %||% dim(one))
  if (length(unique(lapply(sizes, rep_len, 2))) > 1) {
    stop_mixcom(
      c(
        "The matrices {preview(names(sizes))} differ in size, and have no names to be joined by.",
        i = "Give each its row and column names."
      ),
      call
    )
  }
  inputs
}

is_unnamed <- function(x) {
  is_numbers <- inherits(x, c("dist", "Matrix")) || (is.matrix(x) && !is.character(x))
  is_numbers && is.null(c(attr(x, "Labels"), unlist(dimnames(x))))
}

# `f` of each layer. Its conditions name the layer.
each_layer <- function(layers, call, f) {
  Map(layers, names(layers), f = function(layer, name) {
    named <- function(condition) {
      condition$message[1] <- paste0("Network ", describe(name), ": ", condition$message[1])
      condition
    }
    withCallingHandlers(
      f(layer),
      mixcom_error = function(error) stop(named(error)),
      mixcom_warning = function(x) c(warning(named(x)), tryInvokeRestart("muffleWarning")),
      mixcom_message = function(x) {
        rlang::inform(conditionMessage(named(x)), "mixcom_message")
        tryInvokeRestart("muffleMessage")
      }
    )
  })
}

split_layers <- function(x, layer, options, call) {
  if (is_path(x)) {
    reader <- default_reader(x, options, call)
    reader$layer <- layer
    options <- options[names(options) %in% network_options]
    if (identical(options[["type"]], "auto")) options$type <- NULL
    x <- read_with(reader, options)
  }
  if (!is.data.frame(x) && !(inherits(x, "mixcom_edges") && !is.null(x[["layer"]]))) {
    stop_mixcom("{.arg layer} names a column of an edge list, but {.arg x} is none.", call)
  }
  column <- if (is.data.frame(x)) check_choice(layer, names(x), call = call) else "layer"
  ends <- as_link_ends(x[[column]], "The column of layers", call)
  parts <- stats::setNames(split(seq_along(ends$index), ends$index), ends$labels)
  each_layer(parts, call, function(rows) {
    if (is.data.frame(x)) {
      return(as.data.frame(x)[rows, names(x) != layer, drop = FALSE])
    }
    by_link <- intersect(c("from", "to", "weight", number_slots), names(x))
    network <- file_network(replace(x, by_link, lapply(x[by_link], `[`, rows)), reader, options)
    reader$notes <- character()
    network
  })
}

# The inputs as read_input() gives them. Only links can be pooled or counted, so a complete table is
# cut and a screen is refused.
read_layers <- function(inputs, wish, job) {
  read <- each_layer(inputs, job$call, function(x) read_input(x, c(wish, as_links = TRUE), job))
  is_screen <- vapply(read, function(x) x$reading$evidence == "scores", TRUE)
  if (any(is_screen)) {
    stop_mixcom(
      "The network {first_of(is_screen)} is a screen: it has signed scores, and no links.", job$call
    )
  }
  read
}

first_of <- function(is_odd) {
  describe(names(which(is_odd))[1])
}
