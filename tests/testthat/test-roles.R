edges <- data.frame(
  from = rep(paste0("k", 1:4), each = 6),
  to = c(rep(c("k1", letters[1:5]), 2), rep(letters[6:11], 2))
)
roles_of <- function(names, ...) quietly(mixcom_network(stats::setNames(edges, names), ...))$roles

test_that("a header gives the roles if it says what the nodes are", {
  expect_identical(roles_of(c("Kinase", "Substrate")), c("kinase", "substrate"))
  expect_identical(roles_of(c("TF", "target_gene")), c("TF", "target"))
  expect_identical(roles_of(c("miRNA", "GENE_SYMBOL"))[1], "miRNA")
  expect_identical(roles_of(c("transcription.factor", "gene")), c("transcription factor", "gene"))
  for (names in list(c("from", "to"), c("V1", "V2"), c("gene_a", "gene_b"), c("geneA", "geneB"))) {
    expect_null(roles_of(names))
  }
  path <- local_text(c("bait\tprey", paste(edges$from, edges$to, sep = "\t")))
  expect_identical(quietly(mixcom(path, seed = 1))$network$roles, c("bait", "prey"))
  counts <- table(plant = edges$from, bee = paste0("b", edges$to))
  expect_identical(mixcom_network(counts)$roles, c("plant", "bee"))
})

test_that("the user's words are shown, and the role column keeps its values", {
  words <- c("family", "<b>{x}")
  fit <- quietly(mixcom(edges, 2, model = "soft", roles = words, seed = 1))
  expect_output(print(fit), "families -> <b>{x}s", fixed = TRUE)
  expect_output(print(fit$network), "4 rows (families)", fixed = TRUE)
  expect_setequal(mixcom_memberships(fit)$role, c("row", "col", "both"))
  key <- ggplot2::ggplot_build(autoplot(fit))$plot$scales$get_scales("shape")
  expect_identical(as.vector(key$get_labels()), c("family", "both", "<b>{x}"))
  titles <- ggplot2::layer_scales(autoplot(fit, node = "k1"))$x$labels
  expect_identical(titles, c("1 family", "5 <b>{x}s"))
  for (other in list(list(a = edges, b = edges), cbind(edges, weight = 1:24 / 30), fit$network)) {
    expect_identical(
      quietly(mixcom(other, roles = c("u", "v"), seed = 1))$network$roles, c("u", "v")
    )
  }
  expect_identical(mixcom_network(fit$network, weights = NA)$roles, words)
  for (bad in list("one", c("a", "a"), c("a", NA), 1:2, c("a", " "))) {
    expect_mixcom_error(mixcom_network(edges, roles = bad), "two different words")
  }
})
