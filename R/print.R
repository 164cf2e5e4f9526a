# What networks and fits show of themselves. Labels go through cat(), never through a format.

#' @export
print.mixcom_network <- function(x, ...) {
  nodes <- x$nodes
  degrees <- node_degrees(x)
  side <- function(name, labels, role = "") {
    sprintf("%s%s: %s", counted(length(labels), name), role, preview(labels))
  }
  roles <- if (is.null(x[["roles"]])) c("", "") else sprintf(" (%s)", encodeString(plural(x$roles)))
  lines <- c(
    side("row", rownames(x$adjacency), roles[1]),
    side("column", colnames(x$adjacency), roles[2]),
    if (x$type == "mixture") side("shared node", nodes$node[nodes$role == "both"]),
    if (any(degrees == 0)) side("isolated node", nodes$node[degrees == 0]),
    if (is_weighted(x)) {
      paste("weights from", paste(signif(range(x$adjacency@x), 4), collapse = " to "))
    },
    if (!is.null(x[["confidence"]])) {
      paste("confidences from", paste(signif(range(x$confidence@x), 3), collapse = " to "))
    },
    if (!is.null(x[["scores"]])) {
      paste("signed scores from", paste(signif(range(x$scores@x), 3), collapse = " to "))
    },
    if (!is.null(x$unmeasured)) counted(count_links(x, x$unmeasured), "unmeasured pair"),
    if (!is.null(x[["node_data"]])) paste("data on the nodes:", preview(names(x$node_data), 6)),
    if (!is.null(x$truth)) counted(length(unique(x$truth$module)), "planted module")
  )
  cat("<mixcom_network> ", describe_network(x), "\n", paste0("  ", lines, "\n"), sep = "")
  invisible(x)
}

describe_network <- function(network, as_screen = may_be_screen(network)) {
  if (as_screen) {
    return(sprintf(
      "screen of %s and %s", counted(nrow(network$nodes), "gene"),
      counted(length(network$scores@x), "score")
    ))
  }
  direction <- if (network$directed) "directed " else "undirected "
  sprintf(
    "%s%s network of %s and %s",
    if (network$type == "bipartite") "" else direction, network$type,
    counted(nrow(network$nodes), "node"), counted(count_links(network), "link")
  )
}

describe_reading <- function(fit) {
  reason <- fit[["reading"]]$reason
  if (!is.null(reason)) strwrap(sprintf("read as %s: %s", fit$evidence, reason), 96, exdent = 2)
}

with_article <- function(description) {
  paste(if (startsWith(description, "und")) "an" else "a", description)
}

# The first few labels.
preview <- function(labels, n = 3) {
  shown <- encodeString(clipped(as.character(utils::head(labels, n))))
  paste(c(shown, if (length(labels) > n) "..."), collapse = ", ")
}

#' @export
print.mixcom_fit <- function(x, ...) {
  print(summary(x), n = 10)
  invisible(x)
}

#' @rdname summary.mixcom_fit
#' @param x A summary.
#' @param n The most modules to show.
#' @export
print.summary.mixcom_fit <- function(x, n = Inf, ...) {
  cat(
    "<mixcom_fit> ", counted(x$k, "module"), " in ", with_article(x$network), "\n",
    sprintf("  %s\n", x$verdict),
    "  ", x$heading, if (!x$converged) ", not converged", "\n",
    "  ", counted(x$overlapping, "node"), " in several modules, ",
    big_number(x$unassigned), " in none\n",
    sep = ""
  )
  cat(sprintf("  %s\n", x$notes), sep = "")
  if (x$k > 0) {
    cat("\n")
    print_modules(x, n)
  }
  invisible(x)
}

print_modules <- function(x, n) {
  modules <- utils::head(x$modules, n)
  modules$links <- signif(modules$links, 4)
  modules$support <- if (!all(is.na(modules$support))) round(modules$support, 2)
  modules$p_value <- if (!is.null(modules$p_value)) signif(modules$p_value, 2)
  text <- c("top", modules$top)
  sides <- encodeString(plural(x$roles %||% c("row", "column")))
  if (isTRUE(x$has_regulators)) {
    text <- paste(c(sides[1], modules$drivers), "->", c(sides[2], modules$targets))
  }
  if (isTRUE(x$is_named)) text <- c("label", encodeString(modules$label))
  hidden <- c("top", "label", "drivers", "targets")
  if (isTRUE(x$is_unipartite)) hidden <- c(hidden, "rows", "cols", "shared")
  titles <- if (sides[1] != "rows") c(rows = sides[1], cols = sides[2], shared = "both")
  numbers <- lapply(setdiff(names(modules), hidden), function(name) {
    title <- if (name %in% names(titles)) titles[[name]] else name
    format(c(title, format(modules[[name]])), justify = "right")
  })
  lines <- do.call(paste, c(numbers, list(paste0(" ", text))))
  cat(paste0("  ", cli::ansi_strtrim(lines, max(40, getOption("width") - 2)), "\n"), sep = "")
  if (x$k > n) {
    cat("  and ", big_number(x$k - n), " more: see summary()\n", sep = "")
  }
}
