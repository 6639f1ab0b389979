triangles <- data.frame(from = c(1, 2, 3, 3, 4, 5, 6), to = c(2, 3, 1, 4, 5, 6, 4))
triangles_bits <- 2.320730357
trees <- c("alder", "birch", "cedar", "elm", "fir", "g\u00e5rdstr\u00e4d, \"old\"")
named <- data.frame(from = trees[triangles$from], to = trees[triangles$to], weight = 1:7)

bits <- function(...) testthat::expect_silent(cluster_infomap(...))$codelength

expect_refused <- function(call, message, class = "infomap_argument_error") {
  testthat::expect_error(call, message, fixed = TRUE, class = class)
}

# Returns links in groups within groups, which give a map of three levels.
nested_links <- function(count = 4000) {
  set.seed(1)
  from <- sample(0:399, count, replace = TRUE)
  reach <- sample(c(10, 100, 400), count, replace = TRUE, prob = c(0.88, 0.11, 0.01))
  data.frame(from = from + 1, to = from %/% reach * reach + floor(stats::runif(count) * reach) + 1)
}

csv_file <- function(frame) {
  path <- tempfile(fileext = ".csv")
  utils::write.csv(frame, path, row.names = FALSE, fileEncoding = "UTF-8")
  path
}

without_comments <- function(lines) lines[!startsWith(lines, "#")]

written_rows <- function(found, format = "tree", ...) {
  without_comments(readLines(write_infomap(found, tempfile(), format, ...)))
}

command_rows <- function(file, ...) {
  testthat::skip_if_not(nzchar(Sys.getenv("INFOMAP")), "the variable INFOMAP does not name the command")
  without_comments(system2(Sys.getenv("INFOMAP"), c(file, "-", "--silent", ...), stdout = TRUE))
}
