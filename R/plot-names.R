# Text within a panel, fitted when it is drawn so that none overprints or leaves the panel.

line_height <- 1.08

# A layer of text. A row of `boxes` has a `label` for the room from `xmin` to `ymax`, at `x` and
# `y`, with any `short` form, `vjust` and `ink`. A row of `points` has one to stand beside a mark of
# some `size`, or "" for a mark to keep clear of. Earlier rows go first.
geom_names <- function(boxes = NULL, points = NULL, is_backed = TRUE) {
  defaults <- list(
    x = 0, y = 0, xmin = NA_real_, xmax = NA_real_, ymin = NA_real_, ymax = NA_real_, label = "",
    short = "", vjust = 0.5, ink = "black", size = 0, face = "plain"
  )
  complete <- function(table) {
    columns <- utils::modifyList(defaults, as.list(table))[names(defaults)]
    list2DF(lapply(columns, rep_len, nrow(table)))
  }
  data <- do.call(rbind, lapply(Filter(Negate(is.null), list(boxes, points)), complete))
  if (!any(nzchar(data$label))) {
    return(NULL)
  }
  # A `size` would go through the plot's scale.
  names(data)[names(data) == "size"] <- "mark"
  geom <- ggplot2::ggproto(
    "GeomNames", ggplot2::Geom,
    required_aes = c("x", "y"), optional_aes = names(data), draw_key = ggplot2::draw_key_blank,
    draw_panel = function(data, panel_params, coord) {
      grid::gTree(
        texts = coord$transform(data, panel_params), zoom = zoom(), font = 7 - is_narrow(),
        is_backed = is_backed, cl = "mixcom_names"
      )
    }
  )
  ggplot2::layer(
    geom, "identity", data, aes(!!!rlang::syms(stats::setNames(nm = names(data)))), "identity",
    inherit.aes = FALSE, show.legend = FALSE
  )
}

#' @export
makeContent.mixcom_names <- function(x) {
  panel <- viewport_size()
  texts <- x$texts
  texts[c("x", "xmin", "xmax")] <- texts[c("x", "xmin", "xmax")] * panel[1]
  texts[c("y", "ymin", "ymax")] <- texts[c("y", "ymin", "ymax")] * panel[2]
  texts$mark <- texts$mark * x$zoom
  inside <- fit_inside(texts[!is.na(texts$xmin), ], x$font)
  beside <- fit_beside(texts[is.na(texts$xmin), ], inside, panel, x$font)
  placed <- rbind(inside, beside[names(inside)])
  led <- beside[beside$is_far, ]
  in_mm <- function(draw, ..., gp) draw(..., default.units = "mm", gp = gp)
  grid::setChildren(x, grid::gList(
    if (nrow(led) > 0) {
      in_mm(grid::segmentsGrob, led$x0, led$y0, led$x1, led$y1, gp = grid::gpar(lwd = 0.5))
    },
    if (nrow(placed) > 0 && x$is_backed) {
      backing <- grid::gpar(col = NA, fill = "#FFFFFFC0")
      in_mm(grid::rectGrob, placed$x, placed$y, placed$width, placed$height, gp = backing)
    },
    if (nrow(placed) > 0) {
      in_mm(grid::textGrob, placed$text, placed$x, placed$y, gp = grid::gpar(
        fontsize = placed$font, fontface = placed$face, col = placed$ink,
        lineheight = line_height / 1.2
      ))
    }
  ))
}

no_texts <- data.frame(
  text = character(), x = numeric(), y = numeric(), width = numeric(), height = numeric(),
  font = numeric(), face = character(), ink = character()
)

# What is tried in turn: the whole label in ever smaller type, then ever less of it, and at last,
# for 0 `letters`, the short form.
text_forms <- data.frame(
  font = c(7, 6, 5, 5, 5, 7, 6, 5), letters = c(70, 70, 70, 28, 16, 0, 0, 0)
)

fit_inside <- function(boxes, largest) {
  boxes$across <- abs(boxes$xmax - boxes$xmin) - 0.8
  boxes$down <- abs(boxes$ymax - boxes$ymin) - 0.2
  boxes <- boxes[boxes$across > 1 & boxes$down > least_font * point_mm & nzchar(boxes$label), ]
  placed <- no_texts
  for (form in split(text_forms, seq_len(nrow(text_forms)))[text_forms$font <= largest]) {
    text <- if (form$letters > 0) shorten(boxes$label, form$letters) else boxes$short
    # Measuring is slow, and most of a thousand tiles are plainly too small.
    least_area <- 0.35 * nchar(text) * (form$font * point_mm)^2
    open <- which(nzchar(text) & least_area < boxes$across * boxes$down)
    if (length(open) == 0) next
    room <- boxes[open, ]
    own <- wrap_text(text[open], room$across, form$font, face = room$face[1])
    own <- data.frame(own, x = room$x, font = form$font, room[c("face", "ink")])
    top <- pmax(room$ymin, room$ymax) - own$height / 2
    own$y <- pmin(room$y + (0.5 - room$vjust) * own$height, top)
    is_placed <- own$width <= room$across & own$height <= room$down
    for (at in which(is_placed)) {
      is_placed[at] <- !overlaps(own[at, ], placed)
      if (is_placed[at]) placed <- rbind(placed, own[at, names(placed)])
    }
    boxes <- boxes[!seq_len(nrow(boxes)) %in% open[is_placed], ]
  }
  placed
}

