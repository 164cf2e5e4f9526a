# Bad days: Ctrl-C, too little memory, and many fits in one process. Linux only.

# The longest wait from Ctrl-C to R's next command, at several moments of a fit.
interrupt_delay <- function(moments = c(0.1, 0.5, 1:6, 8, 10, 13, 17)) {
  worker <- callr::r_session$new()
  on.exit(worker$close())
  worker$run(function() {
    assign("network", mixcom::mixcom_generate(n = 1e6, k = 100, degree = 20, seed = 1), globalenv())
    NULL
  })
  delays <- vapply(moments, function(moment) {
    worker$call(function() {
      tryCatch(
        mixcom::mixcom_fit(get("network", globalenv()), 100), interrupt = function(e) Sys.time()
      )
    })
    Sys.sleep(moment)
    pressed <- Sys.time()
    worker$interrupt()
    worker$poll_process(60000)
    as.numeric(worker$read()$result - pressed, units = "secs")
  }, 0)
  stopifnot(worker$run(function() mixcom::mixcom_fit(mixcom::southern_women, 2)$k) == 2)
  max(delays)
}

under_limit <- function(code) {
  script <- paste(
    sprintf("library(mixcom); cat(class(tryCatch(%s, error = identity))[1]);", code),
    "stopifnot(mixcom_fit(southern_women, 2)$k == 2)"
  )
  system(paste("ulimit -v 2000000; Rscript -e", shQuote(script)), intern = TRUE)
}

growth <- callr::r(function() {
  megabytes <- function() {
    gc()
    as.numeric(gsub("\\D", "", grep("^VmRSS", readLines("/proc/self/status"), value = TRUE))) / 1000
  }
  fit <- function(times) {
    for (seed in seq_len(times)) mixcom::mixcom_fit(mixcom::southern_women, 2, seed = seed)
  }
  # R's own heap first grows to the size at which it collects.
  fit(300)
  megabytes()
  fit(300)
  before <- megabytes()
  fit(1000)
  megabytes() - before
})

results <- c(
  `Ctrl-C in a fit of 10 million links, longest wait of 12` = seconds(interrupt_delay()),
  `2 GB of address space: "paper" at k = 5,000 on 100,000 nodes` =
    under_limit("mixcom_fit(mixcom_generate(n = 1e5), 5000, method = 'paper')"),
  `2 GB of address space: "search" on 4 million links` =
    under_limit("mixcom_fit(mixcom_generate(n = 2e5, degree = 40), 100)"),
  `2 GB of address space: drawing 100 million links` = under_limit(
    "mixcom_generate(n = 1e5, degree = 2000)"
  ),
  `Growth of memory over 1,000 small fits` = paste(number(growth, 1), "MB")
)
show_table(Map(list, trial = names(results), result = results))
