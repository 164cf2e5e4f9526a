# The limits of ?`mixcom-package`. Within them, every index fits R's integers and the engine's.

max_nodes <- 1e8
max_links <- 5e8
max_modules <- 1e6

check_size <- function(nodes, links, call) {
  found <- c(node = nodes, link = round(links))
  limit <- c(node = max_nodes, link = max_links)
  for (noun in names(which(found > limit))) {
    stop_mixcom(
      "The network has {counted(found[noun], noun)}, but the limit is {big_number(limit[noun])}.",
      call, "mixcom_error_limit"
    )
  }
}
