read_samples <- function(name) as.matrix(utils::read.delim(weights_file(name), row.names = 1))

# A symmetric matrix of links, which are `odds` times as likely inside one of six groups.
linked_matrix <- function(seed, odds = 1) {
  chance <- ifelse(outer(1:120 %% 6, 1:120 %% 6, "=="), odds, 1)
  a <- withr::with_seed(seed, mirrored(1 * (stats::runif(120^2) < 0.15 * chance / mean(chance))))
  replace(a, diag(120) == 1, 0)
}
is_across <- outer(1:120 > 60, 1:120 > 60, "!=")

test_that("unmeasured pairs make no modules, in whichever networks they are", {
  gapped <- function(seed) replace(linked_matrix(seed), is_across, NA)
  uneven <- replace(linked_matrix(3), outer(1:120 > 90, 1:120 > 90, "!="), NA)
  lists <- list(list(gapped(1)), list(gapped(1), gapped(2)), list(gapped(1), linked_matrix(2)))
  lists <- c(lists, list(gapped(4), uneven))
  for (layers in lists) expect_identical(fit_quietly(layers)$k, 0L)
  pooled <- fit_quietly(lists[[2]])$network
  expect_equal(sum(pooled$unmeasured), sum(is_across))
  planted <- mixcom_memberships(fit_quietly(replace(linked_matrix(1, 30), is_across, NA)))
  expect_true(all(tapply(as.integer(planted$node) %% 6, planted$module, stats::var) == 0))
  expect_gt(nrow(planted), 110)
})

test_that("unmeasured pairs are neither a module's absence nor a change", {
  fit <- fit_quietly(linked_matrix(1, odds = 12))
  is_hidden <- mirrored(matrix(withr::with_seed(1, stats::runif(120^2)) < 0.7, 120)) &
    outer(1:120 %% 6 == 0, 1:120 %% 6 == 0, "&")
  new <- list(a = linked_matrix(2, 12), b = replace(linked_matrix(3, 12), is_hidden, NA))
  contrast <- mixcom_contrast(fit, new)
  expect_gt(min(contrast$p_change), 0.01)
  expect_gt(min(contrast$fold), 3)
  halves <- mixcom_fit(1 * !is_across, 2, seed = 1)
  null <- mixcom_contrast(halves, replace(linked_matrix(4), is_across, NA))
  expect_equal(null$fold, c(1, 1), tolerance = 0.03)
})

test_that("a lone module is kept in a list, alone or beside others", {
  lone <- function(seed) coexpression(1, 30, 50, 0.6, others = 170, seed = seed)
  others <- coexpression(3, 20, 50, 0.6, others = 140)[200:1, 200:1]
  for (layers in list(list(lone(1)), list(lone(1), lone(2)), list(lone(1), others))) {
    sets <- mixcom_memberships(fit_quietly(layers), format = "list")
    expect_true(any(vapply(sets, function(set) all(1:30 %in% set) && length(set) < 45, TRUE)))
  }
  expect_lt(suppressMessages(mixcom_contrast(fit_quietly(lone(1)), lone(2)))$p_value, 1e-10)
})

test_that("a file of layers is read by the reader of networks, with its options", {
  first <- fit_quietly(weights_file("layer_first.tsv"), layer = "stage")
  expect_identical(c(nrow(first$network$nodes), first$k), c(18L, 3L))
  own <- fit_quietly(weights_file("own_columns.tsv"), layer = "tissue", from = "x", to = "y")
  expect_identical(names(own$layers), c("a", "b"))
  expect_identical(sum(vapply(own$layers, count_links, 0)), 45)
  path <- weights_file("own_columns.tsv")
  table <- utils::read.delim(weights_file("net.tsv"))
  expect_identical(fit_quietly(list(path, table), from = "x", to = "y", directed = FALSE)$k, 3L)
  expect_mixcom_error(mixcom(list(table, table), from = "x"), "Unknown option `from`")
  expect_mixcom_error(mixcom(path, layer = "organ"), "no column \"organ\"")
})

test_that("a condition names its network", {
  good <- linked_matrix(1)
  expect_mixcom_error(mixcom(list(a = good, `{b}` = "no/such.tsv")), "Network \"{b}\": ")
  expect_mixcom_error(mixcom(list(a = good, b = good * 0), directed = FALSE), "Network \"b\": ")
  weighted <- good * withr::with_seed(1, mirrored(matrix(stats::runif(120^2), 120)))
  said <- capture_messages(mixcom(list(a = good, b = weighted)))
  expect_match(said, "Network \"b\": ", all = FALSE)
})

test_that("networks are not joined by position, nor left apart in silence", {
  expect_mixcom_error(mixcom(list(linked_matrix(1), linked_matrix(2)[-1, -1])), "differ in size")
  expect_warning(
    fit_quietly(list(a = weights_file("net.tsv"), b = weights_file("net_respelled.tsv"))),
    "shares no node.*ZOR1 and Zor1", class = "mixcom_warning_apart"
  )
})

test_that("correlations of one population are present in each half, with no p-value of change", {
  r <- lapply(c(a = "same_a.tsv", b = "same_b.tsv"), function(name) stats::cor(read_samples(name)))
  expect_message(both <- mixcom_contrast(fit_quietly(r)), "rise and fall together")
  expect_true(all(is.na(both$p_change)))
  fit <- fit_quietly(r$a)
  # Twenty samples leave some modules in doubt, and a threshold keeps only the strongest.
  is_present <- function(new) {
    with(suppressMessages(mixcom_contrast(fit, new)), fold > 1.25 & p_adjust < 0.01)
  }
  is_firm <- fit$support >= 0.8
  expect_gte(sum(is_firm), 2)
  for (new in list(r$b, abs(r$b))) expect_true(all(is_present(new)[is_firm]))
  expect_true(any(is_present(fit_quietly(r$b)$network)))
})

test_that("a link that is listed both ways counts once", {
  as_edges <- function(a) data.frame(from = row(a)[a > 0], to = col(a)[a > 0])
  layers <- lapply(list(a = linked_matrix(1, 8), b = linked_matrix(2, 5)), as_edges)
  fit <- fit_quietly(layers)
  expect_true(fit$network$directed)
  once <- suppressMessages(mixcom_contrast(fit, layers, directed = FALSE))
  expect_equal(mixcom_contrast(fit), once)
})

test_that("modules that all vanish have changed, and an empty network says why it cannot tell", {
  fit <- fit_quietly(linked_matrix(1, odds = 12))
  lost <- mixcom_contrast(fit, list(a = linked_matrix(2, 12), b = linked_matrix(3)))
  expect_lt(max(lost$p_change), 1e-6)
  empty <- list(a = linked_matrix(2, 12), b = 0 * linked_matrix(3))
  expect_message(mixcom_contrast(fit, empty), "links in fewer than two networks")
})
