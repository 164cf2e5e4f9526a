# A folder that stands in for the server, and an empty cache.
local_server <- function(files, env = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = env)
  withr::local_envvar(R_USER_CACHE_DIR = file.path(folder, "cache"), .local_envir = env)
  for (name in names(files)) writeLines(files[[name]], file.path(folder, name))
  list(folder = folder, url = paste0("file://", normalizePath(folder, "/")))
}

cached <- function() {
  list.files(tools::R_user_dir("mixcom", "cache"), all.files = TRUE, no.. = TRUE)
}

k562 <- "enets7.K562_proximal_filtered_network.txt"
made_up <- c("TF1 proximal TF2", "TF1\tproximal\t5'UTR", "", "TF2 proximal NA ", "TF1 distal TF2")

test_that("a file is downloaded once", {
  server <- local_server(stats::setNames(list(made_up), k562))
  network <- mixcom_encode("enets7", base_url = server$url)
  expect_identical(
    as.matrix(network$adjacency),
    named_matrix(c(1, 1, 0, 0, 0, 1), c("TF1", "TF2"), c("TF2", "5'UTR", "NA"))
  )
  expect_identical(mixcom_encode("enets7", server$folder), network)
  unlink(file.path(server$folder, k562))
  expect_identical(mixcom_encode(k562, base_url = server$url), network)
  expect_identical(cached(), k562)
})

test_that("a failed, altered or malformed download leaves nothing behind", {
  server <- local_server(list(
    enets2.Proximal_filtered.txt = made_up, enets3.Page.txt = "<html>Page not found</html>"
  ))
  expect_mixcom_error(mixcom_encode("enets7", base_url = server$url), "Could not download")
  expect_mixcom_error(mixcom_encode("enets2", base_url = server$url), "checksum")
  expect_mixcom_error(mixcom_encode("enets3.Page.txt", base_url = server$url), "Line 1")
  expect_identical(cached(), character())
})

test_that("unknown names and missing files are errors", {
  server <- local_server(list())
  expect_mixcom_error(mixcom_encode("../enets2", base_url = server$url), "`name` must be")
  expect_mixcom_error(mixcom_encode("enets2", server$folder), "There is no file")
})
