test_that("the columns of a frame are found by name, and may be factors", {
  wanted <- written_rows(cluster_infomap(csv_file(named), directed = TRUE, seed = 1))
  shuffled <- data.frame(weight = named$weight, target = factor(named$to), source = factor(named$from))
  expect_identical(written_rows(cluster_infomap(shuffled, directed = TRUE, seed = 1)), wanted)
  expect_setequal(cluster_infomap(shuffled)$nodes$name, trees)
})

test_that("a factor of numbers is read by its labels", {
  expect_named(cluster_infomap(data.frame(from = factor(10), to = factor(30)))$modules, c("10", "30"))
})

test_that("the column of weights can be chosen or left out", {
  costs <- data.frame(named[1:2], other = 7:1, cost = 1:7)
  expect_equal(bits(costs, weight = "cost"), bits(named))
  expect_equal(bits(costs, weight = 4), bits(named))
  expect_equal(bits(costs, columns = c(source = "from", target = "to", weight = "cost")), bits(named))
  expect_equal(bits(named, weight = FALSE), triangles_bits)
})

test_that("a doubt is an error that spells options as R does", {
  costs <- data.frame(named[1:2], other = 7:1, cost = 1:7)
  expect_refused(cluster_infomap(costs), 'columns="weight=NAME"', "infomap_input_error")
})

test_that("an asymmetric matrix is directed", {
  one_way <- matrix(c(0, 1, 0, 0, 0, 1, 1, 1, 0), 3, dimnames = list(trees[1:3], trees[1:3]))
  expect_equal(bits(one_way, strict = TRUE), bits(one_way, directed = TRUE))
  expect_false(bits(one_way) == bits(one_way, flow_model = "undirected"))
})

test_that("a matrix of links may name only its weights", {
  expect_equal(bits(cbind(triangles$from, triangles$to, weight = named$weight)), bits(named))
})

test_that("durations, long integers and logical values keep their meaning", {
  log <- data.frame(user = "u", time = as.difftime(c(5, 0, 10, 100), units = "mins"), place = c("b", "a", "c", "d"))
  steps <- function(gap) cluster_infomap(log, columns = "path=user,node=place", markov_order = 1, max_gap = gap)
  expect_equal(steps("30min")$num_links, 2)
  halves <- rbind(c(300L, 0L, 600L, 6000L), 0L)[if (.Platform$endian == "little") 1:2 else 2:1, ]
  log$time <- structure(readBin(writeBin(c(halves), raw()), "double", 4), class = "integer64")
  expect_equal(steps(1800)$num_links, 2)
  expect_equal(cluster_infomap(data.frame(triangles[1:2], weight = 1:7 > 1))$num_links, 6)
})

test_that("text keeps its bytes in the C locale", {
  before <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", before))
  Sys.setlocale("LC_CTYPE", "C")
  name <- as.raw(c(0x55, 0x6d, 0x65, 0xc3, 0xa5))
  found <- cluster_infomap(data.frame(from = rawToChar(name), to = "b"))
  expect_true(list(name) %in% lapply(found$nodes$name, charToRaw))
})

test_that("dense and sparse adjacency matrices give the map of their links", {
  skip_if_not_installed("Matrix")
  sparse <- with(triangles, Matrix::sparseMatrix(c(from, to), c(to, from), x = 1, dimnames = list(trees, trees)))
  reordered <- sparse[6:1, ]
  for (input in list(sparse, Matrix::forceSymmetric(sparse), sparse > 0, as.matrix(sparse), reordered)) {
    found <- expect_silent(cluster_infomap(input))
    expect_equal(found$codelength, triangles_bits)
    expect_setequal(found$names[found$membership == found$membership[found$names == "alder"]], trees[1:3])
  }
  expect_equal(bits(unname(as.matrix(triangles))), triangles_bits)
})

