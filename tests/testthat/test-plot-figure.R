# Each piece of text in a PDF of the plot, read back from the file: its `font`, and its box in
# points.
printed_text <- function(plot, width = 85, height = 110) {
  force(plot)
  path <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(
    path, print(plot), width / 25.4, height / 25.4, compress = FALSE, useKerning = FALSE
  )
  lines <- grep(" Tm \\(.*\\) Tj$", readLines(path, warn = FALSE), value = TRUE, useBytes = TRUE)
  fields <- data.frame(face = 0, a = 0, b = 0, x = 0, y = 0, text = "")
  texts <- utils::strcapture(
    "/F(\\d) 1 Tf (\\S+) (\\S+) \\S+ \\S+ (\\S+) (\\S+) Tm \\((.*)\\) Tj", lines, fields
  )
  texts$text <- gsub("\\\\(.)", "\\1", texts$text)
  texts <- texts[grepl("\\S", texts$text), ]
  texts$font <- pmax(texts$a, texts$b)
  withr::local_pdf(NULL, useKerning = FALSE)
  graphics::plot.new()
  measure <- function(text, face) graphics::strwidth(text, "inches", font = face - 1)
  long <- 6 * texts$font * mapply(measure, texts$text, texts$face)
  # Helvetica's letters reach 0.72 above the line and 0.21 below it.
  up <- 0.72 * texts$font
  down <- 0.21 * texts$font
  is_flat <- texts$b == 0
  data.frame(
    texts[c("text", "font")],
    left = texts$x - ifelse(is_flat, 0, up), right = texts$x + ifelse(is_flat, long, down),
    bottom = texts$y - ifelse(is_flat, down, 0), top = texts$y + ifelse(is_flat, up, long)
  )
}

# The texts that are too small, leave the figure or meet another.
faults <- function(texts, width = 85, height = 110) {
  meet <- function(low, high) outer(low, high, "<") & outer(high, low, ">")
  overprints <- rowSums(meet(texts$left, texts$right) & meet(texts$bottom, texts$top)) > 1
  is_cut <- texts$left < 0 | texts$bottom < 0 | texts$right > width * 72 / 25.4 |
    texts$top > height * 72 / 25.4
  texts$text[overprints | is_cut | texts$font < 5]
}

test_that("the measure finds text that overprints or is cut", {
  plain <- function(x, label) {
    ggplot2::ggplot() + ggplot2::annotate("text", x, 0, label = label) + ggplot2::theme_void()
  }
  expect_identical(faults(printed_text(plain(1:3, c("a", "b", "c")))), character())
  expect_identical(faults(printed_text(plain(c(0, 5, 5.1, 9), letters[1:4]))), c("b", "c"))
  long <- strrep("wide ", 30)
  expect_identical(faults(printed_text(plain(0, "a") + ggplot2::labs(caption = long))), long)
})

for (kind in kinds) {
  test_that(paste("at 85 mm no text overprints or is cut, for", kind), {
    fit <- kind_of_fit(kind)
    types <- c(
      "network", "map", "tree", "matrix", "memberships", if (kind == "regulators") "drivers"
    )
    sets <- mixcom_memberships(fit, format = "list")
    plots <- c(
      lapply(stats::setNames(nm = types), autoplot, object = fit),
      list(
        painted = autoplot(fit, "network", colour = "logFC", n = 20),
        module = autoplot(fit, module = 1), modules = autoplot(fit, module = 1:3),
        node = autoplot(fit, node = sets[[1]][1]), levels = autoplot(mixcom_levels(fit)),
        terms = autoplot(quietly(mixcom_enrich(fit, stats::setNames(sets, fit$labels))))
      )
    )
    for (name in names(plots)) {
      texts <- printed_text(plots[[name]])
      expect_gt(nrow(texts), 3)
      expect_identical(faults(texts), character(), info = name)
    }
  })
}

test_that("one plot says more where it has more room, and its caption is whole in both", {
  plot <- autoplot(kind_of_fit("proteins"))
  narrow <- printed_text(plot, 85, 30)
  wide <- printed_text(plot, 174, 120)
  expect_identical(faults(wide, 174, 120), character())
  expect_gt(sum(nchar(wide$text)), 1.2 * sum(nchar(narrow$text)))
  expect_match(paste(narrow$text, collapse = " "), plot$labels$caption, fixed = TRUE)
  # Every tile keeps its number.
  expect_true(all(1:24 %in% sub(":.*", "", narrow$text)))
})

test_that("a user's own theme is kept", {
  plot <- autoplot(mixcom_fit(southern_women, 2, seed = 1), "matrix") +
    ggplot2::theme(legend.position = "none", plot.caption = ggplot2::element_text(size = 12))
  texts <- printed_text(plot)
  expect_false("Module" %in% texts$text)
  expect_identical(texts$font[startsWith(texts$text, "Links have")], 12)
  expect_identical(faults(texts), character())
})

test_that("several modules are drawn apart, and loose nodes take no more than their share", {
  points <- autoplot(kind_of_fit("regulators"), module = 1:3)$data
  groups <- split(points[c("x", "y")], points$fill)[c("1", "2", "3")]
  reach <- lapply(groups, function(own) sqrt(rowSums(scale(own, scale = FALSE)^2)))
  expect_gt(min(stats::dist(t(vapply(groups, colMeans, c(0, 0))))), 1.7 * max(unlist(reach)))
  expect_lt(max(vapply(reach, function(x) max(x) / stats::median(x), 0)), 2)
})

test_that("times get an axis in their order, and traits and contrasts fit a column", {
  x <- planted_profiles(6, 15, 180)
  fit <- quietly(mixcom(x, evidence = "profiles", runs = 1, seed = 1))
  days <- c(1, 10, 14, 2, 21, 3, 5, 7, 9)
  groups <- stats::setNames(lapply(0:8, function(at) x[, 20 * at + 1:20]), paste("day", days))
  contrast <- quietly(mixcom_contrast(fit, groups, permutations = 99, seed = 1))
  texts <- printed_text(autoplot(contrast))
  axis <- texts[startsWith(texts$text, "day"), ]
  expect_identical(axis$text[order(axis$left)], paste("day", sort(days)))
  traits <- data.frame(
    `age at diagnosis` = x[1, ], lineage = x[20, ] > mean(x[20, ]), check.names = FALSE
  )
  others <- list(autoplot(contrast, ordered = FALSE), autoplot(mixcom_traits(fit, x, traits)))
  texts <- c(list(texts), lapply(others, printed_text))
  expect_identical(unlist(lapply(texts, faults)), character())
})
