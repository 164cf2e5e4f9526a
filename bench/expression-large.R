# 20,000 genes x 500 samples, beside WGCNA. Each module has activity of its own, and some of one of
# ten broader ones.

large_profiles <- function() {
  withr::local_seed(1)
  module <- sample(c(1:100, NA), 20000, TRUE, c(1 / (1:100 + 10), 1))
  noise <- function(rows) matrix(stats::rnorm(rows * 500), rows)
  activity <- noise(100) + 0.6 * noise(10)[rep(1:10, 10), ]
  signal <- activity[module, ] * stats::runif(20000, 0.3, 1)
  x <- 8 + replace(signal, is.na(signal), 0) + noise(20000)
  list(x = `rownames<-`(x, 1:20000), truth = stats::na.omit(data.frame(node = 1:20000, module)))
}

run_large <- function(method, draw) {
  source("bench/scores.R", local = TRUE)
  source("bench/methods.R", local = TRUE)
  data <- draw()
  time <- system.time(found <- if (method == "WGCNA") {
    module <- wgcna_modules(data$x, threads = 2)
    data.frame(node = 1:20000, module)[module > 0, ]
  } else {
    mixcom::mixcom_memberships(quietly(mixcom::mixcom(data$x, seed = 1)))
  })
  list(seconds = time[[3]], k = length(unique(found$module)), f1 = agreement(found, data$truth))
}

show_table(lapply(c("mixcom()", "WGCNA"), function(method) {
  run <- in_new_process(run_large, method, large_profiles)
  c(
    method = method, time = seconds(run$seconds), memory = paste(number(run$megabytes), "MB"),
    modules = run$k, `best-match F1` = number(run$f1, 2)
  )
}))
