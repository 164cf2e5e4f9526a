# AUC of 10% held-out links against 50,000 random pairs without a link. Means of 3 splits.

auc <- function(scores, is_link) {
  (mean(rank(scores)[is_link]) - (sum(is_link) + 1) / 2) / sum(!is_link)
}

one_split <- function(a, k, seed) {
  withr::local_seed(seed)
  links <- as.matrix(Matrix::summary(a)[c("i", "j")])
  held <- links[sample.int(nrow(links), nrow(links) / 10), ]
  absent <- cbind(sample.int(nrow(a), 6e4, TRUE), sample.int(ncol(a), 6e4, TRUE))
  pairs <- rbind(held, utils::head(absent[a[absent] == 0, ], 5e4))
  a[held] <- 0
  a <- Matrix::drop0(a)
  fit <- quietly(mixcom_fit(a, k, seed = seed))
  named <- data.frame(from = rownames(a)[pairs[, 1]], to = colnames(a)[pairs[, 2]])
  nmf <- run_scikit_learn(a, k)[[1]]
  scores <- list(
    `product of degrees` = Matrix::rowSums(a)[pairs[, 1]] * Matrix::colSums(a)[pairs[, 2]],
    `scikit-learn` = rowSums(nmf$row[pairs[, 1], ] * nmf$col[pairs[, 2], ]),
    `mixcom, not smoothed` = predict(fit, named, smooth = FALSE),
    mixcom = predict(fit, named)
  )
  sapply(scores, auc, seq_len(nrow(pairs)) <= nrow(held))
}

cases <- c(enets2 = 30, trrust_human = 20, email_eu_core = 42)
show_table(Map(names(cases), cases, f = function(name, k) {
  scores <- rowMeans(sapply(1:3, one_split, a = read_network(name)$adjacency, k = k))
  c(network = sprintf("%s, k = %d", name, k), number(scores, 3))
}))
