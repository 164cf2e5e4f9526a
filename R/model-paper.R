# The model of Chang and Tang (2014).

method_defaults <- list(
  search = list(restarts = 1, tol = 1e-9),
  fast = list(restarts = 1, tol = 1e-5),
  paper = list(restarts = 100, tol = 1e-7)
)

paper_request <- function(given, call) {
  for (arg in c("evidence", "runs", "fixed")) {
    if (!is.null(given[[arg]])) stop_other_model(arg, "robust", call)
  }
  paper_options(given$method, given$restarts, given$tol, given$max_iter, call = call)
}

paper_options <- function(method, restarts = NULL, tol = NULL, max_iter = 10000, count_once = FALSE,
                          call) {
  defaults <- method_defaults[[check_choice(method, names(method_defaults), call = call)]]
  options <- run_options(restarts %||% defaults$restarts, tol %||% defaults$tol, max_iter, call)
  structure(
    c(list(model = "paper", method = as.vector(method), count_once = count_once), options),
    class = "paper_options"
  )
}

#' @export
fit_request.paper_options <- function(options, input, request, job) {
  call <- job$call
  network <- input$network
  check_unsigned(network, call)
  options$count_once <- check_once(request$count_once, network, call)
  options <- with_request(options, network, request, call)
  if (is.null(options[["k"]]) && !is.null(options$init)) {
    options$k <- check_k(length(options$init$p) - 1, network, call)
  }
  selection <- if (is.null(options[["k"]])) default_selection(network, options, job)
  options$k <- options[["k"]] %||% selection$k
  fit <- fit_network(options, network, job)
  fit$selection <- if (inherits(selection, "mixcom_selection")) selection
  repeats <- describe_repeats(repeated_modules(fit))
  if (!is.null(repeats)) inform_mixcom("{repeats}")
  warn_unconverged(fit, "EM", call)
}

default_selection <- function(network, options, job) {
  if (has_one_pair(network)) {
    return(list(k = 1L))
  }
  job$task <- "Choosing k"
  fast <- paper_options("fast", count_once = options$count_once, call = job$call)
  selection <- select_k(network, NULL, NULL, c(fast, seed = options$seed), job)
  inform_mixcom(
    "Chose k = {selection$k} by held-out pairs. The fit's {.field selection} has the scores."
  )
  selection
}

#' @export
fit_network.paper_options <- function(options, network, job) {
  job$remedy <- switch(options$method,
    paper = "The other methods need no table of all nodes and modules.",
    search = "{.code method = \"fast\"} needs about half as much."
  )
  result <- best_restart(engine_fit, network, options, job)
  own <- list(
    k = options$k,
    theta = from_engine_table(result$theta, network),
    links = from_engine_table(result$links, network),
    format_version = first_format
  )
  new_fit(c(own, run_fields(result, network, options)), "paper")
}

#' @export
node_modules.mixcom_paper <- function(fit, how, call) {
  if (!is.null(how$min_probability)) stop_other_model("min_probability", "robust", call)
  if (!how$overlap) {
    main <- strongest_members(all_members(fit$links), fit)
    return(if (how$refine) refined_modules(main, fit, call) else main)
  }
  if (identical(how$rule, "robust")) {
    least <- how$min_links %||% typical_link(fit$network)
    return(enough_links(members_beyond_strays(fit), least, how$min_share))
  }
  if (is.null(how$min_links) && !isTRUE(how$is_quiet)) {
    warn_light_nodes(fit, call)
  }
  enough_links(all_members(fit$links), how$min_links %||% 1, how$min_share)
}

#' @export
link_modules.mixcom_paper <- function(fit, overlap, call) {
  links_by_rate(fit$theta, fit, overlap, call)
}

# Every link has two ends, except that an undirected loop counts once at its node.
#' @export
module_links.mixcom_paper <- function(fit) {
  ends <- Matrix::colSums(fit$links)
  network <- fit$network
  if (!network$directed && network$type != "bipartite") {
    loops <- Matrix::diag(shared_block(network))
    squares <- fit$theta[which(network$nodes$role == "both")[loops > 0], , drop = FALSE]^2
    extra <- Matrix::colSums(squares * (loops[loops > 0] / Matrix::rowSums(squares)))
    ends <- ends + as.vector(rowsum(extra, fit[["merged"]] %||% seq_along(extra)))
  }
  ends / 2
}

#' @export
describe_fit.mixcom_paper <- function(fit) {
  replace(NextMethod(), "is_light", list(is_light(fit)))
}

#' @export
diagnose_fit.mixcom_paper <- function(fit, summary) {
  summary$model <- "paper"
  summary$heading <- sprintf("log-likelihood %.3f by method \"%s\"", summary$loglik, fit$method)
  summary$repeated <- repeated_modules(fit)
  summary$notes <- c(
    if (summary$thin > summary$overlapping / 2) {
      c(
        paste(
          "For", big_number(summary$thin),
          "of those in several, the overlap rests on single links, which may be noise."
        ),
        "mixcom() allows for stray links."
      )
    },
    if (summary$light > 0) {
      paste(big_number(summary$light), "of those weigh less than one link: see min_links.")
    },
    strwrap(describe_repeats(summary$repeated), 0.9 * getOption("width") - 2)
  )
  summary
}

#' @export
model_rates.mixcom_paper <- function(fit, lacks, call) {
  is_presence <- !is_weighted(fit$network)
  list(
    # The nodes x modules table whose products are the rates. A background is its last column. If
    # there is a table of `columns` too, this one is for the rows.
    theta = fit$theta,
    # What coef() gives.
    coefficients = list(row = fit$theta, col = fit$theta),
    # The counts behind each of its cells, which calibrating a probability takes links out of.
    counts = fit[["unmerged"]] %||% fit$links,
    # Whether the rates are numbers of links, and not only the chance of one.
    is_counts = TRUE,
    # Whether they are means of 0 and 1, where a Poisson count would be too often 0.
    is_presence = is_presence,
    # Whether probabilities are calibrated on the network.
    is_calibrated = FALSE,
    # What smoothing changes in this list. A node with `pseudocount` links is trusted by half.
    smoothed = list(pseudocount = 1, is_calibrated = is_presence),
    # The share of the loops drawn at these rates that the model expects.
    loops = if (fit$count_once) 0.5 else 1
  )
}

#' @export
count_terms.mixcom_paper <- function(fit, call) {
  network <- fit$network
  unmeasured <- network$unmeasured
  left_out <- if (fit$count_once) {
    choose(sum(network$nodes$role == "both"), 2) +
      if (is.null(unmeasured)) 0 else count_links(network, unmeasured)
  } else {
    length(unmeasured_cells(network)$from)
  }
  list(df = length(fit$theta@x), nobs = prod(dim(network$adjacency)) - left_out)
}

#' @export
merge_modules.mixcom_paper <- function(fit, into) {
  # Calibrating a probability needs the links of the model's own modules.
  fit$unmerged <- fit[["unmerged"]] %||% fit$links
  fit$links <- fit$links %*% into
  fit
}

#' @export
resampling.mixcom_paper <- function(fit, method, call) {
  method <- method %||% if (fit$method == "fast") "fast" else "search"
  # Modules are settled long before the likelihood's last digits are.
  options <- paper_options(method, tol = 1e-5, count_once = fit$count_once, call = call)
  resampling_of_links(replace(options, "k", fit$k), thin_links)
}
