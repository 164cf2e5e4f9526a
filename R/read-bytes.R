# A file's bytes, unpacked and whole.

max_file_bytes <- 2e9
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
  start <- strictly(readBin(path, "raw", 5), reader)
  compression <- Find(function(x) begins_with(start, x$start), compressions)
  if (!is.null(compression)) {
    return(read_compressed(compression$open, reader))
  }
  member <- if (begins_with(start, c(0x50, 0x4b, 3, 4))) zip_member(reader)
  read_all(if (is.null(member)) file(path, "rb") else unz(path, member, "rb"), reader)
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
  names <- strictly(utils::unzip(reader$path, list = TRUE)$Name, reader)
  names <- names[!grepl("/$|^__MACOSX/", names)]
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
    chunk <- strictly(readBin(connection, "raw", chunk_bytes(reader$path)), reader)
    if (length(chunk) == 0) break
    chunks <- c(chunks, list(chunk))
    if (sum(as.double(lengths(chunks))) > max_file_bytes) {
      stop_reading(reader, "It holds more than the limit of {format_bytes(max_file_bytes)}.")
    }
  }
  if (length(chunks) == 2) chunks[[2]] else unlist(chunks)
}

# A plain file of up to 1 GiB comes in one piece, which then needs no copying.
chunk_bytes <- function(path) {
  min(max(file.size(path), 2^20), 2^30)
}
