library(testthat)
library(mixcom)

test_check("mixcom")
