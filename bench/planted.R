# Section 3.2: networks from the model itself, 2,000 nodes of which 10% overlap. Means of 10.

cases <- merge(
  data.frame(type = names(types)), data.frame(k = c(2, 2, 5, 10), degree = c(3, 10, 10, 10))
)

show_table(Map(cases$type, cases$k, cases$degree, f = function(type, k, degree) {
  scores <- rowMeans(sapply(1:10, function(seed) {
    network <- mixcom_generate(k = k, degree = degree, shared = types[[type]], seed = seed)
    fit <- mixcom_fit(network, k, seed = seed)
    c(
      unlist(quietly(mixcom_compare(fit, network))),
      robust = score(fit, network, "nmi_lfk", rule = "robust")
    )
  }))
  list(
    type = type, modules = k, degree = degree,
    `LFK NMI` = number(scores[["nmi_lfk"]], 3),
    `fraction correct` = number(scores[["correct"]], 3),
    `Jaccard of overlapping nodes` = number(scores[["jaccard"]], 3),
    `LFK NMI, robust rule` = number(scores[["robust"]], 3)
  )
}))
