# The likelihood that each method reaches. `paper` (the best of `starts` random starts) and `known`
# (the best of every start and perturbation tried) come from an independent prototype.

cases <- utils::read.table(header = TRUE, text = "
  name             k directed starts    paper    known
  enets2          30     TRUE    100   -45390   -44474
  trrust_human    20     TRUE    100   -27878   -27106
  yeast_tf_balaji 20     TRUE     40   -30964   -29793
  signor_kinase   20     TRUE    100   -15358   -14677
  email_eu_core   42     TRUE     10   -53783   -53666
  cora             7     TRUE     30   -28978   -28014
  football        12    FALSE    100  -2188.6  -2186.8
")

show_table(lapply(split(cases, seq_len(nrow(cases))), function(case) {
  network <- suppressMessages(mixcom_network(read_edges(case$name), directed = case$directed))
  search <- timed_fit(network, case$k)
  list(
    network = case$name,
    k = case$k,
    `paper's way (starts)` = sprintf("%s (%d)", number(case$paper, 1), case$starts),
    `prototype's best` = number(case$known, 1),
    `"fast", median` = number(median(timed_fit(network, case$k, method = "fast")$loglik), 1),
    `default, worst` = number(min(search$loglik), 1),
    `default, median` = number(median(search$loglik), 1),
    `default, time` = seconds(search$seconds)
  )
}))
