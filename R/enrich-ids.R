# Identifiers as databases write them.

# Each pattern's first group is the id, without its database, species, version or isoform.
id_wrappings <- c(
  fasta = "^(?:sp|tr)[|]([^|]+)[|].*$",
  database = paste0(
    "^(?i:uniprot(?:kb|/swiss-prot)?|entrez(?: ?gene(?:/locuslink)?)?|ncbi ?gene|geneid|",
    "ensembl(?:genomes)?|refseq|sgd|tair|flybase|wormbase):(.+)$"
  ),
  string = "^[0-9]{3,7}[.]([A-Za-z].+)$",
  version = "^(ENS[A-Z]+[0-9]+|[NXY][MPR]_[0-9]+|(?i:AT[1-5CM]G)[0-9]{5})[.][0-9]+$",
  isoform = "^([OPQ][0-9][A-Z0-9]{3}[0-9]|[A-NR-Z][0-9](?:[A-Z][A-Z0-9]{2}[0-9]){1,2})-[0-9]+$"
)

bare_ids <- function(ids) {
  Reduce(function(ids, pattern) sub(pattern, "\\1", ids, perl = TRUE), id_wrappings, ids)
}

# The place of each id among the `known` ones: as it is, or else bare, or else bare and in any case.
# A form that several known ids have finds none of them.
match_ids <- function(ids, known) {
  distinct <- unique(ids)
  at <- match(distinct, known, incomparables = NA)
  for (form in list(bare_ids, function(x) toupper(bare_ids(x)))) {
    lost <- which(is.na(at))
    if (length(lost) == 0) break
    keys <- form(known)
    at[lost] <- match(form(distinct[lost]), keys, incomparables = c(NA, keys[duplicated(keys)]))
  }
  at[match(ids, distinct)]
}
