# A treemap of the modules: a tile for each, with an area by its members, and related ones together.

# The page is this wide for a height of 1.
tiles_width <- 1.4

# The `order` of the modules, and the `branch` of the tree that gives each its colour.
tile_layout <- function(tree, sizes) {
  k <- length(sizes)
  branch <- if (k > 1) related_branches(tree, sizes) else numeric(k)
  list(order = tree$order %||% seq_len(k), branch = branch)
}

# A row for each module, and a last one with `module` NA if any node is in none: the corners `x0`,
# `y0`, `x1` and `y1`, the `size` and the `branch`. The attribute `unplaced` is that tile's title.
module_tiles <- function(fit, sizes, unassigned, call,
                         layout = tile_layout(tree_if_any(fit, call), sizes)) {
  k <- fit$k
  order <- layout$order
  # Nodes in no module may be most of a network, but the modules must stay readable.
  share <- unassigned / (unassigned + sum(sizes))
  strip <- if (k == 0) 1 else if (unassigned > 0) min(max(share, 0.04), 0.15) else 0
  box <- c(0, 0, tiles_width, 1 - strip)
  corners <- split_box(box, pmax(sizes, 1)[order], layout$branch[order])
  corners <- corners[order(order), , drop = FALSE]
  tiles <- data.frame(module = seq_len(k), corners, size = sizes, branch = layout$branch)
  names(tiles)[2:5] <- c("x0", "y0", "x1", "y1")
  if (unassigned > 0) tiles[k + 1, ] <- list(NA, 0, 1 - strip, tiles_width, 1, unassigned, NA)
  structure(tiles, unplaced = describe_unplaced(unassigned, nrow(fit$links), strip < share))
}

describe_unplaced <- function(unassigned, nodes, is_shrunk) {
  sprintf(
    "In no module: %s of %s (%.0f%%)%s", big_number(unassigned), counted(nodes, "node"),
    100 * unassigned / nodes, if (is_shrunk) ", drawn smaller than to scale" else ""
  )
}

# A colour for each module, or 0. The tree is cut into branches that are linked within by more than
# chance, and are not too large. The largest that have several modules get the colours.
related_branches <- function(tree, sizes) {
  k <- length(sizes)
  colours <- length(module_colours)
  children <- merge_children(tree$merge)
  totals <- c(pmax(sizes, 1), numeric(k - 1))
  for (step in seq_len(k - 1)) totals[k + step] <- sum(totals[children[step, ]])
  is_whole <- totals[-seq_len(k)] <= 1.5 * totals[2 * k - 1] / colours
  if (!is.null(tree$links)) is_whole <- is_whole & tree$height < 0.5
  top <- seq_len(2 * k - 1)
  for (step in rev(which(is_whole))) top[children[step, ]] <- top[k + step]
  top <- top[seq_len(k)]
  branches <- unique(top[top > k])
  match(top, utils::head(branches[order(-totals[branches])], colours), nomatch = 0)
}

# Cuts a box across its longer side, near the middle of the areas and if possible between branches,
# and so on until each area has its own. All the boxes of one depth are cut together.
split_box <- function(box, areas, branch) {
  boxes <- matrix(rep(box, each = length(areas)), ncol = 4)
  ends <- cumsum(areas)
  is_last <- seq_along(areas) == length(areas)
  while (!all(is_last)) {
    part <- cumsum(c(TRUE, utils::head(is_last, -1)))
    bounds <- c(0, ends[is_last])
    shares <- (ends - bounds[part]) / diff(bounds)[part]
    is_between <- c(diff(branch) != 0, FALSE) & abs(shares - 0.5) < 0.35
    ranking <- order(part, is_last, abs(shares - 0.5) - is_between)
    cut <- ranking[!duplicated(part[ranking])][part]
    rows <- which(!is_last[cut])
    low <- 2 - (boxes[rows, 3] - boxes[rows, 1] > boxes[rows, 4] - boxes[rows, 2])
    from <- boxes[cbind(rows, low)]
    at <- from + shares[cut[rows]] * (boxes[cbind(rows, low + 2)] - from)
    boxes[cbind(rows, low + 2 * (rows <= cut[rows]))] <- at
    is_last[cut] <- TRUE
  }
  boxes
}

# Each branch's colour, pale enough to carry black text. Branch 0 is any module that has none.
tile_colours <- function(branch) {
  mixed <- 0.45 * grDevices::col2rgb(c("#9A9A9A", module_colours)) + 0.55 * 255
  ifelse(is.na(branch), "#F0F0F0", grDevices::rgb(t(mixed), maxColorValue = 255)[branch + 1])
}
