x <- planted_profiles(5, 20, 50, 0.6, others = 100)
fit <- fit_quietly(x)
fit_profiles <- function(...) fit_quietly(..., evidence = "profiles")

test_that("a table of log values gives modules of its rows, and leaves the noise out", {
  expect_identical(c(fit$evidence, fit$network$type), c("profiles", "unipartite"))
  expect_gt(planted_f(fit, 5, 20), 0.9)
  expect_output(print(fit), "read as profiles: the rows are profiles over 50 samples")
  expect_gt(fit_agreement(fit_quietly(stats::cor(t(x))), fit), 0.95)
  expect_identical(fit_quietly(fit$network, evidence = fit$evidence)$members, fit$members)
  expect_identical(fit_quietly(x, threads = 1), fit)
  for (form in list(as.data.frame(x), Matrix::Matrix(x, sparse = TRUE))) {
    expect_identical(fit_quietly(form)$members, fit$members)
  }
})

test_that("a file of log values has its three modules, and noise in six samples has none", {
  expect_identical(fit_quietly(weights_file("expression.tsv"))$k, 3L)
  few <- as.matrix(utils::read.delim(weights_file("few_samples.tsv"), row.names = 1))
  expect_output(print(fit_quietly(stats::cor(few))), "0 modules.*about 6 samples.*than noise")
})

test_that("the engine's neighbours are those of cor(), from a dense or a sparse table", {
  counts <- withr::with_seed(1, matrix(stats::rpois(300 * 40, 0.3) * stats::runif(12000), 300))
  r <- replace(stats::cor(t(counts)), diag(300) == 1, -1)
  for (table in list(counts, as_sparse(counts))) {
    unit <- unit_profiles(table, rep(1, 40))
    found <- nearest_profiles(unit, 1:300, 1:2, new_job("Finding", NULL))
    found <- found[found$from <= 300, ]
    expect_equal(found$r, r[cbind(found$from, found$to)], tolerance = 1e-5)
    expect_equal(found$r, c(apply(r, 1, sort, decreasing = TRUE)[1:60, ]), tolerance = 1e-5)
  }
})

test_that("no kind of noise has modules, and its correlations have none or get a warning", {
  for (noise in profile_noises(400, 1)) {
    expect_lte(placed_share(fit_profiles(noise)), 0.05)
    input <- as_input(suppressWarnings(stats::cor(t(noise))), list(signed = NA), NULL, NULL)
    reading <- find_reading(input, list(), new_job("Reading", NULL))
    expect_true(length(reading$doubts) > 0 || length(unique(reading$links$from)) <= 20)
  }
})

test_that("the correlations tell how many samples there were, with modules or without", {
  for (samples in c(8, 40, 150, 600)) {
    for (rho in c(0, 0.5)) {
      r <- stats::cor(t(planted_profiles(6, 30, samples, rho, others = 120)))
      # Genes of unequal noise look like fewer samples, which errs on the safe side.
      expect_lt(noise_of(r)$samples, 1.1 * samples)
      expect_gt(noise_of(r)$samples, 0.75 * samples)
    }
  }
})

test_that("modules survive an outlying sample, missing values, constant genes and counting", {
  withr::local_seed(1)
  counts <- x
  counts[] <- stats::rpois(length(x), 2^x * rep(stats::rlnorm(50, 0, 0.5), each = 200))
  forms <- list(
    cbind(x, odd = rowMeans(x) + stats::rnorm(200, 0, 20)), cbind(x, odd = rowMeans(x) + 30),
    replace(x, stats::runif(length(x)) < 0.1, NA), rbind(x, flat = 3, none = NA), counts, 2^x
  )
  for (form in forms) expect_gt(planted_f(fit_profiles(form), 5, 20), 0.85)
  expect_message(mixcom(counts, evidence = "profiles"), "size\\s+and\\s+logged")
})

test_that("sparse counts of many cells give their modules", {
  cells <- planted_profiles(3, 20, 600, 0.8, others = 60)
  counts <- cells
  counts[] <- withr::with_seed(1, stats::rpois(length(cells), 0.3 * exp(cells - rowMeans(cells))))
  expect_s4_class(checked_profiles(counts, NULL), "dgCMatrix")
  expect_gt(planted_f(fit_profiles(Matrix::Matrix(counts, sparse = TRUE)), 3, 20), 0.8)
})

test_that("one module alone is found, small or large, and a given k is kept in noise", {
  for (size in c(5, 30, 200)) {
    lone <- fit_quietly(planted_profiles(1, size, 50, 0.7, others = 300))
    expect_identical(lone$k, 1L)
    expect_gte(planted_f(lone, 1, size), 0.8)
  }
  expect_identical(fit_quietly(planted_profiles(1, 1, 30, others = 99), 3)$k, 3L)
})

test_that("independent modules have no second level", {
  for (seed in 1:2) {
    r <- coexpression(12, 20, 60, seed = seed)
    expect_length(mixcom_levels(fit_quietly(r)), 1)
  }
})

test_that("other tables point to profiles", {
  noise <- withr::with_seed(1, matrix(stats::rpois(2000, 5), 100))
  expect_output(print(fit_quietly(noise)), "evidence = \"profiles\"")
  ratios <- planted_profiles(2, 60, 10)
  expect_warning(
    fit_quietly(ratios - rowMeans(ratios)), "profiles", class = "mixcom_warning_reading"
  )
})

test_that("a table that cannot be profiles gets an error that says why", {
  expect_mixcom_error(fit_profiles(x[, 1:3]), "4 samples, but the table is 200 x 3")
  expect_mixcom_error(fit_profiles(replace(x, 2, -Inf)), "those of \"g2\" are not")
  expect_mixcom_error(fit_profiles(x[c(1, 1:9), ]), "Row names")
  expect_mixcom_error(fit_profiles(x * 0), "Fewer than two rows vary")
  withr::local_options(mixcom.max_memory = 1e5)
  expect_error(fit_profiles(x), class = "mixcom_error_memory")
})

test_that("Bioconductor's experiments are read by the assay's name, and stay sparse", {
  for (package in c("Biobase", "DelayedArray", "SummarizedExperiment")) {
    skip_if_not_installed(package)
  }
  experiment <- SummarizedExperiment::SummarizedExperiment(list(counts = round(2^x), logcounts = x))
  expect_identical(fit_quietly(experiment, assay = "logcounts")$members, fit$members)
  expect_identical(fit_profiles(experiment)$members, fit$members)
  expect_identical(fit_quietly(Biobase::ExpressionSet(x))$members, fit$members)
  expect_mixcom_error(mixcom(experiment, assay = "tpm"), "`assay` must be")
  expect_mixcom_error(mixcom(x, assay = "logcounts"), "Unknown option `assay`")
  sparse <- Matrix::sparseMatrix(1:50, 1:50, x = 1, dims = c(3000, 2000))
  delayed <- SummarizedExperiment::SummarizedExperiment(list(DelayedArray::DelayedArray(sparse)))
  expect_identical(chosen_assay(delayed, NULL, FALSE, NULL)$values, sparse)
  expect_identical(mixcom_network(delayed), mixcom_network(sparse))
})

test_that("Seurat and phyloseq objects are refused with the code that gives their table", {
  foreign <- function(class) structure(list(), class = class)
  expect_mixcom_error(mixcom(foreign("Seurat")), "SeuratObject::GetAssayData(x)")
  expect_mixcom_error(mixcom_scores(fit, foreign("phyloseq")), "phyloseq::otu_table(x)")
})
