#' The ENCODE regulatory networks
#'
#' Gives one of the human transcription factor networks of Gerstein et al. (2012), with the factors
#' as rows and their targets as columns. Without `path`, the file is downloaded once and kept in
#' `tools::R_user_dir("mixcom", "cache")`; delete that folder to free the space.
#'
#' | `name` | File | Network |
#' |---|---|---|
#' | `"enets2"` | `enets2.Proximal_filtered.txt` | Promoter-proximal links in all cell lines. |
#' | `"enets7"` | `enets7.K562_proximal_filtered_network.txt` | The same in K562 cells. |
#'
#' Chang and Tang (2014) analysed `"enets7"`. Any other file of the study can be had by its full
#' file name.
#'
#' A download of `"enets2"` is checked against its SHA-256 sum. No sum is known for the others, so
#' they are only checked to have three fields on each line. A download that fails or is refused
#' leaves nothing behind.
#'
#' Reading has been tested on a copy of `"enets2"`. Downloading has been tested only on made-up
#' files behind a `file://` address, and not against the study's server.
#'
#' @param name `"enets2"`, `"enets7"`, or a file name.
#' @param path A copy of the file that you already have, or its folder. It is read as it is.
#' @param ... Options of [mixcom_network()].
#' @param base_url The address of the folder to download from.
#' @returns A [network][mixcom_network]. A pair that the file lists twice is one link.
#' @references Gerstein MB et al. (2012). Architecture of the human regulatory network derived from
#'   ENCODE data. *Nature* 489, 91-100. \doi{10.1038/nature11245}
#' @export
#' @examples
#' # A made-up file in the same format. For the real one: mixcom_encode("enets2")
#' path <- tempfile()
#' writeLines(c("TF1 proximal TF2", "TF1 proximal GENE1", "TF2 proximal GENE2"), path)
#' mixcom_encode("enets2", path)
mixcom_encode <- function(name = "enets2", path = NULL, ...,
                          base_url = "http://encodenets.gersteinlab.org") {
  call <- current_env()
  check_dots(list(...), network_options)
  file <- encode_file(name, call)
  if (is.null(path)) {
    path <- file.path(tools::R_user_dir("mixcom", "cache"), file)
    if (!file.exists(path) || !has_known_sum(path, file)) {
      download_encode(paste0(sub("/$", "", check_string(base_url)), "/", file), path, call)
    }
  } else if (dir.exists(check_string(path))) {
    path <- file.path(path, file)
  }
  as_network(read_encode(path, call), list(...), call)
}

encode_files <- c(
  enets2 = "enets2.Proximal_filtered.txt",
  enets7 = "enets7.K562_proximal_filtered_network.txt"
)

encode_sums <- c(
  enets2.Proximal_filtered.txt = "ee34cb261c989746d6eecd89e477ab1c8b9f8982d0a5aaea17f221aece2f94d0"
)

encode_file <- function(name, call) {
  if (rlang::is_string(name) && grepl("^enets[0-9]+[.][A-Za-z0-9_.-]+$", name)) {
    return(name)
  }
  encode_files[[check_choice(name, names(encode_files), call = call)]]
}

has_known_sum <- function(path, file) {
  !file %in% names(encode_sums) || cli::hash_file_sha256(path) == encode_sums[[file]]
}

download_encode <- function(url, path, call) {
  remedy <- c(i = "If you can get the file another way, give it as {.arg path}.")
  dir.create(dirname(path), recursive = TRUE, showWarnings = FALSE)
  write_whole(path, call = call, function(partial) {
    # A transfer that stops short is only a warning.
    failure <- rlang::catch_cnd(
      utils::download.file(url, partial, mode = "wb", quiet = TRUE), c("warning", "error")
    )
    if (!is.null(failure)) {
      stop_mixcom(c("Could not download {url}.", x = "{conditionMessage(failure)}", remedy), call)
    }
    if (!has_known_sum(partial, basename(path))) {
      stop_mixcom(c("The download of {url} does not have the published checksum.", remedy), call)
    }
    read_encode(partial, call, source = url)
  })
}

read_encode <- function(path, call, source = path) {
  grid <- read_grid(path, " ", call, quote = "")
  column <- function(at) grid$levels[grid_codes(grid, at)]
  odd <- which(grid$width != 3 | grepl("^[<\"]", column(1)))[1]
  if (!is.na(odd) || length(grid$line) == 0) {
    shown <- if (!is.na(odd)) strtrim(paste(grid_row(grid, odd), collapse = " "), 60)
    stop_mixcom(
      c(
        "{describe(source)} is not an ENCODE network, with three fields on each line.",
        x = if (!is.null(shown)) "Line {grid$line[odd]} is {describe(shown)}."
      ),
      call
    )
  }
  unique(data.frame(regulator = column(1), target = column(3)))
}
