# Headless Chromium's `command`, and the `flags` that keep it to this `folder` and off the network.
chromium <- function(folder) {
  browsers <- Sys.which(c("chromium", "chromium-browser", "google-chrome"))
  testthat::skip_if(all(browsers == ""), "Chromium is not installed")
  list(command = browsers[browsers != ""][[1]], flags = c(
    "--headless", "--no-sandbox", "--disable-gpu", "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
    "--enable-logging=stderr",
    paste0("--user-data-dir=", folder)
  ))
}
