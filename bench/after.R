# The steps after a fit, beside the fit: on 200,000 links in 2,500 modules, and on ten times that.

step_times <- function(size) {
  network <- mixcom_generate(n = 40000 * size, k = 2500 * size, degree = 10, seed = 1)
  withr::local_seed(1)
  sets <- replicate(500, sample(network$nodes$node, 100), simplify = FALSE)
  names(sets) <- paste("set", seq_along(sets))
  page <- withr::local_tempfile(fileext = ".html")
  withr::local_png(withr::local_tempfile(), 1000, 800)
  seeds <- if (size == 1) 1:3 else 1
  fits <- timed(function(seed) quietly(mixcom(network, seed = seed)), seeds)
  fit <- fits$values[[1]]
  types <- c("map", "tree", "matrix", "memberships", "convergence")
  steps <- c(
    `mixcom_enrich(), 500 sets` = function() mixcom_enrich(fit, sets),
    `the page` = function() mixcom_write(fit, page),
    `mixcom_coarsen()` = function() mixcom_coarsen(fit, 10),
    `plot, module` = function() plot(fit, module = 1),
    stats::setNames(lapply(types, \(type) \() plot(fit, type)), paste("plot,", types))
  )
  time <- function(step) timed(function(seed) is.null(quietly(step())), seeds)$seconds
  list(k = fit$k, seconds = c(`mixcom()` = fits$seconds, vapply(steps, time, 0)))
}

small <- step_times(1)
large <- step_times(10)
show_table(lapply(names(small$seconds), function(step) {
  times <- c(small$seconds[[step]], large$seconds[[step]])
  c(
    step = step, stats::setNames(seconds(times), paste(number(c(small$k, large$k)), "modules")),
    ratio = number(times[2] / times[1], 1)
  )
}))
