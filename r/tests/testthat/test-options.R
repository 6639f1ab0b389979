test_that("with a seed, the rows are those of the command", {
  links <- nested_links()
  found <- cluster_infomap(links, seed = 7, num_trials = 2, directed = TRUE, markov_time = 0.9)
  flags <- "--seed 7 -N 2 -d --markov-time 0.9"
  expect_identical(written_rows(found), command_rows(csv_file(links), flags))
  expect_identical(written_rows(cluster_infomap(links, args = flags)), written_rows(found))
})

test_that("without a seed, a run follows set.seed()", {
  noise <- data.frame(from = 1:300, to = c((1:300)^2 %% 293, (1:300)^3 %% 283) + 1)
  seeded <- function(seed) {
    set.seed(seed)
    cluster_infomap(noise, silent = TRUE)$modules
  }
  expect_identical(seeded(1), seeded(1))
  expect_false(identical(seeded(1), seeded(2)))
})

test_that("arguments override flags", {
  flags <- "--markov-time 9 --no-infomap"
  expect_equal(bits(triangles, args = flags, markov_time = 1, no_infomap = FALSE), triangles_bits)
})

test_that("a wrong argument is an error", {
  expect_refused(cluster_infomap(triangles, num_trial = 3), "did you mean num_trials=")
  expect_refused(cluster_infomap_multilayer(list(triangles), sede = 3), "did you mean seed=")
  expect_refused(cluster_infomap(triangles, num_trials = 0), "a whole number from 1 up")
  expect_refused(cluster_infomap(triangles, nb.trials = 2, num_trials = 3), "given twice")
  expect_refused(cluster_infomap(triangles, NULL, NULL, 1, TRUE, 5), "by its name")
  expect_refused(cluster_infomap(triangles, args = "--columns 'a b"), "never closed")
})

test_that("no argument takes a value of a wrong type in silence, or without a clear error", {
  for (name in setdiff(names(formals(cluster_infomap)), c("graph", "..."))) {
    for (value in list(NA, character(), list(1), sum)) {
      if (name == "args" && length(value) == 0) next
      call <- stats::setNames(list(triangles, value), c("graph", name))
      expect_error(do.call(cluster_infomap, call), class = "infomap_error", label = name)
    }
  }
})

test_that("options that the help leaves out still work", {
  expect_false("core_loop_limit" %in% names(formals(cluster_infomap)))
  expect_equal(bits(triangles, core_loop_limit = 5, undirected = TRUE), triangles_bits)
})

test_that("starting maps and metadata can be vectors", {
  expect_equal(bits(triangles, cluster_data = c(9, 9, 9, 4, 4, 4), no_infomap = TRUE), triangles_bits)
  start <- stats::setNames(rep(c("b", "a"), each = 3), rev(trees))
  expect_equal(bits(named[1:2], cluster_data = start, no_infomap = TRUE), triangles_bits)
  expect_gt(bits(triangles, meta_data = rep(c("wet", "dry"), 3)), triangles_bits)
})

test_that("files are written to out_dir", {
  folder <- tempfile()
  cluster_infomap(triangles, out_dir = folder, out_name = "net", output = c("clu", "json"))
  expect_setequal(list.files(folder), c("net.clu", "net.json"))
})

test_that("errors and warnings have a file, a line and options", {
  path <- tempfile()
  writeLines(c("1 2 1", "2 3 1", "3 1 -1"), path)
  error <- tryCatch(cluster_infomap(path), infomap_input_error = identity)
  expect_equal(error[c("file", "line")], list(file = path, line = 3))
  expect_equal(error$options, c("weight_threshold", "knn", "columns"))
  writeLines(c("*Arcs", "1 2", "2 1"), path)
  warning <- tryCatch(cluster_infomap(path), infomap_warning = identity)
  expect_equal(warning[c("file", "options")], list(file = path, options = "directed"))
})