test_that("an incidence matrix is a bipartite network", {
  skip_if_not_installed("Matrix")
  visits <- matrix(c(1, 2, 0, 0, 3, 1, 0, 0, 0, 1, 2, 2), 4, dimnames = list(trees[1:4], c("bee", "fly", "moth")))
  wanted <- cluster_infomap(visits, seed = 1)$nodes
  expect_identical(wanted$name[wanted$module_id == 2], c("moth", "cedar", "elm"))
  expect_identical(cluster_infomap(as.data.frame(visits), seed = 1)$nodes, wanted)
  expect_identical(cluster_infomap(Matrix::Matrix(visits, sparse = TRUE), seed = 1)$nodes, wanted)
})

test_that("paths and event logs give states with memory", {
  trips <- list(c("Oslo", "Paris", "Oslo", "Paris"), factor(c("Rome", "Paris", "Rome", "Paris")))
  found <- cluster_infomap(trips, markov_order = 2, seed = 1)
  expect_setequal(found$nodes$module_id[found$nodes$name == "Paris"], 1:2)
  log <- data.frame(
    when = as.POSIXct("2024-03-01", tz = "UTC") + 3600 * c(1:4, 11:14), who = "ann",
    place = unlist(lapply(trips, as.character))
  )
  columns <- c(path = "who", time = "when", node = "place")
  gap <- as.difftime(2, units = "hours")
  from_log <- cluster_infomap(log, columns = columns, max_gap = gap, markov_order = 2, seed = 1)
  expect_identical(from_log$nodes, found$nodes)
})

test_that("dates divide links into layers", {
  dated <- data.frame(triangles, date = as.Date("2024-03-01") + c(0, 0, 0, 1, 2, 2, 2))
  expect_setequal(cluster_infomap(dated, time_window = "1d")$nodes$layer_id, 1:3)
})

test_that("layers come from a frame, a matrix, files or a list", {
  within <- data.frame(layer = rep(1:2, each = 3), node_from = c(1, 2, 3, 1, 4, 5), node_to = c(2, 3, 1, 4, 5, 1))
  wanted <- cluster_infomap_multilayer(within, seed = 1)$nodes
  expect_setequal(wanted$module_id[wanted$node_id == 1], 1:2)
  layers <- split(within[-1], within$layer)
  for (input in list(unname(as.matrix(within)), layers, vapply(layers, csv_file, ""))) {
    expect_identical(expect_silent(cluster_infomap_multilayer(input, seed = 1))$nodes, wanted)
  }
  across <- data.frame(layer_from = 1, node_from = 1, layer_to = 2, node_to = 2)
  expect_setequal(with(cluster_infomap_multilayer(across)$nodes, paste(layer_id, node_id)), c("1 1", "2 2"))
  expect_warning(cluster_infomap_multilayer(csv_file(triangles)), "no layers", class = "infomap_warning")
})

test_that("a column of a frame can hold vectors", {
  items <- data.frame(name = trees)
  items$embedding <- cbind(c(0, 0.1, 0.2, 9, 9.1, 9.2), 0.5)
  expect_identical(cluster_infomap(items, input_format = "vectors", knn = 2)$num_top_modules, 2L)
})

test_that("large ids keep all their digits", {
  expect_named(cluster_infomap(data.frame(from = 1e5, to = 1e14 + 1))$modules, c("100000", "100000000000001"))
  expect_named(cluster_infomap(data.frame(from = "2", to = "9007199254740993"))$modules, c("2", "9007199254740993"))
})

test_that("bad input is an error that names its cause", {
  refused <- function(input, message) expect_refused(cluster_infomap(input), message, "infomap_input_error")
  refused(transform(named, weight = -weight), "negative")
  refused(transform(named, weight = NA), "skip_missing=TRUE")
  refused(triangles[0, ], "no nodes or links")
  refused(matrix(0, 0, 0), "no nodes or links")
  refused(list(c("a", NA, "b")), "missing")
  refused(tempfile(), "cannot read")
  invalid <- "\xff"
  Encoding(invalid) <- "UTF-8"
  refused(data.frame(from = invalid, to = "b"), "invalid text")
  for (input in list(NULL, 1:3, sum, NA_character_, stats::dist(triangles))) {
    expect_refused(cluster_infomap(input), "cannot read a network")
  }
  expect_refused(cluster_infomap(list(triangles, triangles)), "cluster_infomap_multilayer()")
})
