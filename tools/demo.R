# `make demo`: the modules of two example networks, or of the one in FILE. K fixes their number.

library(mixcom)
options(width = 100)

show_modules <- function(title, x, k = NULL) {
  cat("\n== ", title, " ==\n\n", sep = "")
  fit <- mixcom(x, k, seed = 1)
  print(fit$network)
  cat("\n")
  print(fit)
  invisible(fit)
}

file <- Sys.getenv("FILE")
k <- if (nzchar(Sys.getenv("K"))) utils::type.convert(Sys.getenv("K"), as.is = TRUE)

if (nzchar(file)) {
  show_modules(file, file, k)
} else {
  noisy <- mixcom_benchmark("lfr", mu = 0.3, overlap = 0.1, seed = 1)
  fit <- show_modules("Planted modules, with 30% stray links and 100 nodes in two", noisy)
  cat(sprintf("\nAgreement with the truth: %.3f of 1\n", mixcom_compare(fit, noisy)$nmi_max))
  women <- show_modules("The southern women", southern_women)
  cat("\n")
  print(utils::head(mixcom_memberships(women)), digits = 3)
}
