# Writes inst/AUTHORS from the crates that the source tarball carries.

metadata <- system2(
  "cargo", "metadata --locked --format-version 1 --manifest-path src/rust/Cargo.toml",
  stdout = TRUE
)
crates <- jsonlite::fromJSON(metadata)$packages
crates <- crates[!is.na(crates$source), ]
authors <- vapply(crates$authors, function(names) toString(sub(" *<.*", "", names)), "")
authors[authors == ""] <- paste("The", crates$name[authors == ""], "developers")

writeLines(
  c(
    "The source tarball of mixcom carries these Rust crates, in src/rust/vendor.tar.xz.",
    "Each crate's folder there holds its own licence.",
    sprintf("\n%s %s (%s)\n  %s", crates$name, crates$version, crates$license, authors)
  ),
  "inst/AUTHORS"
)
