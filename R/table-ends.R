# Which two columns of a table are the ends of its links, when no usual name says so. The first two
# are, unless the columns themselves tell otherwise.

# The `ends`, and where doubt remains an `other` pair that they could be.
likely_ends <- function(table, columns) {
  usual <- columns[1:2]
  if (length(columns) < 3 || length(table$cells[[1]]) < 3) {
    return(list(ends = usual))
  }
  facts <- column_facts(table, utils::head(columns, 16))
  pairs <- candidate_pairs(facts, table$names)
  own <- pairs[pairs$from == usual[1] & pairs$to == usual[2], ]
  rivals <- pairs[pairs$from != usual[1] | pairs$to != usual[2], ]
  named <- fullest(pairs, 0.2)
  named <- fullest(named[named$is_named, ], 0.9)
  # The ends' kinds, such as their species, have values in common too, but make few links.
  alike <- fullest(pairs, 0.5)
  alike <- alike[alike$is_text & alike$shared >= alike_share, ]
  choice <- if (nrow(named) > 0) {
    named[1, ]
  } else if (isTRUE(own$shared >= alike_share)) {
    own
  } else if (isTRUE(own$is_web)) {
    beside_web(own, rivals, alike, facts)
  } else if (nrow(alike) > 0) {
    alike[1, ]
  } else {
    instead_of_stars(own, rivals, facts)
  }
  ends <- Map(c, choice$from, choice$to)
  list(ends = if (length(ends) > 0) ends[[1]] else usual, other = if (length(ends) > 1) ends[[2]])
}

# Two columns that have this share of their values in common name the same kind of node.
alike_share <- 0.2

fullest <- function(pairs, share) {
  pairs[pairs$links >= share * max(pairs$links, 0), ]
}

# The first two columns make a network. If their lines repeat, those may be about other nodes, and
# they are if other columns name nodes of one kind, or the second has only a few words.
beside_web <- function(own, rivals, alike, facts) {
  webs <- rivals[rivals$is_web, ]
  repeats <- own$links < 0.9 * length(facts[[1]]$values)
  others <- fullest(webs[webs$are_ids & webs$links > 1.1 * own$links & repeats, ], 0.9)
  is_kind <- facts[[2]]$is_text && facts[[2]]$distinct <= 5 && length(facts[[2]]$values) >= 100
  better <- rbind(alike[rep(repeats, nrow(alike)), ], others[others$from == own$from & is_kind, ])
  rbind(utils::head(better, 1), own, alike, webs[webs$shared > 0.5, ], others)
}

# As links, the first two columns would be separate stars. With a new label on each of a few lines,
# that is only chance.
instead_of_stars <- function(own, rivals, facts) {
  is_chance <- nrow(own) > 0 && facts[[1]]$is_serial && length(facts[[1]]$values) < 10
  if (is_chance) own else rbind(fullest(rivals[rivals$is_web & rivals$are_ids, ], 0.5), own)
}

# For each column that could hold nodes, its `values` on a sample of the lines. Of an id and its
# name, which pair one to one, the first stands for both.
column_facts <- function(table, columns) {
  n <- length(table$cells[[1]])
  rows <- unique(c(seq_len(min(n, 2000)), round(seq(1, n, length.out = min(n, 2000)))))
  facts <- lapply(columns, function(at) {
    values <- as.character(table$cells[[at]][rows])
    codes <- match(values, unique(values))
    numbers <- rough_numbers(unique(values))
    is_text <- !all(is_value(values) | is.na(values) | values %in% no_value)
    is_measure <- !is_text && (any(numbers != round(numbers), numbers < 0, na.rm = TRUE) ||
      all(numbers <= 1, na.rm = TRUE))
    list(
      at = at, values = values, codes = codes, distinct = max(codes), is_text = is_text,
      is_serial = max(codes) == length(rows),
      is_unfit = is_measure || mean(is.na(values) | values %in% no_value) > 0.2,
      # Where no name tells, counts are small.
      is_id = is_text || endsWith(plain_names(table$names[at]), "id") ||
        (table$names[at] == "" && isTRUE(stats::median(numbers[codes], na.rm = TRUE) > 100))
    )
  })
  kept <- list()
  for (fact in Filter(function(fact) !fact$is_unfit, facts)) {
    if (!any(vapply(kept, are_twins, TRUE, fact))) kept <- c(kept, list(fact))
  }
  if (length(kept) < 2) facts[1:2] else kept
}

count_pairs_of <- function(a, b) {
  length(unique(pair_key(a$codes, b$codes, a$distinct)))
}

# Columns that never repeat a value pair one to one whatever they mean.
are_twins <- function(a, b) {
  are_paired <- count_pairs_of(a, b) <= 1.05 * min(a$distinct, b$distinct)
  are_paired && a$distinct > 1 && a$distinct < 0.9 * length(a$codes) &&
    mean(a$values %in% b$values & a$values != b$values, na.rm = TRUE) < alike_share
}

# A row for each two columns: their distinct `links`, the share of their values that is `shared`,
# and whether the links make a web, in which neither end settles the other.
candidate_pairs <- function(facts, names) {
  mates <- mate_columns(names)
  pair <- function(two) {
    a <- two[[1]]
    b <- two[[2]]
    links <- count_pairs_of(a, b)
    shared <- length(intersect(a$values, b$values)) / length(union(a$values, b$values))
    if (isTRUE(mean(a$values == b$values, na.rm = TRUE) > 0.5)) shared <- 0
    is_text <- a$is_text && b$is_text
    list(
      from = a$at, to = b$at, links = links, shared = shared, is_text = is_text,
      is_web = links > 1.05 * max(a$distinct, b$distinct),
      are_ids = (a$is_id && b$is_id) || shared > 0.5,
      is_named = isTRUE(mates[a$at] == b$at) && (is_text || shared >= alike_share)
    )
  }
  rows <- utils::combn(facts, 2, pair, simplify = FALSE)
  list2DF(lapply(stats::setNames(nm = names(rows[[1]])), function(x) unlist(lapply(rows, `[[`, x))))
}
