test_that("forked workers give the parent's results", {
  links <- nested_links(1000)
  run <- function(seed) cluster_infomap(links, seed = seed, num_threads = 2, silent = TRUE)
  wanted <- lapply(1:2, function(seed) written_rows(run(seed)))
  expect_identical(lapply(parallel::mclapply(1:2, run, mc.cores = 2), written_rows), wanted)
})

test_that("Ctrl-C stops a run and its threads", {
  skip_if_not(dir.exists("/proc/self/task"), "threads can be counted only on Linux")
  threads <- function() length(list.files("/proc/self/task"))
  endless <- list(
    list(num_trials = 1e9),
    list(directed = TRUE, min_flow_iterations = 1e15, max_flow_iterations = 1e15)
  )
  for (options in endless) {
    before <- threads()
    outcome <- tryCatch(
      {
        system(sprintf("(sleep 0.5; kill -INT %d)", Sys.getpid()), wait = FALSE)
        do.call(cluster_infomap, c(list(triangles), options))
      },
      interrupt = function(condition) "interrupted"
    )
    expect_identical(outcome, "interrupted")
    while (threads() > before) Sys.sleep(0.01)
  }
  expect_equal(bits(triangles), triangles_bits)
})

test_that("a warning can be caught, which ends the run", {
  endless <- function() cluster_infomap(triangles, to_nodes = TRUE, num_trials = 1e9)
  expect_match(tryCatch(endless(), infomap_warning = conditionMessage), "to_nodes=TRUE has no effect")
})
