# Whether modules end sharply. Points in space, or nearest neighbours, have triangles but no groups.
# Their modules come back in refits and beat rewired networks, but each runs on into the next.

# Planted modules hold all the triangles on their links, however much they overlap, and modules in
# space about nine in ten. Cliques that overlap at random hold under half of their members'.
least_closed <- 0.98
least_contained <- 0.6

# For each module, the share that it holds of the triangles on its links, `closed`, and of those on
# its members, `contained`. Triangles outside it count only as far as they are beyond chance.
module_gaps <- function(fit, members, job) {
  n <- nrow(fit$network$nodes)
  pairs <- related_pairs(fit)
  links <- incidence(c(pairs$from, pairs$to), c(pairs$to, pairs$from), c(n, n))
  is_in <- incidence(members$module, members$node, c(fit$k, n))
  found <- engine_triangles(list(links = engine_slots(links), members = engine_slots(is_in)), job)
  chance <- leaving_links(fit, links, is_in)
  beyond <- function(seen, expected) pmax(seen - expected - 3 * sqrt(expected), 0)
  two <- beyond(found$two, found$across * chance$meeting)
  one <- beyond(found$one, found$forks * chance$meeting^2 * chance$ends)
  share <- function(outside) ifelse(outside > 0, found$three / (found$three + outside / 3), 1)
  data.frame(closed = share(two), contained = share(2 * two + one))
}

# Where the links that leave each module go: to the other `ends` of its innermost parent, or of the
# network. `meeting` is the chance that two of them meet in one node.
leaving_links <- function(fit, links, is_in) {
  degrees <- Matrix::rowSums(links)
  sums <- cbind(degrees, degrees * (degrees - 1))
  around <- matrix(colSums(sums), fit$k, 2, byrow = TRUE)
  if (!is.null(fit[["parents"]])) {
    common <- cells_of(is_in %*% sign(fit$parents))
    common <- lapply(common, `[`, common$x > Matrix::rowSums(is_in)[common$i] / 2)
    of_parents <- as.matrix(Matrix::crossprod(sign(fit$parents), sums))[common$j, , drop = FALSE]
    around[common$i, ] <- pmax(of_parents - as.matrix(is_in %*% sums)[common$i, ], 1)
  }
  list(ends = around[, 1], meeting = around[, 2] / pmax(around[, 1], 1)^2)
}

# Where most modules blend into others, some of the rest pass by chance. A module must then hold as
# much of its members' triangles as of its links'.
are_distinct <- function(gaps) {
  is_closed <- gaps$closed >= least_closed
  is_distinct <- is_closed & gaps$contained >= least_contained
  if (mean(is_distinct) >= 0.5) is_distinct else is_closed & gaps$contained >= least_closed
}
