# 400 nodes in 4 modules and two batches, with 90% of the pairs across batches unmeasured. Means of
# 5.

two_batches <- function(p_in, p_out, n = 400) {
  module <- stats::setNames(rep(1:4, each = n / 4), paste0("v", seq_len(n)))
  batch <- rep_len(1:2, n)
  a <- ifelse(outer(module, module, "=="), p_in, p_out) > stats::runif(n^2)
  a[outer(batch, batch, "!=") & stats::runif(n^2) < 0.9] <- NA
  a[lower.tri(a)] <- t(a)[lower.tri(a)]
  list(a = a, module = module)
}

show_table(Map(c(0.2, 0.3, 0.1), c(0.02, 0.05, 0.01), f = function(p_in, p_out) {
  nmi <- rowMeans(sapply(1:5, function(seed) {
    design <- withr::with_seed(seed, two_batches(p_in, p_out))
    forms <- list(`NMI with zeros` = design$a & !is.na(design$a), `NMI with NA` = design$a)
    sapply(forms, function(a) score(mixcom_fit(a, 4, seed = seed), design$module, overlap = FALSE))
  }))
  c(`link probability within, between` = paste(p_in, p_out, sep = ", "), number(nmi, 2))
}))
