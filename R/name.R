#' Name the modules
#'
#' Every module has a short label, which plots, [summary()] and [as.hclust()][mixcom_coarsen] use.
#' By default that is its two leading nodes, with the rows first in a mixture network that has twice
#' as many columns, as of regulators and their targets. This gives a fit other labels: each module's
#' leading term from an enrichment, or your own. A named fit has them in its tables and files too.
#'
#' A name must be specific, so its term must be at least 1.5 times as common in the module as chance
#' gives, unless every member has it. It should also describe most of the module. So it is the
#' strongest term that over half of the tested members have, at three times what chance gives. If
#' there is none, or it is far weaker than the strongest of all, the name is the term with the
#' highest `-log(p) * log(fold)^2`, where folds above 8 count as 8. It then says how many have it:
#' "MRX complex (3 of 14)". A module without such a term keeps its leading nodes, and a `fixed` one
#' its name. Modules with the same name get their leading node after it, so no two have the same
#' label.
#'
#' @param fit A result of [mixcom()] or [mixcom_fit()].
#' @param labels A result of [mixcom_enrich()] for this fit, or text: a label for each module, with
#'   `NA` to keep the one that it has, or labels named by module, as in `c("3" = "Exosome")`. `NULL`
#'   names every module by its leading nodes.
#' @param max_p The highest adjusted p-value at which a term can name a module. It is adjusted over
#'   the modules too, so that random sets give any name at all with at most this chance.
#' @returns The fit, with `labels`. Given an enrichment it also has each module's leading `terms`,
#'   for [mixcom_explore()].
#' @export
#' @examples
#' net <- mixcom_generate(n = 300, k = 3, seed = 1)
#' fit <- mixcom(net, seed = 1)
#' pathways <- split(net$truth$node, c("Ribosome", "Proteasome", "Exosome")[net$truth$module])
#'
#' fit <- mixcom_name(fit, mixcom_enrich(fit, pathways))
#' fit$labels
#' head(mixcom_memberships(mixcom_name(fit, c("2" = "My favourite"))))
mixcom_name <- function(fit, labels = NULL, max_p = 0.05) {
  call <- current_env()
  fit <- check_fit(fit)
  check_number(max_p, 0, 1)
  if (is.data.frame(labels)) {
    fit$terms <- leading_terms(labels, fit, max_p, call)
    fit$labels <- with_fixed_names(term_labels(fit), fit)
  } else if (is.null(labels)) {
    fit$labels <- node_labels(fit)
  } else {
    fit$labels <- own_labels(labels, fit, call)
  }
  fit
}

is_named <- function(fit) {
  !is.null(fit[["labels"]])
}

module_labels <- function(fit) {
  fit[["labels"]] %||% node_labels(fit)
}

# Each module's label after its number, short enough for a plot.
plot_labels <- function(fit, width = 26) {
  paste0(seq_len(fit$k), ": ", shorten(module_labels(fit), width), recycle0 = TRUE)
}

# Each module's members' labels, those with most links in it first.
ranked_nodes <- function(fit, members = usual_members(fit)) {
  ranking <- order(members$module, -members$links)
  nodes <- shown_nodes(fit$network)[members$node[ranking]]
  unname(split(nodes, factor(members$module[ranking], seq_len(fit$k))))
}

node_labels <- function(fit) {
  members <- usual_members(fit)
  # A target that regulates nothing would pass for the module's regulator.
  sides <- dim(fit$network$adjacency)
  is_regulatory <- fit$network$type == "mixture" && sides[2] >= 2 * sides[1]
  is_target <- is_regulatory & fit$network$nodes$role[members$node] == "col"
  members$links[is_target] <- -1 / (1 + members$links[is_target])
  ranking <- order(members$module, -members$links)
  nodes <- shown_nodes(fit$network)[members$node[ranking]]
  first <- match(seq_len(fit$k), members$module[ranking])
  has_two <- tabulate(members$module, fit$k) > 1
  labels <- ifelse(has_two, paste0(nodes[first], ", ", nodes[first + 1]), nodes[first])
  numbered_apart(ifelse(is.na(first), paste("Module", seq_len(fit$k)), labels))
}

# Adds its position to each label that an earlier one has too.
numbered_apart <- function(labels) {
  while (anyDuplicated(labels)) {
    again <- which(duplicated(labels))
    labels[again] <- sprintf("%s (%d)", labels[again], again)
  }
  as.character(labels)
}

terms_per_module <- 10

# Each module's terms with its tested `members`, the one that names it first.
leading_terms <- function(terms, fit, max_p, call) {
  fields <- c("module", "term", "description", "count", "term_size", "p_adjust")
  if (!all(fields %in% names(terms)) || !is_own_enrichment(terms, fit)) {
    stop_mixcom(
      "{.arg labels} must be text, or the result of {.fn mixcom_enrich} for this fit.", call
    )
  }
  is_adjusted <- identical(attr(terms, "adjust_over"), "all")
  terms <- as.data.frame(terms)[order(terms$module, terms$p_adjust), ]
  members <- usual_members(fit)
  tested <- describe_fit(fit)$tested
  is_tested <- tested == "all" | fit$network$nodes$role[members$node] != "row"
  sizes <- tabulate(members$module[is_tested], fit$k)[terms$module]
  terms$members <- pmax(sizes, terms[["module_size"]] %||% terms$count)
  # A module's least adjusted p-value is Simes's for its having any term.
  best <- terms[!duplicated(terms$module), ]
  if (!is_adjusted) best$p_adjust <- stats::p.adjust(best$p_adjust, "BH", fit$k)
  is_kept <- terms$p_adjust <= max_p & terms$module %in% best$module[best$p_adjust <= max_p]
  terms <- ranked_terms(terms[which(is_kept), ])
  terms <- terms[terms$module %in% terms$module[terms$is_name], c(fields, "members")]
  data.frame(terms[sequence(rle(terms$module)$lengths) <= terms_per_module, ], row.names = NULL)
}

