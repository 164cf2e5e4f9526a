#' Choose the number of modules
#'
#' Finds the `k` whose fits best predict pairs that they have not seen. [mixcom_fit()] calls this
#' when it is given no `k`.
#'
#' A *fold* holds out a random tenth of the links, fits the rest, and scores the
#' [smoothed predictions][predict.mixcom_fit] by their log-likelihood. The two directions of a pair
#' are held out together, and counts are thinned binomially. A fold is smoothed as suits the other
#' folds best.
#'
#' Without `k`, a few folds first bracket the best value, in growing steps and then by halving.
#' Fresh folds decide among its neighbours and 1. Above about 40, neighbours are 4% apart.
#'
#' The choice is 1 unless the best value is ahead of that by 1.64 standard errors. All folds are cut
#' from one network, so more of them cannot make its evidence certain: as in Nadeau and Bengio
#' (2003), the standard error is the folds' standard deviation `s` times `sqrt(1 / folds + 1 / 9)`.
#' Otherwise the choice is the smallest `k` that other folds might as well have put first, within
#' `s / sqrt(folds)` of the best.
#'
#' Above 250,000 links, the bracket starts from the number of modules that [mixcom()] finds, has one
#' fold, and ends within a factor of 1.7; two fresh folds then test its best against 1. Give `folds`
#' for the full search.
#'
#' The answer is 1 for a network without modules. A message says if the curve is flat, and a warning
#' if the best value is at an end of the range, so that a better one may lie beyond.
#'
#' @inheritParams mixcom_fit
#' @param k The values to choose from. By default they are found.
#' @param folds The number of deciding folds. By default 5, and up to 40 for a small network.
#' @param method How each fold is fitted: `"fast"`, or `"search"` at many times the cost.
#' @returns A `mixcom_selection`, which can be printed and plotted.
#' * `k`: the choice.
#' * `scores`: a data frame with each `k` that was tried; its `score`, the gain in held-out
#'   log-likelihood per link over the degrees alone; `se`, the standard error of its difference from
#'   the best; its number of `folds`; and its `stage`, `"bracket"` or `"decide"`.
#' * `flat`: whether at least two other values are within two standard errors of the best.
#' * `edge`: whether the best value is at an end of the range.
#' @references Nadeau C, Bengio Y (2003). Inference for the generalization error. *Machine
#'   Learning* 52, 239-281.
#' @export
#' @examples
#' net <- mixcom_generate(n = 300, k = 3, seed = 1)
#' choice <- mixcom_select_k(net, k = 1:5, folds = 5, seed = 1)
#' choice
#' plot(choice)
mixcom_select_k <- function(x, k = NULL, ..., folds = NULL, method = "fast", count_once = FALSE,
                            seed = NULL, threads = NULL, verbose = NULL,
                            BPPARAM = NULL) { # nolint: object_name_linter.
  call <- current_env()
  job <- new_job("Choosing k", call, threads, verbose, BPPARAM)
  check_choice(method, c("fast", "search"))
  if (!is.null(folds)) check_count(folds, 2)
  network <- check_linked(as_network(x, list(...), call), call)
  check_unsigned(network, call)
  if (!is.null(k)) {
    k <- sort(unique(vapply(if (length(k) > 0) k else list(k), check_k, 1L, network, call)))
  }
  options <- paper_options(method, count_once = check_once(count_once, network, call), call = call)
  select_k(network, k, folds, c(options, seed = check_seed(seed)), job)
}

select_k <- function(network, grid, folds, options, job) {
  if (has_one_pair(network)) {
    stop_mixcom("One linked pair is too few to choose {.arg k} from. Give {.code k = 1}.", job$call)
  }
  range <- if (is.null(grid)) c(1, most_modules(network)) else range(grid)
  found <- score_candidates(network, grid, folds, range[2], options, job)
  gains <- found$decide
  rough <- found$bracket
  scores <- score_table(gains, "decide")
  behind <- max(scores$score) - scores$score
  margin <- scores$se * ifelse(scores$k == 1, stats::qnorm(0.95), 1 / sqrt(1 + scores$folds / 9))
  k <- min(scores$k[behind <= margin + 1e-9])
  selection <- structure(
    list(
      k = k,
      scores = rbind(scores, if (!is.null(rough)) score_table(rough, "bracket")),
      flat = k > 1 && sum(behind <= 2 * scores$se + 1e-9) > 2,
      edge = k > 1 && (k == range[1] || best_k(gains) == range[2])
    ),
    class = "mixcom_selection"
  )
  if (selection$flat) inform_mixcom(selection_notes[["flat"]])
  if (selection$edge) warn_mixcom(selection_notes[["edge"]], job$call, "mixcom_warning_edge")
  selection
}

