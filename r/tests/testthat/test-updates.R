ring <- function(sizes) {
  cliques <- Map(function(name, size) t(utils::combn(paste0(name, seq_len(size)), 2)), names(sizes), sizes)
  between <- cbind(paste0(names(sizes), 1), paste0(c(names(sizes)[-1], names(sizes)[1]), 2))
  stats::setNames(as.data.frame(do.call(rbind, c(cliques, list(between)))), c("from", "to"))
}
before <- ring(c(a = 9, b = 8, c = 7, d = 6))
after <- ring(c(e = 15, d = 12, c = 7, a = 9))

numbers <- function(rows) c(tapply(rows$module_id, substr(rows$name, 1, 1), unique))

test_that("a result, its file or a vector is updated", {
  old <- cluster_infomap(before)
  for (earlier in list(old, write_infomap(old, tempfile(fileext = ".tree")), stats::setNames(old$modules, old$names))) {
    new <- expect_silent(cluster_infomap(after, update = earlier, bootstrap = 2))
    expect_equal(numbers(new$nodes), c(a = 1, c = 3, d = 4, e = 5))
    expect_equal(numbers(as.data.frame(new, level = -1)), numbers(new$nodes))
    expect_equal(new$cores$module_id, c(5, 4, 1, 3))
    expect_identical(new$num_top_modules, 4L)
    row <- new$changes[new$changes$name == "b3", -1]
    expect_identical(as.list(row), list(change = "removed", from = "2", to = NA_character_))
    expect_equal(unlist(new$module_changes), c(level = 1, appeared = 1, vanished = 1, split = 0, merged = 0))
    expect_length(written_rows(new, "changes"), 30)
  }
  expect_identical(dim(cluster_infomap(after, update = new)$changes), c(0L, 4L))
})

test_that("seeds are frozen", {
  found <- cluster_infomap(before, cluster_data = c(a3 = "x", c3 = "x", b3 = "y", b4 = "z"), freeze = TRUE)
  modules <- stats::setNames(found$membership, found$names)
  expect_identical(modules[["a3"]], modules[["c3"]])
  expect_length(unique(modules[c("a3", "b3", "b4")]), 3)
})

test_that("a scan has a consensus", {
  scanned <- scan_infomap(before, list(markov_time = c(0.9, 1, 1000)), consensus = TRUE)
  expect_equal(numbers(infomap_consensus(scanned)$nodes), c(a = 1, b = 2, c = 3, d = 4))
  rows <- infomap_scan_nodes(scanned)
  expected <- c("0.9" = 4, "1" = 4, "1000" = 1, consensus = 4, stability = 0.666667)
  expect_equal(unlist(rows[rows$name == "d3", -(1:2)]), expected)
  expect_refused(infomap_consensus(scan_infomap(before, list(seed = 1:2))), "consensus = TRUE")
})

test_that("nodes have roles", {
  roles <- infomap_roles(cluster_infomap(before))
  expect_equal(roles$participation[roles$name == "d1"], 10 / 36, tolerance = 1e-5)
})
