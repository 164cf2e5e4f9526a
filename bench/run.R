# `make bench`, or `make bench ONLY="optima peers"`. Prints the tables of docs/benchmarks.md.

library(mixcom)
source("bench/common.R")

parts <- c(
  "board", "regulators", "regulators-large", "levels", "nested", "known", "sampler", "weights",
  "speed", "growth", "after", "optima", "paper", "peers", "dblp", "scale", "shapes", "enrich",
  "planted", "lfr", "sampled", "strays", "truth", "choose", "unmeasured", "predict", "chance",
  "screens", "tree", "layers", "expression", "expression-large", "candidates", "read", "stress"
)
chosen <- commandArgs(trailingOnly = TRUE)
for (part in if (length(chosen) > 0) match.arg(chosen, parts, several.ok = TRUE) else parts) {
  cat("\n## ", part, "\n", sep = "")
  source(file.path("bench", paste0(part, ".R")), local = new.env())
}
