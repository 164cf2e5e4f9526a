# The claims of the paper's text, each with a test on the results of run.R. Unless a claim names
# another method, it is tested on the paper's procedure.

# A function that gives the mean of a score over the rows of one figure that have the given values:
# first as it is, and then in each bootstrap sample of every point's replicates.
mean_in <- function(results) {
  point <- do.call(paste, results[seq_len(match("quick", names(results)))])
  draws <- withr::with_seed(1, lapply(split(results$replicate, point), function(replicates) {
    cbind(1, stats::rmultinom(400, max(replicates), rep(1, max(replicates))))[replicates, ]
  }))
  weights <- do.call(rbind, draws)[order(order(factor(point))), ]
  function(..., method = "paper", score = "nmi_lfk") {
    wanted <- list(..., method = method)
    is_wanted <- Map(function(name, values) {
      as.character(results[[name]]) %in% as.character(values)
    }, names(wanted), wanted)
    rows <- Reduce(`&`, is_wanted) & !is.na(results[[score]])
    # Each point counts once, however many replicates it has.
    shares <- weights[rows, , drop = FALSE] / stats::ave(results$replicate, point, FUN = max)[rows]
    colSums(shares * results[[score]][rows]) / colSums(shares)
  }
}

# `values` has a column for each number, and the rows of mean_in(). A verdict needs 90% of them.
claim <- function(text, found, values, holds) {
  values <- as.matrix(values)
  margins <- 1.96 * apply(values, 2, stats::sd, na.rm = TRUE)
  shown <- do.call(sprintf, c(
    gsub("(%[.][0-9]f)", "\\1 \u00b1 \\1", found), as.list(rbind(values[1, ], margins))
  ))
  share <- mean(apply(values, 1, holds), na.rm = TRUE)
  data.frame(
    `The paper says` = text, `We find` = shown,
    Holds = if (share >= 0.9) "yes" else if (share <= 0.1) "**no**" else "unclear",
    check.names = FALSE
  )
}

# One margin serves every claim that methods are similar.
similar <- function(x) diff(range(x)) < 0.1
falls <- function(x) all(diff(x) < 0)
rises <- function(x) all(diff(x) > 0)
first_below <- function(limit) function(x) x[1] < limit

claims_2 <- function(results) {
  m <- mean_in(results)
  at <- function(panel, x, ...) sapply(x, function(x) m(panel = panel, x = x, ...))
  points <- unique(results[c("panel", "x")])
  spread <- mapply(points$panel, points$x, FUN = function(panel, x) {
    by_type <- sapply(0:2 / 2, function(shared) m(panel = panel, x = x, shared = shared))
    apply(by_type, 1, function(x) diff(range(x)))
  })
  rbind(
    claim(
      "Up to degree 3, NMI is near 0, though many nodes are correct.",
      "NMI %.2f, with %.2f correct.",
      cbind(m(panel = "degree", x = 1:3), m(panel = "degree", x = 1:3, score = "correct")),
      first_below(0.1)
    ),
    claim(
      "NMI rises quickly at degree 4.", "%.2f at degree 3, %.2f at 4.", at("degree", 3:4),
      function(x) diff(x) > 0.2
    ),
    claim(
      "From degree 10 the modules are found.", "%.2f at 10, %.2f at 20.", at("degree", c(10, 20)),
      function(x) all(x > 0.95)
    ),
    claim(
      "Unequal modules lower the scores.", "%.2f if equal, %.2f at 9 to 1.",
      at("balance", c(0.5, 0.9)), falls
    ),
    claim(
      "More overlap lowers the scores, up to 0.6.", "%.2f, %.2f and %.2f at 0.1, 0.4 and 0.6.",
      at("overlap", c(0.1, 0.4, 0.6)), falls
    ),
    claim(
      "Beyond that, NMI is near 0 while the Jaccard index rises.",
      "NMI %.2f at 0.9; Jaccard %.2f at 0.6 and %.2f at 0.9.",
      cbind(at("overlap", 0.9), at("overlap", c(0.6, 0.9), score = "jaccard")),
      function(x) x[1] < 0.1 && x[3] > x[2]
    ),
    claim(
      "With 5 and 10 modules, NMI rises with the degree.", "%.2f, %.2f and %.2f at 3, 5 and 10.",
      at(c("5 modules", "10 modules"), c(3, 5, 10)), rises
    ),
    claim(
      "It rises more slowly if nodes are in up to 10 modules.", "%.2f against %.2f at degree 10.",
      cbind(at("10 modules, in 2 to 10", 10), at("10 modules", 10)), rises
    ),
    claim(
      "The curves of the three types coincide.",
      "They are %.2f apart at the median point, %.2f at most.",
      cbind(apply(spread, 1, stats::median), apply(spread, 1, max)), first_below(0.05)
    )
  )
}

