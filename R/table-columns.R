# Which column of an edge list is which. Files and data frames both come here, as a list of `cells`
# by column with their `names`.

# The numbers of the columns `from` and `to`, each followed by any that stand in for it, and of
# `weight`, `confidence`, `scores`, other `values` and `direction` where there are such. `given` are
# those that the user chose. `layout` is the name of a known one, and `directed` what that says.
# `negated` marks pairs that were shown not to be linked, and `other` are two rival ends.
plan_columns <- function(table, given = list(), has_weights = TRUE) {
  names <- table$names
  layout <- find_layout(names)
  is_laid_out <- !is.null(layout) && is.null(c(given$from, given$to))
  plan <- if (is_laid_out) layout[c("from", "to")] else plan_ends(table, given)
  plan <- c(plan, layout = layout$name, directed = layout[["directed"]])
  plan$direction <- utils::head(layout[["direction"]], 1)
  plan$negated <- union(layout[["negated"]], grep("^(is)?negated$", plain_names(names)))
  plan$species <- utils::head(layout[["species"]], 1)
  # A prey may have two names, of which the baits have only one.
  shared <- function(at) length(intersect(table$cells[[at]], table$cells[[plan$from[1]]]))
  if (length(plan$to) > 1) plan$to <- plan$to[order(-vapply(plan$to, shared, 0))]
  if (has_weights) plan_numbers(table, plan, layout, given) else plan
}

plan_ends <- function(table, given) {
  columns <- setdiff(seq(1 + has_row_numbers(table), length(table$names)), given$layer)
  named <- named_ends(table$names)
  is_blank <- function(column) mean(cell_head(column) %in% c(NA, no_value)) > 0.2
  if (is.null(usual_ends(table$names)) && any(vapply(table$cells[named], is_blank, TRUE))) {
    named <- NULL
  }
  if (is.null(c(named, given$from, given$to))) {
    found <- likely_ends(table, setdiff(columns, given[["weight"]]))
    return(list(from = found$ends[1], to = found$ends[2], other = found$other))
  }
  mates <- mate_columns(table$names)
  free <- c(mates[given$from], match(given$to, mates), named, columns)
  free <- setdiff(free, c(given$from, given$to, NA))
  from <- given$from %||% free[1]
  list(from = from, to = given$to %||% setdiff(free, from)[1])
}

plan_numbers <- function(table, plan, layout, given) {
  stems <- name_stem(table$names)
  free <- function(at) setdiff(intersect(at, seq_along(stems)), c(plan$from, plan$to, given$layer))
  first <- function(at, fits) {
    Find(function(at) isTRUE(fits(rough_column(table$cells[[at]]))), free(at))
  }
  plan$weight <- given[["weight"]] %||%
    Find(is.finite, free(c(given$bare_weight, which(stems %in% weight_names))))
  # A database's other columns mean what it says they mean, whatever they are called.
  if (!is.null(layout[["directed"]])) stems[] <- ""
  plan$weight <- plan$weight %||% first(which(stems %in% count_names), function(x) all(x >= 0))
  if (!is.null(plan$weight)) {
    return(plan)
  }
  is_signed <- function(x) any(x < 0, na.rm = TRUE) && length(unique(x)) > 3
  lone <- if (length(stems) == 3 && is.null(layout[["directed"]])) 1:3
  plan$scores <- first(c(layout$scores, grep(score_names, stems), lone), is_signed)
  if (is.null(plan$scores)) {
    is_chance <- function(x) all(x >= 0 & x <= 1, na.rm = TRUE) && !all(is.na(x))
    plan$confidence <- Find(is.finite, free(layout$confidence)) %||%
      first(c(which(stems %in% confidence_names), unnamed_score(table, plan)), is_chance)
  }
  # Any other column of numbers may tell of the modules, given enough lines to tell by.
  if (is.null(c(plan$scores, plan$confidence, layout)) && length(table$cells[[1]]) >= 20) {
    is_varied <- function(x) mean(is.finite(x)) > 0.5 && length(unique(x)) > 1
    is_fraction <- function(x) is_varied(x) && any(x != round(x), na.rm = TRUE)
    columns <- which(!grepl("[._ ]id$|ID$|Id$", table$names))
    plan$values <- first(columns[columns > max(plan$from, plan$to)], is_varied) %||%
      first(columns, is_fraction)
    if (!is.null(plan$values) && counts_all_pairs(table, plan)) {
      plan[c("weight", "values")] <- list(plan$values, NULL)
    }
  }
  Filter(Negate(is.null), plan)
}

