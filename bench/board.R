# mixcom() and its peers on every real data set of board.tsv: how good the modules are, and whether
# they come back. Each method sees a set as it is, renamed and shuffled, and less a twentieth.

source("bench/scores.R", local = TRUE)
source("bench/methods.R", local = TRUE)

sets <- utils::read.delim("bench/board.tsv")
terms <- list(human = human_terms(), yeast = read_truth("yeast_goslim"))
peers <- list(
  complexes = "MCL", labelled = "MCL", regulatory = "Barber", bipartite = "Barber",
  expression = NULL
)

# The three versions of a set. The second has each of the `nodes` under its `alias`.
versions_of <- function(x, nodes, alias) {
  shuffled <- x[sample(nrow(x)), ]
  most <- function(n) sample(n) > n / 20
  if (is.matrix(x)) {
    rownames(shuffled) <- alias[match(rownames(shuffled), nodes)]
    return(list(x, shuffled, x[, most(ncol(x))]))
  }
  shuffled[1:2] <- lapply(shuffled[1:2], function(ids) alias[match(ids, nodes)])
  list(x, shuffled, x[most(nrow(x)), ])
}

# Each method's modules for one version.
find_all <- function(x, seed, set) {
  if (is.matrix(x)) x <- stats::cor(t(x))
  edges <- if (is.matrix(x)) nearest_genes(x) else x
  network <- quietly(mixcom_network(edges, directed = set$directed))
  fit <- quietly(mixcom(if (is.matrix(x)) x else network, seed = seed, threads = 1))
  others <- methods[c("Leiden", "Infomap", peers[[set$kind]])]
  c(
    list(`mixcom()` = structure(mixcom_memberships(fit), support = summary(fit)$modules$support)),
    lapply(others, function(method) withr::with_seed(seed, method(network, seed)))
  )
}

scorer <- function(set, nodes) {
  if (set$terms != "-") {
    has <- term_matrix(terms[[set$terms]], nodes)
    return(function(found) c(score = function_auc(found, has), composite = NA))
  }
  truth <- read_truth(set$name)
  truth <- truth[truth$node %in% nodes, ]
  function(found) {
    if (set$kind != "complexes") {
      return(c(score = label_f1(found, truth), composite = NA))
    }
    stats::setNames(rev(complex_scores(found, truth)), c("score", "composite"))
  }
}

# A row for each method.
score_set <- function(set) {
  withr::local_seed(1)
  x <- read_set(set)
  nodes <- if (is.matrix(x)) rownames(x) else union(x$from, x$to)
  alias <- paste0("x", sample(length(nodes)))
  found <- Map(find_all, versions_of(x, nodes, alias), 1:3, list(set))
  score <- scorer(set, nodes)
  do.call(rbind, lapply(names(found[[1]]), function(method) {
    own <- lapply(found, `[[`, method)
    own[[2]]$node <- nodes[match(own[[2]]$node, alias)]
    scores <- sapply(own, score)
    is_firm <- attr(own[[1]], "support") >= 0.8
    data.frame(
      set[c("name", "kind", "aside")], method,
      score = mean(scores[1, ]), worst = min(scores[1, ]), composite = mean(scores[2, 1:2]),
      again = agreement(own[[1]], own[[2]]), thinned = agreement(own[[1]], own[[3]]),
      firm = sum(is_firm, na.rm = TRUE),
      back = sum(is_firm & best_f1(own[[1]], own[[3]])$found >= 0.6, na.rm = TRUE)
    )
  }))
}

rows <- parallel::mclapply(
  split(sets, seq_len(nrow(sets))), score_set, mc.cores = 2, mc.preschedule = FALSE
)
failed <- Filter(Negate(is.data.frame), rows)
if (length(failed) > 0) stop(failed[[1]])
rows <- do.call(rbind, rows)

# The means of some `columns` for each method, in groups of the rows.
show_means <- function(rows, by, columns, digits) {
  groups <- split(rows, factor(rows[[by]], unique(rows[[by]])))
  show_table(Map(names(groups), groups, f = function(name, group) {
    cell <- function(method) {
      own <- group[group$method == method, columns, drop = FALSE]
      if (nrow(own) == 0) "" else paste(number(colMeans(own), digits), collapse = " / ")
    }
    c(stats::setNames(name, by), vapply(unique(rows$method), cell, ""))
  }))
}
show_means(rows, "kind", c("score", "worst"), 3)
show_means(rows[rows$aside, ], "kind", c("score", "worst"), 3)
show_means(rows, "kind", c("again", "thinned"), 2)
show_means(rows, "name", "score", 2)
show_means(rows[rows$kind == "complexes", ], "name", "composite", 2)
show_table(list(c(`support of 0.8` = sum(rows$firm), `matched when thinned` = sum(rows$back))))
