# Matrix Market files, and the folders of 10x Genomics that hold one.

read_matrix_market <- function(bytes, reader) {
  text <- replace_all("\\A\\s*%+ *MatrixMarket", "%%MatrixMarket", decode_text(bytes, reader))
  grid <- split_text(text, reader, sep = " ", quote = "", comment = "%", skip = 0, rows = 500)
  size <- rough_numbers(if (length(grid$line) > 0) grid_row(grid, 1))
  fields <- if (has_pattern("(?i)\\A.*pattern", text)) 2 else 3
  # readMM() would drop further fields, and believes the sizes that the file declares.
  odd <- which(grid$width[-1] != fields)[1] + 1
  if (!is.na(odd) || length(size) != 3 || !isTRUE(all(size >= 0 & size == round(size)))) {
    stop_reading(
      reader, "By its first line an entry has {fields} fields, after a line of three sizes.",
      x = if (!is.na(odd)) "Line {grid$line[odd]} has {grid$width[odd]}.",
      i = "Only the coordinate form is read, with real, integer or pattern entries."
    )
  }
  check_size(max(size[1:2]), size[3], reader$call)
  check_reading_room(reader, node = sum(size[1:2]), link = size[3])
  listed <- count_letters(replace_all("(?m)^[ \\t]*[0-9].*", "\001", text), "\001") - 1
  if (listed != size[3]) {
    stop_reading(reader, "It declares {big_number(size[3])} entries, but lists {listed}.")
  }
  x <- strictly(Matrix::readMM(local_copy(text)), reader)
  x <- as_sparse(x, "path", reader$call)
  x@x <- transform_weights(x@x, function(at) paste("row", x@i[at] + 1), reader)
  labels <- labels_beside(reader, dim(x))
  if (is.null(labels)) {
    note(reader, "It is a Matrix Market file, whose nodes are known by their numbers.")
    return(x)
  }
  note(reader, "It is a 10x matrix, with the features as rows and the barcodes as columns.")
  reader$declared <- list(type = "bipartite")
  dimnames(x) <- labels
  x
}

# The one matrix in a folder, or else the path as it is.
matrix_in_folder <- function(path) {
  found <- list.files(path, "matrix[.]mtx([.](gz|bz2|xz))?$", full.names = TRUE)
  if (length(found) == 1) found else path
}

# The features and barcodes in the files that 10x puts beside a matrix, or NULL. A feature goes by
# its name, unless another has that too.
labels_beside <- function(reader, dims) {
  stem <- sub("matrix[.]mtx([.](gz|bz2|xz))?$", "", reader$path)
  paths <- lapply(list(c("features", "genes"), "barcodes"), function(names) {
    Find(file.exists, paste0(stem, outer(names, c(".tsv", ".tsv.gz"), paste0)))
  })
  if (stem == reader$path || length(unlist(paths)) < 2) {
    return(NULL)
  }
  Map(paths, dims, f = function(path, n) {
    grid <- read_grid(path, "\t", reader$call, quote = "")
    if (length(grid$line) != n) {
      stop_reading(
        list(path = path, call = reader$call),
        "It has {counted(length(grid$line), 'line')}, but its matrix needs {n}."
      )
    }
    names <- grid$levels[grid$codes[grid$start + pmin(grid$width, 2L)]]
    ifelse(names %in% names[duplicated(names)], grid$levels[grid_codes(grid, 1)], names)
  })
}
