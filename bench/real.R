# Real networks with no settings: known complexes, labels, and agreement between seeds.

source("bench/scores.R", local = TRUE)
source("bench/methods.R", local = TRUE)

real_table <- function(names, score, digits) {
  read <- function(name) read_weighted(name, directed = startsWith(name, "apms"))
  scorer <- function(name, network) function(found) score(found, read_truth(name))
  show_scores(score_methods(names, read, scorer, methods[names(methods) != "Barber"]), digits)
}

proteins <- c("ppi_collins2007", "ppi_krogan2006_core", "ppi_gavin2006", "ppi_biogrid")
real_table(c(proteins, "apms_gavin2006"), complex_scores, 2)
real_table("apms_opencell", complex_scores, 2)
labelled <- c("karate", "dolphins", "football", "polbooks", "email_eu_core", "cora")
real_table(c(labelled, paste0("facebook_", c(0, 414, 1684))), label_f1, 3)

show_table(lapply(c("trrust_human", "ppi_krogan2006_core"), function(name) {
  path <- data_file(paste0(name, ".edges.tsv"))
  fits <- lapply(1:5, function(seed) {
    quietly(mixcom(path, directed = name %in% directed_networks, seed = seed))
  })
  agreement <- function(index) {
    number(mean(utils::combn(5, 2, function(at) score(fits[[at[1]]], fits[[at[2]]], index))), 2)
  }
  k <- toString(sapply(fits, `[[`, "k"))
  c(network = name, k = k, NMI = agreement("nmi_max"), `best-match F1` = agreement("f1"))
}))