has_one_pair <- function(network) {
  length(network$adjacency@x) <= 2 &&
    length(unique(unordered_key(cell_nodes(network, network$adjacency), network))) == 1
}

# The gains of the `bracket`, unless there is a grid, and of the folds that `decide`.
score_candidates <- function(network, grid, folds, most, options, job) {
  links <- count_links(network)
  is_large <- is.null(grid) && is.null(folds) && links > large_links
  folds <- folds %||% if (is_large) 2 else min(40, max(5, ceiling(4e4 / links)))
  early <- ceiling(0.4 * folds)
  bracket <- fold_scorer(network, c(options, first_fold = 0, folds = early), job)
  decide <- fold_scorer(network, c(options, first_fold = early, folds = folds), job)
  if (!is.null(grid)) {
    return(list(decide = decide(grid)))
  }
  if (is_large) {
    rough <- bracket_from_robust(network, bracket, most, options$seed, job)
    return(list(bracket = rough, decide = decide(union(1, best_k(rough)))))
  }
  rough <- bracket_k(bracket, most)
  list(bracket = rough, decide = decide_near(best_k(rough), decide, most))
}

selection_notes <- c(
  flat = "The curve is flat: several values of k predict about equally well.",
  edge = "The best k is at the edge of the range, so a better one may lie beyond."
)

# With a module for each node of one side, the model can repeat any matrix.
most_modules <- function(network) {
  a <- network$adjacency
  min(sum(Matrix::rowSums(a) > 0), sum(diff(a@p) > 0), max_modules)
}

# A function that adds rows for new values of k to a matrix of gains, with a column for each fold.
fold_scorer <- function(network, options, job) {
  function(k, gains = NULL) {
    k <- setdiff(k, tried_k(gains))
    if (length(k) == 0) {
      return(gains)
    }
    tasks <- stats::setNames(as.list(k), sprintf("k = %d", k))
    new <- do.call(rbind, run_tasks(tasks, fold_gains, network = network, options, job = job))
    rownames(new) <- as.integer(k)
    gains <- rbind(gains, new)
    gains[order(tried_k(gains)), , drop = FALSE]
  }
}

fold_gains <- function(k, network, options, job) {
  gains <- matrix(engine_held_out(network, c(options, k = k), job)$gains, ncol = options$folds)
  # Rows are degrees of smoothing. A lone fold is only ever a bracket, and chooses its own.
  others <- if (options$folds > 1) rowSums(gains) - gains else gains
  gains[cbind(max.col(t(others), "first"), seq_len(options$folds))]
}

tried_k <- function(gains) {
  as.integer(rownames(gains))
}

best_k <- function(gains) {
  tried_k(gains)[which.max(rowMeans(gains))]
}

k_step <- function(k) {
  max(1, round(0.04 * k))
}

# Climbs until the curve has fallen twice, then halves the gaps beside the best value.
bracket_k <- function(score, most) {
  ladder <- unique(pmin(c(1, outer(2:3, 2^(0:19))), most))
  gains <- score(ladder[ladder <= 12])
  repeat {
    tried <- tried_k(gains)
    best <- best_k(gains)
    wanted <- utils::head(ladder[ladder > max(tried)], max(0, 2 - sum(tried > best)))
    if (length(wanted) == 0) {
      beside <- c(max(tried[tried < best], 1), min(tried[tried > best], most))
      wanted <- round((beside + best) / 2)[abs(beside - best) > 2 * k_step(best)]
    }
    if (length(wanted) == 0) {
      return(gains)
    }
    gains <- score(wanted, gains)
  }
}

# Scores 1 and the values around `k`, and more wherever the best has no neighbour.
decide_near <- function(k, score, most) {
  step <- k_step(k)
  around <- function(k, steps) unique(pmin(pmax(k + step * -steps:steps, 1), most))
  gains <- score(union(1, around(k, 2)))
  while (!all(around(best_k(gains), 1) %in% tried_k(gains))) {
    gains <- score(around(best_k(gains), 1), gains)
  }
  gains
}

score_table <- function(gains, stage) {
  differences <- sweep(gains, 2, gains[which.max(rowMeans(gains)), ])
  data.frame(
    k = tried_k(gains), score = rowMeans(gains),
    se = apply(differences, 1, stats::sd) * sqrt(1 / ncol(gains) + 1 / 9),
    folds = ncol(gains), stage = stage, row.names = NULL
  )
}

#' @export
print.mixcom_selection <- function(x, ...) {
  scores <- x$scores[x$scores$stage == "decide", ]
  cat("<mixcom_selection> k = ", x$k, ", by ", counted(scores$folds[1], "fold"), "\n", sep = "")
  cat(sprintf("  %s\n", selection_notes[c(x$flat, x$edge)]), "\n", sep = "")
  print(round(scores[c("k", "score", "se")], 4), row.names = FALSE)
  invisible(x)
}
