template:
  bootstrap: 5

# docs/ holds the project's own pages.
destination: build/site

reference:
  - title: Networks
    contents:
      - mixcom_network
      - mixcom_read
      - mixcom_encode
      - southern_women
  - title: Fitting
    contents:
      - mixcom
      - mixcom_fit
      - mixcom_select_k
      - mixcom_stability
      - summary.mixcom_fit
      - coef.mixcom_fit
  - title: Results
    contents:
      - mixcom_memberships
      - mixcom_links
      - predict.mixcom_fit
      - mixcom_annotate
      - mixcom_candidates
      - mixcom_scores
      - mixcom_traits
      - mixcom_contrast
      - mixcom_enrich
      - mixcom_name
      - mixcom_levels
      - mixcom_coarsen
      - mixcom_map
      - mixcom_explore
  - title: Plots
    contents:
      - starts_with("plot.")
  - title: Export
    contents:
      - mixcom_write
      - as.igraph.mixcom_fit
      - tidy.mixcom_fit
      - augment.mixcom_fit
  - title: Simulating and scoring
    contents:
      - mixcom_generate
      - simulate.mixcom_fit
      - mixcom_benchmark
      - mixcom_sample
      - mixcom_compare
  - title: Options, limits and conditions
    contents:
      - mixcom-package
