module <- rep(1:10, each = 20)

# Each network has degrees of its own. A `lost` module keeps only its links to the others.
draw_layer <- function(degree, mu = 0.3, lost = 0) {
  own <- exp(stats::rnorm(200, sd = 0.5))
  inside <- (outer(module, module, "==") & module != lost) / stats::ave(own, module, FUN = sum)
  rates <- outer(own, own) * ((1 - mu) * inside + mu / sum(own)) * degree / mean(own)
  links <- which(upper.tri(rates) & stats::rpois(200^2, rates) > 0, arr.ind = TRUE)
  data.frame(from = paste0("v", links[, 1]), to = paste0("v", links[, 2]))
}

truth <- data.frame(node = paste0("v", 1:200), module)
fit_layered <- function(x, ...) quietly(mixcom(x, directed = FALSE, seed = 1, ...))
agreement <- function(fit) pair_agreement(mixcom_memberships(fit), truth)
pair <- withr::with_seed(1, list(`a<b` = draw_layer(8), `5%` = draw_layer(14, lost = 1)))
fit <- fit_layered(pair)

test_that("two sparse networks together beat each alone, and a large noisy one drowns neither", {
  layers <- withr::with_seed(2, list(draw_layer(4), draw_layer(4), noise = draw_layer(40, mu = 1)))
  together <- fit_layered(layers[1:2])
  expect_gt(agreement(together), max(vapply(lapply(layers[1:2], fit_layered), agreement, 0)))
  expect_message(noisy <- mixcom(layers, directed = FALSE, seed = 1), "Not used.*noise")
  expect_identical(names(noisy$layer_weights), c("1", "2", "noise"))
  expect_gt(agreement(noisy), agreement(together) - 0.02)
})

test_that("a column of layers does as a list does, in a table or a file", {
  table <- data.frame(do.call(rbind, pair), source = rep(names(pair), vapply(pair, nrow, 0)))
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(table, path, row.names = FALSE)
  for (x in list(table, path)) {
    expect_identical(fit_layered(x, layer = "source")$members, fit$members)
  }
  expect_output(print(fit), "weights of the networks: a<b")
})

test_that("two correlation matrices show which module of co-expression is lost", {
  correlations <- function(lost) {
    own <- matrix(stats::rnorm(80 * 5), 80)[, module[1:100]] * rep(module[1:100] != lost, each = 80)
    stats::cor(own + stats::rnorm(80 * 100, sd = 0.8))
  }
  found <- quietly(mixcom(withr::with_seed(1, list(a = correlations(0), b = correlations(1)))))
  main <- mixcom_memberships(found, overlap = FALSE)$module
  expect_equal(igraph::compare(main, module[1:100], "nmi"), 1)
  expect_message(contrast <- mixcom_contrast(found), "p_change is `NA`.*rise and fall")
  expect_identical(contrast$p_adjust > 0.05, contrast$module == main[1] & contrast$network == "b")
  expect_true(all(is.na(contrast$p_change)))
})

test_that("networks that cannot be fitted together are refused by name", {
  one <- mixcom_network(pair[[1]], directed = FALSE)
  expect_mixcom_error(mixcom(list(a = one, b = pair[[2]])), "\"b\" is directed, but \"a\" is not")
  expect_mixcom_error(fit_scores(list(a = one, b = planted_screen()$scores)), "\"b\" is a screen")
  expect_mixcom_error(mixcom(list(a = one, a = one)), "names")
  expect_mixcom_error(mixcom(list()), "no network")
  expect_mixcom_error(mixcom(pair[[1]], layer = "source"), "`layer` must be")
  expect_mixcom_error(mixcom_fit(pair, 2), "use `mixcom()`")
})

test_that("directed and bipartite networks keep their sides and their nodes' data", {
  women <- mixcom_network(southern_women)
  aged <- quietly(mixcom_annotate(women, data.frame(id = "Evelyn Jefferson", age = 30)))
  both <- quietly(mixcom(list(women, aged), seed = 1))
  expect_identical(both$network$nodes, women$nodes)
  expect_identical(both$network$node_data, aged$node_data)
  expect_true(all(mixcom_contrast(both)$p_change > 0.99))
})

test_that("a contrast counts the links that plain R counts", {
  contrast <- mixcom_contrast(fit)
  expect_named(contrast, c(
    "module", "network", "links", "expected", "fold", "p_value", "p_adjust", "p_change"
  ))
  members <- mixcom_memberships(fit, format = "list")
  counted <- mapply(contrast$module, contrast$network, FUN = function(module, name) {
    is_in <- matrix(unlist(pair[[name]]) %in% members[[module]], ncol = 2)
    degrees <- table(unlist(pair[[name]])[is_in])
    c(sum(rowSums(is_in) == 2), (sum(degrees)^2 - sum(degrees^2)) / 4 / nrow(is_in))
  })
  expect_equal(rbind(contrast$links, contrast$expected), unname(counted))
  expect_s3_class(ggplot2::ggplot_build(autoplot(contrast, n = 5))$plot, "ggplot")
})

test_that("a lost module differs, and the others do not, though sizes and degrees do", {
  p <- vapply(1:8, FUN.VALUE = numeric(10), function(seed) {
    layers <- withr::with_seed(seed, list(draw_layer(8), draw_layer(14, lost = 1)))
    found <- fit_layered(layers, model = "robust")
    main <- merge(truth, mixcom_memberships(found, overlap = FALSE), by = "node")
    own <- tapply(main$module.y, main$module.x, function(x) which.max(tabulate(x)))
    with(mixcom_contrast(found), p_change[match(own, module)])
  })
  expect_gte(sum(p[1, ] < 0.01), 7)
  expect_lte(mean(p[-1, ] < 0.05), 0.06)
})

test_that("modules hold in a new network that has them, and not in noise", {
  new <- withr::with_seed(3, list(same = draw_layer(10), noise = draw_layer(10, mu = 1)))
  contrast <- quietly(mixcom_contrast(fit, new))
  expect_identical(contrast$p_adjust < 0.01, contrast$network == "same")
  alone <- quietly(mixcom_contrast(fit, new$same))
  expect_true(all(is.na(alone$p_change)))
  expect_s3_class(ggplot2::ggplot_build(autoplot(alone))$plot, "ggplot")
  expect_mixcom_error(mixcom_contrast(fit, edge_list("x y")), "none of the fit's nodes")
  expect_mixcom_error(mixcom_contrast(fit_layered(new$same)), "of one network")
})
