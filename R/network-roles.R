# The user's words for a network's rows and columns, such as "regulator" and "target".

check_roles <- function(roles, call) {
  is_pair <- is.character(roles) && length(roles) == 2 && !anyNA(roles)
  if (!is_pair || !all(nzchar(trimws(roles))) || roles[1] == roles[2]) {
    stop_mixcom(
      "{.arg roles} must be two different words, for the rows and for the columns, such as
       {.code c(\"regulator\", \"target\")}. It is {describe(roles)}.",
      call
    )
  }
  as_utf8(unname(roles))
}

# Names that tell two columns apart, but do not say what their nodes are.
empty_roles <- c(
  "from", "to", "source", "src", "dst", "row", "col", "column", "node", "id", "name", "first",
  "second", "left", "right", "start", "end"
)

# The roles that the headings of the two ends give, or NULL. A database's headings are mostly codes,
# so of those only known words count.
header_roles <- function(names, is_database = FALSE) {
  words <- trimws(gsub("[._ #]+", " ", substr(names, 1, 60)))
  words <- sub("(?i)( (gene ?)?(id|name|symbol)| gene)$", "", words, perl = TRUE)
  # TF and miRNA keep their capitals.
  is_word <- grepl("^[A-Z]([a-z ]+|[A-Z ]{4,})$", words) | tolower(words) %in% c("bait", "prey")
  words[is_word] <- tolower(words[is_word])
  words[words == "tf"] <- "TF"
  says_what <- grepl("^\\p{L}{2,}( \\p{L}{2,}){0,2}$", words, perl = TRUE) &
    !tolower(words) %in% empty_roles &
    (!is_database | tolower(words) %in% c(unlist(end_names), node_words))
  if (length(words) == 2 && all(says_what) && !anyDuplicated(sub(".$", "", tolower(words)))) words
}

# An undirected network of one kind of node has no roles to name.
with_roles <- function(network, roles) {
  if (network$directed || network$type != "unipartite") network$roles <- roles
  network
}

# What is shown for each value of the `role` column.
role_words <- function(network) {
  is_flow <- network$directed && network$type != "bipartite"
  words <- network[["roles"]] %||% if (is_flow) c("source", "target") else c("row", "column")
  c(row = words[1], col = words[2], both = paste(words[1], "and", words[2]))
}

plural <- function(nouns) {
  nouns <- sub("([^aeiou])y$", "\\1ies", sub("^(wo)?man$", "\\1men", nouns))
  ifelse(grepl("(s|^(wo)?men)$", nouns), nouns, paste0(nouns, "s"))
}

counted_role <- function(n, word) {
  paste(big_number(n), if (n == 1) word else plural(word))
}
