# A named fit of each kind of data that users show to others. Symbols and names are as long as real
# ones, and the `hostile` one must stay text.
kind_of_fit <- function(kind, hostile = "<img src=x>") {
  fit <- quietly(switch(kind,
    proteins = mixcom(nested_graph(c(4, 6), 20, c(10, 3, 0.3)), runs = 3, seed = 1),
    regulators = mixcom(regulon_edges(), runs = 3, seed = 1),
    screen = mixcom(planted_screen()$scores),
    expression = mixcom(planted_profiles(6, 25, 50, others = 20), runs = 3, seed = 1)
  ))
  ids <- fit$network$nodes$node
  main <- mixcom_memberships(fit, overlap = FALSE)$module
  change <- withr::with_seed(1, stats::rnorm(length(ids), ifelse(main %in% 1, 1, 0)))
  data <- data.frame(
    id = ids, symbol = c(hostile, paste0("HLA-DRB", seq_along(ids)[-1])),
    logFC = replace(change, which(main == 1)[3], 50), alias = paste0("also", seq_along(ids), "x")
  )
  fit <- mixcom_annotate(fit, data, "symbol")
  sets <- mixcom_memberships(fit, format = "list")
  names(sets) <- paste("positive regulation of", c(hostile, paste("process", seq_len(fit$k)[-1])))
  mixcom_name(fit, quietly(mixcom_enrich(fit, sets, nodes = "all", min_size = 2)))
}

# Three regulons of four regulators and 130 targets, of which ten are in two. Some regulators are
# targets too.
regulon_edges <- function() {
  withr::local_seed(1)
  edges <- do.call(rbind, lapply(0:2, function(at) {
    regulators <- paste0("tf", 4 * at + 1:4)
    targets <- c(regulators[1:2], paste0("g", 120 * at + 1:130))
    pairs <- expand.grid(regulator = regulators, target = targets, stringsAsFactors = FALSE)
    pairs[stats::runif(nrow(pairs)) < 0.8 & pairs$regulator != pairs$target, ]
  }))
  rbind(edges, data.frame(regulator = c("tf1", "tf5", "tf9"), target = c("g200", "g300", "g5")))
}

kinds <- c("proteins", "regulators", "screen", "expression")