# For each of some boxes, how many `others` it meets. Both have centres, widths and heights.
overlaps <- function(boxes, others) {
  meet <- function(place, extent) {
    apart <- abs(outer(boxes[[place]], others[[place]], "-"))
    apart < outer(boxes[[extent]], others[[extent]], "+") / 2
  }
  rowSums(meet("x", "width") & meet("y", "height"))
}

# The largest type in which all names have a place and few hide a mark, or else the most have one.
fit_beside <- function(points, taken, panel, largest) {
  tried <- list()
  for (font in fonts_from(largest)) {
    placed <- place_beside(points, taken, panel, font)
    if (nrow(placed) == sum(nzchar(points$label)) && sum(placed$hides) <= nrow(placed) / 8) {
      return(placed)
    }
    tried <- c(tried, list(placed))
  }
  tried[[which.max(vapply(tried, nrow, 0))]]
}

# Each name takes the free place around its mark that is nearest and hides the fewest marks.
place_beside <- function(points, taken, panel, font) {
  turn <- rep(c(2, 6, 0, 4, 1, 3, 5, 7), 3) * pi / 4
  lead <- rep(c(0, 2, 4.5), each = 8)
  marks <- data.frame(points[c("x", "y")], width = 0.8 * points$mark, height = 0.8 * points$mark)
  named <- points[nzchar(points$label), ]
  fonts <- font + 2 * (named$face == "bold")
  placed <- list()
  for (at in seq_len(nrow(named))) {
    one <- named[at, ]
    edge <- function(reach) list(one$x + reach * cos(turn), one$y + reach * sin(turn))
    own <- data.frame(
      text = one$label, width = text_widths(one$label, fonts[at], one$face) + 0.4,
      height = line_height * fonts[at] * point_mm, font = fonts[at], face = one$face, ink = one$ink,
      is_far = lead > 0
    )
    own[c("x0", "y0", "x1", "y1")] <- c(edge(one$mark / 2), edge(one$mark / 2 + lead))
    own$x <- own$x1 + round(cos(turn)) * own$width / 2
    own$y <- own$y1 + round(sin(turn)) * own$height / 2
    is_within <- function(at, extent, most) at >= extent / 2 & at <= most - extent / 2
    is_free <- is_within(own$x, own$width, panel[1]) & is_within(own$y, own$height, panel[2]) &
      overlaps(own, taken) == 0
    if (!any(is_free)) next
    hidden <- overlaps(own, marks)
    own$hides <- hidden > 0
    best <- own[which(is_free)[which.min((3 * sqrt(hidden) + lead / 2)[is_free])], ]
    taken <- rbind(taken, best[names(taken)])
    placed <- c(placed, list(best))
  }
  do.call(rbind, placed) %||% cbind(no_texts, is_far = logical(), hides = logical())
}

text_widths <- function(text, font, face = "plain") {
  if (length(text) == 0) {
    return(numeric())
  }
  look <- grid::gpar(fontsize = font, fontface = face)
  grid::pushViewport(grid::viewport(gp = look), recording = FALSE)
  withr::defer(grid::popViewport(recording = FALSE))
  grid::convertWidth(grid::stringWidth(text), "mm", TRUE)
}

# Each `text` broken into lines of at most its `room`, with the `width` and `height` that it then
# has. A word is never broken, so it may be wider, and nor is an ending such as "(3 of 14)".
wrap_text <- function(text, room, font, between = " +", face = "plain") {
  between <- paste0(between, "(?!(of )?[0-9]+[)]$)")
  words <- strsplit(gsub("[\r\n\t]", " ", text), between, perl = TRUE)
  distinct <- unique(c(" ", unlist(words)))
  widths <- text_widths(distinct, font, face)
  wrap <- function(words, room) {
    own <- widths[match(words, distinct)]
    line <- rep(1L, length(words))
    used <- own
    for (at in seq_along(words)[-1]) {
      longer <- used[at - 1] + widths[1] + own[at]
      line[at] <- line[at - 1] + (longer > room)
      if (longer <= room) used[at] <- longer
    }
    lines <- vapply(split(words, line), paste, "", collapse = " ")
    list(paste(lines, collapse = "\n"), max(0, used), length(lines))
  }
  wrapped <- Map(wrap, words, room)
  data.frame(
    text = vapply(wrapped, `[[`, "", 1), width = vapply(wrapped, `[[`, 0, 2),
    height = vapply(wrapped, `[[`, 0, 3) * line_height * font * point_mm
  )
}

# The `points` of a drawing for geom_names(), with names for the `n` that have most links.
named_points <- function(points, n) {
  points <- points[order(-points$links), ]
  points$label <- ifelse(seq_len(nrow(points)) <= n, shorten(points$node, 24), "")
  if (n > 0) utils::head(points[c("x", "y", "label", "size")], max(n, 2000))
}

# Black or white, whichever can be read on each colour.
ink_on <- function(colours) {
  ifelse(colSums(grDevices::col2rgb(colours) * c(0.3, 0.59, 0.11)) > 125, "black", "white")
}
