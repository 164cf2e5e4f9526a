# A file's bytes, unpacked and whole.

compressions <- list(
  list(start = c(0x1f, 0x8b), open = gzfile), list(start = c(0x42, 0x5a, 0x68), open = bzfile),
  list(start = c(0xfd, 0x37, 0x7a, 0x58, 0x5a), open = xzfile)
)
end_mark <- charToRaw("\001 the end \001")

read_bytes <- function(path, call) {
  if (!utils::file_test("-f", path)) {
    stop_mixcom("There is no file {describe(path)}.", call)
  }
  reader <- list(path = path, call = call)
  check_file_size(file.size(path), reader)
  start <- strictly(readBin(path, "raw", 5), reader)
  compression <- Find(function(x) begins_with(start, x$start), compressions)
  if (!is.null(compression)) {
    return(read_compressed(compression$open, reader))
  }
  member <- if (begins_with(start, c(0x50, 0x4b, 3, 4))) zip_member(reader)
  if (is.null(member)) {
    return(strictly(readBin(path, "raw", file.size(path)), reader))
  }
  read_all(unz(path, member, "rb"), reader)
}

check_file_size <- function(bytes, reader) {
  check_limit(bytes, "bytes", reader)
  check_reading_room(reader, byte = bytes)
}

# R reads half a download without a word. But it reads on into a further stream that is appended,
# and reaches that only if the file was whole.
read_compressed <- function(open, reader) {
  copy <- withr::local_tempfile()
  mark <- withr::local_tempfile()
  connection <- open(mark, "wb")
  writeBin(end_mark, connection)
  close(connection)
  strictly(file.append(copy, c(reader$path, mark)), reader)
  bytes <- read_all(open(copy, "rb"), reader)
  if (!identical(utils::tail(bytes, length(end_mark)), end_mark)) {
    stop_reading(reader, "It is compressed, and is damaged or ends too early.")
  }
  length(bytes) <- length(bytes) - length(end_mark)
  bytes
}

# The one file in a zip archive, or NULL for a workbook.
zip_member <- function(reader) {
  members <- strictly(utils::unzip(reader$path, list = TRUE), reader)
  check_file_size(sum(members$Length), reader)
  names <- members$Name[!grepl("/$|^__MACOSX/", members$Name, useBytes = TRUE)]
  if ("[Content_Types].xml" %in% names) {
    return(NULL)
  }
  if (length(names) != 1) {
    stop_reading(reader, "It is an archive of {counted(length(names), 'file')}.", i = "Unpack it.")
  }
  names
}

read_all <- function(connection, reader) {
  strictly(connection, reader)
  on.exit(close(connection))
  chunks <- list(raw())
  repeat {
    size <- sum(as.double(lengths(chunks)))
    check_file_size(size, reader)
    chunk <- strictly(readBin(connection, "raw", max(size %/% 8, 2^20)), reader)
    if (length(chunk) == 0) break
    chunks <- c(chunks, list(chunk))
  }
  unlist(chunks)
}