# The least fold of a term that names a module, that of one which is preferred for covering most of
# it, and that beyond which a term is no better for being narrower.
naming_folds <- c(any = 1.5, broad = 3, ample = 8)

# Terms by module and p-value, but with the one that `is_name` first, if there is one.
ranked_terms <- function(terms) {
  terms <- terms[order(terms$module, terms$p_adjust), ]
  strength <- -log(pmax(terms$p_adjust, .Machine$double.xmin))
  # A test of numbers has no fold.
  fold <- terms[["fold"]] %||% rep(naming_folds[["broad"]], nrow(terms))
  is_specific <- fold >= naming_folds[["any"]] | terms$count >= terms$members
  # A broad term covers most of any module, so it must also be nearly the strongest.
  is_fair <- covers_most(terms) & fold >= naming_folds[["broad"]] &
    3 * strength >= strength[match(terms$module, terms$module)]
  merit <- strength * ifelse(is_fair, 1, log(pmin(pmax(fold, 1), naming_folds[["ample"]]))^2)
  ranking <- order(terms$module, !is_specific, !is_fair, -merit)
  terms$is_name <- is_specific & seq_along(fold) %in% ranking[!duplicated(terms$module[ranking])]
  terms[order(terms$module, !terms$is_name), ]
}

covers_most <- function(terms) {
  2 * terms$count > terms$members
}

# One that has lost its mark, or is of a fit with the same modules, must list their members.
is_own_enrichment <- function(terms, fit) {
  if (!all(terms$module %in% seq_len(fit$k))) {
    return(FALSE)
  }
  if (identical(attr(terms, "fit"), rlang::hash(fit$links@x)) || !"genes" %in% names(terms)) {
    return(TRUE)
  }
  first <- which(!duplicated(terms$module))
  genes <- strsplit(as.character(terms$genes[first]), ", ", fixed = TRUE)
  module <- rep(terms$module[first], lengths(genes))
  node <- match(unlist(genes), fit$network$nodes$node)
  members <- rbind(usual_members(fit)[c("node", "module")], main_modules(fit)[c("node", "module")])
  members$node <- match(fit$network$nodes$node, fit$network$nodes$node)[members$node]
  is_member <- paste(node, module) %in% paste(members$node, members$module)
  all(tapply(is_member, module, mean) >= 0.5)
}

term_labels <- function(fit) {
  terms <- fit$terms[match(seq_len(fit$k), fit$terms$module), ]
  labels <- ifelse(
    is.na(terms$description) | terms$description == "", terms$term, terms$description
  )
  part <- ifelse(covers_most(terms), "", sprintf(" (%d of %d)", terms$count, terms$members))
  whole <- ifelse(is.na(labels), NA, paste0(labels, part))
  shared <- which(whole %in% stats::na.omit(whole[duplicated(whole)]))
  leader <- vapply(ranked_nodes(fit)[shared], `[`, "", 1)
  whole[shared] <- sprintf("%s (%s)%s", labels[shared], leader, part[shared])
  numbered_apart(ifelse(is.na(whole), node_labels(fit), whole))
}

own_labels <- function(labels, fit, call) {
  modules <- if (is.null(names(labels))) seq_along(labels) else match(names(labels), seq_len(fit$k))
  is_whole <- !is.null(names(labels)) || length(labels) == fit$k
  if (!(is.character(labels) || is.factor(labels)) || !is_whole || anyNA(modules)) {
    stop_mixcom(
      "{.arg labels} must be text for each of {counted(fit$k, 'module')}, or named by their numbers,
       not {describe(labels)}.",
      call
    )
  }
  is_given <- !is.na(labels)
  numbered_apart(
    replace(module_labels(fit), modules[is_given], as_utf8(as.character(labels)[is_given]))
  )
}

# Labels of at most about `width` characters. Different labels stay different: where their
# beginnings are alike, the middle is left out instead of the end.
shorten <- function(labels, width = 30) {
  distinct <- unique(labels)
  # How much of its module a name describes is never cut off.
  stems <- without_part(distinct)
  parts <- substring(distinct, nchar(stems) + 1)
  is_long <- nchar(stems) > width
  short <- paste0(ifelse(is_long, paste0(substr(stems, 1, width - 3), "..."), stems), parts)
  for (alike in Filter(function(x) length(x) > 1, split(which(is_long), short[is_long]))) {
    short[alike] <- paste0(shorten_middles(stems[alike], width), parts[alike])
  }
  numbered_apart(short)[match(labels, distinct)]
}

without_part <- function(labels) {
  sub(" [(][0-9]+ of [0-9]+[)]$", "", labels)
}

# Keeps the beginning, and the word at which each label parts from the one that is most like it.
shorten_middles <- function(labels, width) {
  ranking <- order(labels, method = "radix")
  codes <- lapply(labels[ranking], utf8ToInt)
  parting <- function(a, b) {
    both <- seq_len(min(length(a), length(b)))
    c(which(a[both] != b[both]), length(both))[1]
  }
  between <- mapply(parting, codes[-1], codes[-length(codes)])
  at <- pmax(c(between, 0), c(0, between))[order(ranking)]
  head <- width %/% 3
  room <- width - head - 3
  word <- nchar(sub("\\S*$", "", substr(labels, 1, at))) + 1
  from <- pmin(pmax(word, at - room %/% 2), nchar(labels) - room + 1)
  rest <- substring(labels, from)
  rest <- ifelse(nchar(rest) > room, paste0(substr(rest, 1, room - 3), "..."), rest)
  paste0(substr(labels, 1, head), "...", rest)
}
