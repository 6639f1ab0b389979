test_that("a result has the figures of its map", {
  found <- cluster_infomap(triangles)
  wanted <- data.frame(
    num_nodes = 6, num_links = 7, num_top_modules = 2, num_levels = 2, codelength = triangles_bits,
    index_codelength = 1 / 7, module_codelength = triangles_bits - 1 / 7, one_level_codelength = 2.556656707,
    relative_codelength_savings = 1 - triangles_bits / 2.556656707
  )
  expect_equal(summary(found), wanted)
  expect_named(as.data.frame(found), c("state_id", "node_id", "module_id", "flow", "name", "path"))
  expect_output(print(found), "2.32073 bits")
  expect_output(print(cluster_infomap(triangles, silent = TRUE)), "2 top modules")
})

test_that("print() says when a map is noise", {
  set.seed(1)
  noise <- data.frame(from = sample(300, 450, replace = TRUE), to = sample(300, 450, replace = TRUE))
  expect_output(print(cluster_infomap(noise)), "chance")
})

test_that("the modules of each level are numbered as in a .clu file", {
  found <- cluster_infomap(nested_links(), seed = 1)
  expect_identical(found$num_levels, 3L)
  for (level in c(1, 2, 5, -1)) {
    clu <- utils::read.table(text = written_rows(found, "clu", level = level))
    rows <- as.data.frame(found, level = level)
    expect_identical(rows$module_id[match(clu$V1, rows$node_id)], clu$V2)
  }
  expect_refused(as.data.frame(found, level = 0), "count from 1")
})

test_that("a node with several states belongs to the module with most of its flow", {
  # Node 1 is on the rim of the larger module, and is the hub of the smaller one.
  larger <- rbind(t(utils::combn(2:7, 2)), c(1, 2))
  found <- cluster_infomap_multilayer(list(larger, cbind(1, 8:10)), multilayer_relax_rate = 0)
  expect_setequal(found$nodes$module_id[found$nodes$node_id == 1], 1:2)
  expect_identical(found$modules, stats::setNames(rep(c(2L, 1L, 2L), c(1, 6, 3)), 1:10))
})

test_that("overlap gives a node several rows, but one membership", {
  cliques <- rbind(t(utils::combn(1:6, 2)), t(utils::combn(6:11, 2)))
  found <- cluster_infomap(cliques, overlapping = TRUE)
  expect_setequal(found$nodes$module_id[found$nodes$node_id == 6], 1:2)
  expect_equal(sum(found$nodes$flow), 1)
  expect_length(found$membership, 11)
})

test_that("a saved result can still be written", {
  found <- cluster_infomap(named)
  file <- tempfile()
  saveRDS(found, file)
  expect_identical(readRDS(file), found)
  expect_identical(written_rows(readRDS(file), "ftree"), written_rows(found, "ftree"))
  found$stored_map$bytes <- found$stored_map$bytes[1:40]
  expect_error(written_rows(found), class = "infomap_error")
})

test_that("the extension names the format, and the input is never replaced", {
  input <- csv_file(triangles)
  found <- cluster_infomap(input)
  first_line <- function(extension) readLines(write_infomap(found, tempfile(fileext = extension)), 1, warn = FALSE)
  expect_match(first_line(".html"), "<!doctype html>", ignore.case = TRUE)
  expect_match(first_line(".nwk"), "^[(]")
  expect_refused(first_line(".pdf"), "not a format")
  expect_error(write_infomap(found, input), class = "infomap_error")
  expect_equal(utils::read.csv(input), triangles)
})

test_that("the tables keep names and codes as text", {
  sites <- data.frame(id = 1:6, code = sprintf("%03d", 1:6), sex = "F", height = 1:6 / 2)
  found <- cluster_infomap(triangles, node_table = sites)
  nodes <- infomap_nodes(found)
  expect_equal(nodes[order(nodes$node_id), names(sites)[-1]], sites[-1], ignore_attr = "row.names")
  expect_identical(infomap_modules(found)[c("path", "nodes")], data.frame(path = c("1", "2"), nodes = 3L))
  expect_setequal(infomap_nodes(cluster_infomap(named))$name, trees)
})