claims_4 <- function(results) {
  m <- mean_in(results)
  ends <- function(mu) {
    sapply(0:1, function(x) m(panel = "symmetric", x = x, mu = mu, directed = FALSE))
  }
  rows <- function(panel) sapply(c(0.1, 0.5, 0.9), function(x) m(panel = panel, x = x))
  rbind(
    claim(
      "Up to mu 0.3, c makes no large difference.", "%.2f at c = 0, %.2f at 1.", ends(1:3 / 10),
      function(x) diff(x) < 0.1
    ),
    claim("At mu 0.4, a small c is worse.", "%.2f at c = 0, %.2f at 1.", ends(0.4), rises),
    claim(
      "From mu 0.5 the modules are lost.", "Over all c, %.2f at 0.5 and %.2f at 0.6.",
      sapply(5:6 / 10, function(mu) m(panel = "symmetric", mu = mu, directed = FALSE)),
      first_below(0.2)
    ),
    claim(
      "At c = 0.2, as many rows as columns is best.",
      "%.2f, %.2f and %.2f with 0.1, 0.5 and 0.9 as rows.", rows("c = 0.2"),
      function(x) which.max(x) == 2
    ),
    claim(
      "At c = 0.8, the balance hardly matters.", "%.2f, %.2f and %.2f.", rows("c = 0.8"),
      function(x) diff(range(x)) < 0.05
    )
  )
}

claims_5 <- function(results) {
  m <- mean_in(results)
  at <- function(mu, x) {
    sapply(x, function(x) m(panel = "symmetric", x = x, mu = mu, directed = FALSE))
  }
  rbind(
    claim(
      "Up to mu 0.5 the modules are found easily, less so near c = 0.",
      "At 0.5: %.2f, %.2f and %.2f for c = 0, 0.5 and 1.", at(0.5, 0:2 / 2),
      function(x) rises(x) && x[3] > 0.8
    ),
    claim("At mu 0.6, the smaller c, the worse.", "%.2f, %.2f and %.2f.", at(0.6, 0:2 / 2), rises),
    claim("From mu 0.7 the method fails.", "%.2f at c = 1.", at(0.7, 1), first_below(0.2))
  )
}

claims_6 <- function(results) {
  m <- mean_in(results)
  of <- function(model, ...) sapply(c(...), function(method) m(model = model, method = method))
  count <- function(score) m(model = "lfr", mu = 0.8, method = "DM", score = score)
  rbind(
    claim(
      "The model and DM are similar on Girvan-Newman.", "%.2f and %.2f over all mu.",
      of("gn", "paper", "DM"), similar
    ),
    claim("They are similar on LFR.", "%.2f and %.2f.", of("lfr", "paper", "DM"), similar),
    claim(
      "At large mu, DM misses the number of modules.", "%.0f for %.0f on LFR at 0.8.",
      cbind(count("modules"), count("true_k")), function(x) abs(diff(x)) > 2
    ),
    claim(
      "Refining changes little on Girvan-Newman.", "%.2f before, %.2f after.",
      of("gn", "paper", "paper, refined"), similar
    ),
    claim(
      "It helps on LFR.", "%.2f before, %.2f after.", of("lfr", "paper", "paper, refined"),
      function(x) diff(x) > 0.02
    )
  )
}

claims_7 <- function(results) {
  m <- mean_in(results)
  three <- function(...) {
    sapply(c("paper", "SVD (k-means)", "LPAb"), function(method) m(..., method = method))
  }
  shown <- "Model %.2f, SVD %.2f, LPAb %.2f."
  count <- function(model, mu) m(model = model, mu = mu, method = "LPAb", score = "modules")
  rbind(
    claim(
      "The three are similar on the planted bipartite networks.", shown, three(model = "barber"),
      similar
    ),
    claim(
      "LPAb finds the 5 modules at a small ratio, and very many at a large one.",
      "%.1f at 0.1, %.1f at 0.8.", cbind(count("barber", 0.1), count("barber", 0.8)),
      function(x) x[1] < 5.5 && x[2] > 10
    ),
    claim(
      "On Girvan-Newman up to mu 0.4, LPAb is the worst.", shown,
      three(model = "gn", mu = 0:4 / 10), function(x) which.min(x) == 3
    ),
    claim(
      "There it misses the 4 modules even at small mu.", "%.1f at 0.1.", count("gn", 0.1),
      function(x) x > 5
    ),
    claim("The three are similar on LFR.", shown, three(model = "lfr"), similar),
    claim(
      "SVD with k-means is poor on LFR at mu 0.", shown, three(model = "lfr", mu = 0),
      function(x) x[2] < x[1] - 0.05
    )
  )
}
