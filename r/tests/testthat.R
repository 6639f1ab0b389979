library(testthat)
library(infomaprs)

test_check("infomaprs")
