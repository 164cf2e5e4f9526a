# What a printed fit says of its runs, in words for a reader who does not know the method.

# A module with this much support is said to come back.
firm_support <- 0.8

count_firm <- function(fit) {
  sum(module_support(fit) >= firm_support - 1e-9)
}

describe_agreement <- function(fit) {
  support <- module_support(fit)
  if (fit$k == 0 || is.null(fit[["runs"]]) || inherits(fit, "mixcom_coarse")) {
    return(NULL)
  }
  if (anyNA(support)) {
    return("from one run, so how often they come back is unknown: raise `runs` to find out")
  }
  firm <- count_firm(fit)
  sprintf(
    "%s came back in at least %.0f%% of %s, each with some links left out",
    if (firm < fit$k) paste(big_number(firm), "of them") else if (firm == 1) "it" else "all",
    100 * firm_support, counted(fit$runs, "run")
  )
}

# Why this model, if it was chosen.
describe_choice <- function(fit) {
  tried <- fit[["held_out"]]$scores$model
  if (fit$k == 0 || !"robust" %in% tried) {
    return(NULL)
  }
  if (fit$model == "soft") {
    is_finer <- isTRUE(fit$held_out$share >= 0.75)
    why <- if (is_finer) "are finer than the links call for" else "predict left-out links less well"
    return(paste("chosen over tight modules, which", why))
  }
  if (!"soft" %in% tried && !is_plain_gain(fit$held_out$scores)) {
    return("broad modules were not tried, for lack of memory")
  }
  if (!"soft" %in% tried) {
    return("they predict the left-out links so well that broad modules could have no clear lead")
  }
  "broad modules were tried too, and had no clear lead on the left-out links"
}

# What it means that most of the linked nodes are in no module, and what to try.
advise <- function(fit) {
  linked <- sum(node_links(fit) > 0)
  if (fit$k == 0 && linked <= 2 && is_nearest(fit$network)) {
    return("No group of them is more correlated than noise makes it, given the number of samples.")
  }
  if (2 * sum(Matrix::rowSums(all_probabilities(fit)) > 0) >= linked) {
    return(NULL)
  }
  c(
    if (fit$k == 0) {
      "No module is clear: the links may be random, given the degrees, or too few to tell."
    } else {
      "Most nodes have too few links in any one module to prove that they are members."
    },
    if (fit$k == 0 && is_sample_table(fit$network)) profiles_advice,
    if (linked >= 4) {
      sprintf(
        "To place every node all the same, use mixcom(x, k = %d, model = \"soft\").",
        min(max(fit$k, 2L), linked %/% 2L)
      )
    }
  )
}

profiles_advice <-
  "If the rows are genes and the columns samples, use mixcom(x, evidence = \"profiles\")."

is_sample_table <- function(network) {
  has_numbers <- any(c(number_slots, "is_cut") %in% names(network)) || is_weighted(network)
  network$type == "bipartite" && has_numbers
}
