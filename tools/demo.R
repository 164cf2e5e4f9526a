# `make demo`: fits two example networks, or the network in FILE with K modules, or a chosen number.

library(mixcom)
options(width = 100)

show_modules <- function(title, network, k) {
  cat("\n== ", title, " ==\n\n", sep = "")
  print(network)
  cat("\n")
  fit <- mixcom_fit(network, k = k, seed = 1)
  print(summary(fit))
  invisible(fit)
}

file <- Sys.getenv("FILE")
k <- if (nzchar(Sys.getenv("K"))) utils::type.convert(Sys.getenv("K"), as.is = TRUE)

if (nzchar(file)) {
  show_modules(file, mixcom_read(file), k)
} else {
  women <- show_modules("The southern women", mixcom_network(southern_women), 2)
  members <- mixcom_memberships(women)
  cat("\nIn both modules: ", toString(members$node[duplicated(members$node)]), "\n", sep = "")
  show_modules("A generated mixture network", mixcom_generate(k = 5, seed = 1), 5)
}
