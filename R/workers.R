# The workers of a BiocParallel back-end: starting them, what they keep, and losing one.

# Whether the workers are R sessions of their own, which last from one set of tasks to the next.
are_lasting <- function(param) {
  methods::is(param, "SnowParam") && !methods::is(param, "MulticoreParam") &&
    BiocParallel::bpnworkers(param) > 1
}

# Keeps lasting workers running until a `frame` ends, and then leaves them as they were.
local_workers <- function(param, frame) {
  if (!are_lasting(param) || !is.null(frame$.has_workers)) {
    return()
  }
  frame$.has_workers <- TRUE
  if (BiocParallel::bpisup(param)) {
    withr::defer(on_each_worker(param, keep_network, NULL, NULL), frame)
  } else {
    withr::defer(stop_workers(param), frame)
    BiocParallel::bpstart(param)
  }
}

# Writing to a dead worker is an error, which would leave the others running.
stop_workers <- function(param) {
  is_stopped <- function() !is_error(withr::with_preserve_seed(BiocParallel::bpstop(param)))
  if (!is_stopped()) {
    for (node in BiocParallel::bpbackend(param)) is_error(close(node$con))
    BiocParallel::bpbackend(param) <- structure(list(), class = c("SOCKcluster", "cluster"))
  }
}

# A cluster that has lost a worker cannot be used again.
renew_workers <- function(param) {
  if (methods::is(param, "SnowParam") && BiocParallel::bpisup(param)) {
    stop_workers(param)
    BiocParallel::bpstart(param)
  }
}

is_error <- function(code) {
  inherits(tryCatch(suppressWarnings(code), error = identity), "error")
}

# What `f(...)` gives on each worker, or NULL if one is lost.
on_each_worker <- function(param, f, ...) {
  numbers <- seq_len(BiocParallel::bpnworkers(param))
  withr::local_preserve_seed()
  each <- function() unlist(BiocParallel::bplapply(numbers, f, ..., BPPARAM = param))
  tryCatch(each(), error = function(error) NULL)
}

# On a worker: the `network` that it was last sent, and its hash as `key`.
kept <- new.env(parent = emptyenv())

keep_network <- function(number, key, network) {
  kept$key <- key
  kept$network <- network
  TRUE
}

has_network <- function(number, key) {
  identical(kept$key, key)
}

# The hash by which the workers know a network. It is sent only if one of them lacks it.
send_network <- function(network, param) {
  key <- rlang::hash(network)
  if (!isTRUE(all(on_each_worker(param, has_network, key) %||% FALSE))) {
    on_each_worker(param, keep_network, key, network)
  }
  key
}

# For each task, its `value`, the `failure` that it raised, or else why no answer came.
ask_workers <- function(tasks, work, arguments, param) {
  key <- if (are_lasting(param) && !is.null(arguments$network)) {
    send_network(arguments$network, param)
  }
  if (!is.null(key)) arguments$network <- NULL
  orders <- Map(list, number = seq_along(tasks), task = unname(tasks))
  answers <- vector("list", length(tasks))
  take <- function(count, reply) {
    if (is.list(reply) && is_answer(reply$answer)) answers[[reply$number]] <<- reply$answer
    count + 1
  }
  next_order <- function() {
    on.exit(orders <<- orders[-1])
    if (length(orders) > 0) orders[[1]]
  }
  # When a socket's worker dies, bplapply() drops the answers that had come before.
  ask <- function(...) {
    if (methods::is(param, "SnowParam")) {
      BiocParallel::bpiterate(next_order, ..., REDUCE = take, init = 0, BPPARAM = param)
    } else {
      Reduce(take, BiocParallel::bptry(BiocParallel::bplapply(orders, ..., BPPARAM = param)), 0)
    }
  }
  outcome <- tryCatch(
    ask(fill_order, work = work, arguments = arguments, key = key), error = identity
  )
  lapply(answers, `%||%`, if (inherits(outcome, "error")) outcome)
}

is_answer <- function(x) {
  identical(names(x), "value") || identical(names(x), "failure")
}

# On a worker.
fill_order <- function(order, work, arguments, key) {
  if (!is.null(key)) {
    if (!has_network(key = key)) return(NULL)
    arguments$network <- kept$network
  }
  answer <- tryCatch(
    list(value = do.call(work, c(list(order$task), arguments), quote = TRUE)),
    error = function(error) list(failure = conditionMessage(error))
  )
  list(number = order$number, answer = answer)
}
