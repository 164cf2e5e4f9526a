# A fit described for the methods section of a paper.

methods_paragraph <- function(fit, summary) {
  about <- describe_fit(fit)
  support <- module_support(fit)
  layers <- length(fit[["layer_weights"]])
  sentences <- c(
    sprintf(
      "Modules were found with the R package mixcom %s%s in %s.", utils::packageVersion("mixcom"),
      if (is.null(fit[["seed"]])) "" else sprintf(" (seed %.0f)", fit$seed),
      with_article(about$network)
    ),
    if (layers > 0) {
      sprintf("It pooled %d networks, each weighted by the share of its links in modules.", layers)
    },
    unname(evidence_sentences[fit[["evidence"]]]),
    sprintf("The model was %s.", about$model),
    if (length(unique(fit[["held_out"]]$scores$model)) > 1) {
      "It was chosen between two models by how well each predicted held-out links."
    },
    if (!is.null(fit[["fixed"]])) {
      paste("The modules of", counted(length(unique(fit$fixed$node)), "node"), "were fixed first.")
    },
    if (!is.null(fit[["merged"]])) {
      sprintf("Its %s were merged along their tree.", counted(length(fit$merged), "module"))
    },
    sprintf(
      "The result has %s, with %s in several and %s in none.", counted(fit$k, "module"),
      counted(summary$overlapping, "node"), big_number(summary$unassigned)
    ),
    if (fit$k > 0 && !anyNA(support)) {
      sprintf(
        paste(
          "It is the consensus of %s, each with some links left out. A module's support is the",
          "share of the runs that found it, and is at least %s for %s."
        ),
        counted(fit$runs, "run"), firm_support, counted(count_firm(fit), "module")
      )
    }
  )
  paste(sentences, collapse = " ")
}

evidence_sentences <- c(
  presence = "Links were taken as present or absent.",
  confidence = "The links' weights were taken as confidences.",
  counts = "The links' weights were taken as counts, corrected for overdispersion.",
  strength = "Only the order of the weights was used, with larger meaning closer.",
  distance = "Only the order of the weights was used, with smaller meaning closer.",
  profiles = "Each gene was linked to its most correlated others, of those beyond noise.",
  scores = "Genes were compared by their whole profiles of scores."
)

link_model_words <- "the Poisson link-community model of Chang and Tang (2014)"
