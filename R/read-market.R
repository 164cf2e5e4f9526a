# Matrix Market files, and the folders of 10x Genomics that hold one.

read_matrix_market <- function(bytes, reader) {
  text <- replace_all("\\A\\s*%+ *MatrixMarket", "%%MatrixMarket", decode_text(bytes, reader))
  lines <- grep("^\\s*[^%[:space:]]", first_lines(text), value = TRUE)
  fields <- if (grepl("\\A.*pattern", text, perl = TRUE, ignore.case = TRUE)) 2 else 3
  # readMM() would drop further fields, and stops at the number of entries that the file declares.
  odd <- lines[-1][lengths(strsplit(trimws(lines[-1]), "\\s+")) != fields]
  if (length(odd) > 0) {
    stop_reading(
      reader, "By its first line an entry has {fields} fields, but one is {describe(odd[1])}.",
      i = "Only the coordinate form is read, with real, integer or pattern entries."
    )
  }
  x <- strictly(Matrix::readMM(local_copy(text)), reader)
  listed <- sum(gregexpr("(?m)^ *[0-9]", text, perl = TRUE, useBytes = TRUE)[[1]] > 0) - 1
  if (listed > length(x@i)) {
    stop_reading(reader, "It declares {length(x@i)} entries, but lists {listed}.")
  }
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
    side <- list2env(list(path = path, call = reader$call))
    lines <- split_lines(decode_text(read_bytes(path, reader$call), side))
    fields <- strsplit(lines[nzchar(lines)], "\t", fixed = TRUE)
    if (length(fields) != n) {
      stop_reading(side, "It has {counted(length(fields), 'line')}, but its matrix needs {n}.")
    }
    names <- vapply(fields, function(x) x[min(2, length(x))], "")
    ifelse(names %in% names[duplicated(names)], vapply(fields, `[`, "", 1), names)
  })
}
