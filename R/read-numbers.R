# Numbers as people and spreadsheets write them.

missing_marks <- c("NA", "NaN", "nan", "-nan", "N/A", "n/a", "#N/A")
no_number <- c("", missing_marks)

# Tables from papers have the typesetter's minus sign.
plain_minus <- function(x) {
  typeset <- which(startsWith(as.character(x), "\u2212"))
  if (length(typeset) > 0) x[typeset] <- paste0("-", substring(x[typeset], 2))
  x
}

# Whether text is a number in some convention.
is_number <- function(x) {
  pattern <- "^[-+]?[.,]?[0-9][0-9.,]*+([eE][-+]?[0-9]+)?$|^(TRUE|FALSE|True|False)$"
  grepl(pattern, plain_minus(x), perl = TRUE)
}

# Whether text can be a cell of a matrix.
is_value <- function(x) {
  is_number(x) | x %in% no_number
}

# Numbers that are good enough to guess from.
rough_numbers <- function(x) {
  suppressWarnings(as.numeric(gsub(",", ".", plain_minus(x), fixed = TRUE)))
}

# The cells as numbers. `where` names the place of a cell, and those in `missing` are NA.
read_numbers <- function(cells, where, reader, missing = character()) {
  dec <- reader$dec %||% guess_decimal(used_levels(cells), reader)
  values <- as.double(parse_numbers(levels(cells), dec))[cells]
  bad <- which(is.na(values) & !holds(cells, missing))[1]
  if (!is.na(bad)) {
    stop_reading(
      reader, "A number is expected at {where(bad)}, not {describe(as.character(cells[bad]))}.",
      i = "See {.arg dec}, {.arg weights} and {.arg format}."
    )
  }
  values
}

read_weights <- function(cells, where, reader, missing = character()) {
  transform_weights(read_numbers(cells, where, reader, missing), where, reader)
}

# The user's `transform`, after which only scores may be negative.
transform_weights <- function(values, where, reader) {
  if (!is.null(reader$transform)) {
    weights <- reader$transform(values)
    if (!is_numeric_column(weights) || length(weights) != length(values)) {
      stop_mixcom("{.arg transform} must return a number for each that it is given.", reader$call)
    }
    values <- replace(as.double(weights), is.na(values), NA)
    reader$is_transformed <- TRUE
  }
  negative <- which(values < 0)[1]
  if (!is.na(negative) && !ignores_weights(reader$weights) && !are_scores(values, reader)) {
    stop_reading(
      reader, "Weights must not be negative, but {where(negative)} has {values[negative]}.",
      i = "Use their sizes with {.code transform = abs}, or ignore them with {.code weights = NA}.",
      i = "For the signed scores of a screen, use {.fn mixcom}, or {.code signed = TRUE}."
    )
  }
  values
}

# A number with `mark` between its thousands, and perhaps the other mark before its decimals.
grouped_by <- function(mark) {
  sprintf("^[-+]?[1-9][0-9]{0,2}([%s][0-9]{3})+([%s][0-9]*)?$", mark, other_mark(mark))
}

other_mark <- function(mark) {
  setdiff(c(".", ","), mark)
}

parse_numbers <- function(x, dec) {
  x <- plain_minus(x)
  group <- other_mark(dec)
  is_grouped <- has_pattern(grouped_by(group), x)
  x[is_grouped] <- gsub(group, "", x[is_grouped], fixed = TRUE)
  x[!is_number(x) | grepl(group, x, fixed = TRUE)] <- NA
  ifelse(has_pattern("^[TF]", x), as.logical(x), rough_numbers(x))
}

# Only 1,234 and its like can be read both ways. So can 1.234, where semicolons hint at commas.
guess_decimal <- function(x, reader) {
  marked <- x[is_number(x) & has_pattern("[.,]", x)]
  readable <- vapply(c(".", ","), function(dec) !anyNA(parse_numbers(marked, dec)), TRUE)
  if (all(readable) && any(grepl(",", marked, fixed = TRUE) | identical(reader$sep, ";"))) {
    stop_reading(
      reader, "In {describe(marked[1])}, the mark could be for decimals or for thousands.",
      i = reader$doubt %||% "Name the decimal mark: {.code dec = \".\"} or {.code dec = \",\"}."
    )
  }
  if (readable[["."]] || !readable[[","]]) {
    return(".")
  }
  note(reader, "The decimal mark is a comma.")
  ","
}