# A list of all pairs says which are linked only by its zeros.
counts_all_pairs <- function(table, plan) {
  cells <- table$cells[[plan$values]]
  values <- rough_column(cells)
  if (!isTRUE(all(values == round(values)) && min(values) == 0)) {
    return(FALSE)
  }
  sides <- vapply(table$cells[c(plan$from[1], plan$to[1])], function(x) length(unique(x)), 0)
  length(cells) >= bars$complete * prod(sides) / 2 && mean(column_numbers(cells) == 0) > 0.1
}

# Without a header, a database gives each end an id and a name, and then the link its score.
unnamed_score <- function(table, plan) {
  if (all(table$names == "") && length(table$names) > 4 && plan$to - plan$from == 2) plan$to + 2
}

# A column's distinct numbers, with NA for any text.
rough_column <- function(column) {
  if (is.numeric(column)) column else rough_numbers(used_levels(as_cells(column)))
}

# Whether the first column only numbers the rows, as pandas and write.csv() do.
has_row_numbers <- function(table) {
  if (length(table$cells) < 3) {
    return(FALSE)
  }
  names <- table$names
  head <- table_head(list(cells = table$cells[1:3]))
  numbers <- rough_numbers(head[, 1])
  are_numbers <- isTRUE(all(numbers == round(numbers))) && !anyDuplicated(numbers)
  is_counting <- are_numbers && all(diff(numbers) == 1)
  if (all(names == "")) {
    # Were they numbered nodes, the second column would name them too.
    shared <- function(a, b) length(intersect(head[, a], head[, b]))
    are_apart <- nrow(head) > 3 && shared(2, 3) >= 2 && shared(1, 2) == 0
    return(is_counting && shared(2, 3) > 0 && (are_apart || !any(is_number(head[, 2:3]))))
  }
  is_counting <- is_counting && !any(is_number(head[, 2:3]))
  name <- plain_names(names[1])
  is_made_up <- name %in% row_number_names && !plain_names(names[2]) %in% c("v2", "y", "1", "")
  any(
    names[1] == "" & all(nzchar(names[2:3])), is_made_up & are_numbers,
    is_counting & name %in% c("id", "no", "nr", "n", "row", "number")
  )
}

# Whether a table without named ends is a matrix with text beside it or its labels not first: it is
# mostly numbers, and one of its columns of text names each row once.
is_annotated_matrix <- function(table) {
  is_text <- text_columns(table)
  is_few <- sum(is_text) %in% 1:2 || (any(is_text) && sum(!is_text) > sum(is_text))
  if (sum(!is_text) < 3 || !is_few || identical(which(is_text), 1L)) {
    return(FALSE)
  }
  labels <- lapply(table$cells[is_text], as.character)
  are_ends <- length(labels) > 1 && any(labels[[1]] %in% labels[[2]] & labels[[1]] != labels[[2]])
  is_unique <- vapply(labels, anyDuplicated, 0L) == 0
  (is_unique[1] || (length(labels) == 2 && is_unique[2])) && !are_ends
}

text_columns <- function(table) {
  vapply(table$cells, FUN.VALUE = TRUE, function(column) {
    cells <- stats::na.omit(cell_head(column))
    !all(is_value(cells)) && mean(is_number(cells)) < 0.5
  })
}

describe_plan <- function(plan, table, offset = 0) {
  label <- function(at) column_labels(table, at, offset)
  numbers <- c(
    weight = "weights", confidence = "confidences", scores = "signed scores", values = "values"
  )
  numbers <- numbers[names(numbers) %in% names(plan)]
  used <- unlist(plan[c("from", "to", "direction", "negated", "species", names(numbers))])
  ignored <- setdiff(seq_along(table$names), used)
  c(
    if (!is.null(plan$layout)) paste0("It has the columns of ", plan$layout, "."),
    paste0(
      if (identical(plan$from, plan$to)) "Both ends are in " else "Links go from ",
      label(plan$from[1]), if (!identical(plan$from, plan$to)) paste(" to", label(plan$to[1])),
      if (length(numbers) > 0) paste(", with", numbers, "in", label(plan[[names(numbers)]])), "."
    ),
    if (length(ignored) > 0) paste0("Not used: ", toString(label(ignored), 200), ".")
  )
}

column_labels <- function(table, at, offset = 0) {
  names <- substr(table$names[at], 1, 100)
  ifelse(nzchar(names), encodeString(names, quote = "\""), paste("column", at + offset))
}

# `remedy` is the code that takes the plan's other ends.
warn_other_ends <- function(plan, table, remedy, call, offset = 0) {
  both <- function(at) paste(column_labels(table, at, offset), collapse = " and ")
  warn_mixcom(
    .envir = list2env(list(own = both(c(plan$from, plan$to)), other = both(plan$other))),
    c(
      "The ends of the links were taken from {own}, but other columns could hold them.",
      i = "For {other}, use {.code {remedy}}."
    ),
    call, "mixcom_warning_ends"
  )
}
