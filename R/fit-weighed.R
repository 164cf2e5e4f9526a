# A user's request of a model that takes `evidence`.

# `fit(options, network, job)` gets the network with the weights that its reading gives.
fit_weighed <- function(options, input, request, job, fit) {
  k <- if (!is.null(request$k)) check_k(request$k, input$network, job$call)
  read <- read_input(input, list(evidence = request$evidence, k = k), job)
  if (read$reading$evidence == "scores") {
    if (options$model == "soft") {
      message <- "The soft model cannot fit signed scores. Leave {.arg model} out of {.fn mixcom}."
      stop_mixcom(message, job$call, "mixcom_error_model")
    }
    return(replace(fit_request(screen_options(), read, request, job), names(read), read))
  }
  options <- with_request(options, read$network, request, job$call)
  options$evidence <- read$reading$evidence
  check_room(k, read$network, job$call)
  options$fixed <-
    if (!is.null(request$fixed)) check_fixed(request$fixed, read$network, k, job$call)
  fit <- replace(fit(options, as_weighed(read$network, read$reading), job), names(read), read)
  if (!is.null(options$fixed)) fit <- pin_fixed(fit, options$fixed, !is.null(k), job$call)
  warn_unconverged(fit, if (fit$model == "soft") "The chain" else "The search", job$call)
}

# The engine needs a link between two nodes, and two such nodes for each module.
check_room <- function(k, network, call) {
  # Counting takes a copy of the links, and there can be no more loops than nodes.
  if (is.null(k) && length(network$adjacency@x) > nrow(network$nodes)) {
    return()
  }
  linked <- count_linked(network)
  if (linked == 0) {
    stop_mixcom("Every link of the network is a loop, so it has no modules.", call)
  }
  if (isTRUE(k > linked / 2)) {
    stop_mixcom(
      c(
        "`k` is {big_number(k)}, but {counted(linked, 'linked node')} can make at most
         {counted(linked %/% 2, 'module')} of two or more.",
        i = "Leave {.arg k} out to have it found."
      ),
      call
    )
  }
}
