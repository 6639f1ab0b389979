test_that("a clear map is valid, and has cores", {
  found <- cluster_infomap(nested_links(8000), seed = 1, validate = TRUE, bootstrap = 10)
  expect_identical(found$validation$supported_levels, 2L)
  expect_identical(found$replicates, 10L)
  expect_identical(found$cores$stands_alone, rep(TRUE, 4))
  expect_true(all(found$nodes$in_core))
  expect_length(written_rows(found, "stree"), 400)
})

test_that("a chosen Markov time comes with its rivals", {
  found <- cluster_infomap(nested_links(1500), seed = 1, markov_time = "auto")
  expect_identical(with(found$time_candidates, time[is_chosen]), found$markov_time)
  expect_output(print(found), "Tried +markov_time=1:")
})

test_that("a scan has a row for each value, and a page", {
  scanned <- scan_infomap(named, list(markov_time = c(1, 10)), weight = FALSE)
  expect_identical(scanned$top_modules, 2:1)
  expect_equal(scanned$codelength[1], triangles_bits)
  expect_match(readLines(write_infomap(scanned, tempfile(fileext = ".html")), 1), "html")
  expect_refused(scan_infomap(triangles, list(markov_tim = 1)), "did you mean markov_time=")
  expect_refused(scan_infomap(triangles, 1:3), "vary must be")
})

test_that("results and files are compared", {
  found <- cluster_infomap(triangles)
  file <- write_infomap(found, tempfile(fileext = ".tree"))
  halves <- cluster_infomap(triangles, cluster_data = c(1, 2, 1, 2, 1, 2), no_infomap = TRUE)
  compared <- compare_infomap(found = found, file, halves = halves)
  expect_equal(compared$ami[1], 1)
  expect_lt(compared$ami[compared$a == "found" & compared$b == "halves"], 0.1)
  expect_identical(compare_infomap(list(found, halves))$b, "2")
  expect_error(write_infomap(compared, file, "html"), class = "infomap_error")
  expect_refused(compare_infomap(found, 3), "must be one string")
})
