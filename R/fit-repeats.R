# Modules that repeat one another. The paper's model makes them when k is too large.

# A module repeats a larger one if it has this share of their members in common (Jaccard index).
repeat_overlap <- 0.5
# Stray links would make members of everyone. So a member here has a link, and this share of the
# root sum of squares of its links in all modules.
repeat_share <- 0.2
# Hubs in more modules than this are left out, since their pairs of modules would cost most.
most_repeat_modules <- 100

# Each such `module`, with the first module that it `repeats`.
repeated_modules <- function(fit) {
  links <- fit$links
  counts <- links@x
  links@x <- counts^2
  least <- pmax(
    repeat_share * sqrt(Matrix::rowSums(links)), link_tolerance * typical_link(fit$network)
  )
  least[tabulate(links@i + 1L, nrow(links)) > most_repeat_modules] <- Inf
  links@x <- as.double(counts >= least[links@i + 1L])
  links <- Matrix::drop0(links)
  sizes <- Matrix::colSums(links)
  common <- cells_of(Matrix::crossprod(links))
  union <- sizes[common$i] + sizes[common$j] - common$x
  at <- which(common$i < common$j & common$x >= repeat_overlap * union)
  at <- at[!duplicated(common$j[at])]
  list2DF(list(module = common$j[at], repeats = common$i[at]))
}

describe_repeats <- function(repeated) {
  if (NROW(repeated) > 0) {
    sprintf(
      "%s most members in common with another (%s), so k may be too large.",
      paste(counted(nrow(repeated), "module"), if (nrow(repeated) == 1) "has" else "have"),
      preview(paste(repeated$module, "repeats", repeated$repeats))
    )
  }
}
