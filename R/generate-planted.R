# The planted modules of the paper's section 3.2.

planted_design <- function(n, k, degree, shared, overlap, sizes, overlap_modules, call) {
  n <- check_number(n, 2, max_nodes, whole = TRUE, call = call)
  k <- check_number(k, 1, n, whole = TRUE, call = call)
  sizes <- sizes %||% rep(1, k)
  if (!is.numeric(sizes) || length(sizes) != k || !all(is.finite(sizes) & sizes > 0)) {
    stop_mixcom("{.arg sizes} must be {counted(k, 'positive number')}, one for each module.", call)
  }
  overlap <- check_number(overlap, 0, 1, call = call)
  overlapping <- if (k > 1) round(n * overlap) else 0
  list(
    n = n, k = k, sizes = sizes, overlapping = overlapping,
    degree = check_number(degree, 0, call = call),
    shared = round(n * check_number(shared, 0, 1, call = call)),
    spread = if (overlapping > 0) check_spread(overlap_modules, k, call) else 2
  )
}

# The numbers of modules that an overlapping node can be in.
check_spread <- function(range, k, call) {
  if (!is.numeric(range) || length(range) == 0 || !all(range %in% 2:k)) {
    stop_mixcom("{.arg overlap_modules} must be whole numbers from 2 to {.arg k}, here {k}.", call)
  }
  seq(min(range), max(range))
}

planted_model <- function(design, directed, call) {
  n <- design$n
  members <- planted_members(design)
  unshared <- n - design$shared
  roles <- interleave(
    c(row = ceiling(unshared / 2), col = floor(unshared / 2), both = design$shared)
  )
  role <- roles[members$node]
  has_side <- function(without) tabulate(members$module[role != without], design$k) > 0
  if (!all(has_side("row") & has_side("col"))) {
    stop_mixcom(
      c("Some module would have no rows or no columns.", i = "Raise {.arg n} or lower {.arg k}."),
      call
    )
  }
  links <- design$degree / tabulate(members$node, n)[members$node]
  ends <- if (directed) links else undirected_ends(links, role == "both", members$module)

  # A node's name and place must say nothing of its module.
  place <- sample.int(n)
  labels <- paste0("n", seq_len(n))
  roles[place] <- roles
  network <- empty_network(labels[roles != "col"], labels[roles != "row"], TRUE, directed, labels)
  table <- function(x) {
    Matrix::sparseMatrix(place[members$node], members$module, x = x, dims = c(n, design$k))
  }
  list(
    network = network,
    counts = table(ends),
    truth = membership_table(all_members(table(links)), network$nodes)
  )
}

# Each `node` and `module`, with the nodes of one module next to each other.
planted_members <- function(design) {
  single <- design$n - design$overlapping
  bounds <- round(single * cumsum(design$sizes) / sum(design$sizes))
  spread <- design$spread[sample.int(length(design$spread), design$overlapping, replace = TRUE)]
  list(
    node = c(seq_len(single), single + rep(seq_along(spread), spread)),
    module = c(
      rep(seq_len(design$k), diff(c(0, bounds))),
      unlist(lapply(spread, sample.int, n = design$k))
    )
  )
}

# The names of `counts`, each that many times and evenly spaced, so every stretch has its share.
interleave <- function(counts) {
  rep(names(counts), counts)[order((sequence(counts) - 0.5) / rep(counts, counts))]
}

# An undirected link between shared nodes fills two cells, but is one link of each. If a module's
# shared nodes are to have s links and its others o, the shared ones need more ends than s: the
# number e that solves e (1 - e / (2 (e + o))) = s.
undirected_ends <- function(links, is_shared, module) {
  s <- rowsum(links * is_shared, module)[module]
  o <- rowsum(links * !is_shared, module)[module]
  ifelse(is_shared & s > 0, links * (s - o + sqrt(s^2 + o^2)) / s, links)
}
