#' Cluster a network at several values of one option
#'
#' @param graph The network, as for [cluster_infomap()].
#' @param vary A list with the name of one numeric option and its values, as in `list(markov_time = c(0.5, 1, 2))`.
#' @param ... Any other named arguments of [cluster_infomap()] except `modularity`.
#' @return A data frame with the figures of the map at each `value`. `module_perplexity` is the effective number of
#'   modules, and `held_out_gain` is the score by which `markov_time = "auto"` chooses. [write_infomap()] saves a page
#'   that plots the scan. After `consensus = TRUE`, [infomap_consensus()] gives one map for all the values.
#' @examples
#' links <- data.frame(from = c(1, 2, 3, 3, 4, 5, 6), to = c(2, 3, 1, 4, 5, 6, 4))
#' scanned <- scan_infomap(links, list(markov_time = c(0.5, 1, 4)))
#' scanned
#' write_infomap(scanned, tempfile(fileext = ".html"))
#' @export
scan_infomap <- function(graph, vary, ...) {
  if (!is.list(vary) || length(names(vary)) != 1 || !is.numeric(vary[[1]]) || anyNA(vary[[1]])) {
    fail("vary must be a list with the name of one option and its values, as in list(markov_time = c(1, 2))")
  }
  request <- new_request(inputs_of(graph), list(...))
  scanned <- await(.Call(wrap__start_scan, request, as_string(names(vary), "the name in vary"), as.double(vary[[1]])))
  consensus <- if (!is.null(scanned$consensus)) new_result(scanned$consensus, request$settings)
  structure(with_page(scanned), infomap_consensus = consensus)
}

#' Get the consensus of a scan
#'
#' @param x The result of [scan_infomap()] with `consensus = TRUE`.
#' @return `infomap_consensus()` returns the [infomap_result] that agrees best with the maps at all the values.
#'   `infomap_scan_nodes()` returns a data frame with a row for each node, or for each state. It has the top module at
#'   each value and in the `consensus`, all under the same numbers, and the fraction of the values at which the node is
#'   in its consensus module, as its `stability`.
#' @examples
#' links <- data.frame(from = c(1, 2, 3, 3, 4, 5, 6), to = c(2, 3, 1, 4, 5, 6, 4))
#' scanned <- scan_infomap(links, list(markov_time = c(0.8, 1, 4)), consensus = TRUE)
#' infomap_consensus(scanned)$modules
#' infomap_scan_nodes(scanned)
#' @export
infomap_consensus <- function(x) {
  attr(x, "infomap_consensus") %||% fail("x must be the result of scan_infomap() with consensus = TRUE")
}

#' @rdname infomap_consensus
#' @export
infomap_scan_nodes <- function(x) {
  table_of_map(infomap_consensus(x), "scan-nodes")
}

#' Measure how similar maps are
#'
#' @param ... Two or more maps, or one list of them. A map is an [infomap_result], the path of a `.tree` or `.clu`
#'   file of any Infomap, or a table of nodes and their groups in a file or a data frame. The name of a result or a
#'   frame becomes its title.
#' @param match_nodes `"id"` or `"name"`, if the maps do not show how their nodes are to be matched.
#' @param level The level of the modules for `ami`, `nmi` and the diagram. Levels count from 1 at the top, and -1 is
#'   the bottom.
#' @return A data frame with a row for each pair of maps `a` and `b`. It has their adjusted and normalized mutual
#'   information, the `distance` between their hierarchies, and the number of `unmatched` nodes, which only one of them
#'   has. [write_infomap()] saves a page with an alluvial diagram of all the maps.
#' @examples
#' links <- data.frame(from = c(1, 2, 3, 3, 4, 5, 6), to = c(2, 3, 1, 4, 5, 6, 4))
#' compared <- compare_infomap(usual = cluster_infomap(links), fine = cluster_infomap(links, markov_time = 0.1))
#' compared
#' write_infomap(compared, tempfile(fileext = ".html"))
#' @export
compare_infomap <- function(..., level = 1, match_nodes = NULL) {
  maps <- list(...)
  if (length(maps) == 1 && !inherits(maps[[1]], "infomap_result")) maps <- as.list(maps[[1]])
  titles <- as_labels(names(maps) %||% character(length(maps)), "the maps")
  titles <- ifelse(nzchar(titles), titles, as.character(seq_along(maps)))
  sources <- stats::setNames(Map(compared_source, maps, titles), titles)
  settings <- if (is.null(match_nodes)) list() else list(match_nodes = as_string(match_nodes, "match_nodes"))
  compared <- await(.Call(wrap__start_comparison, sources, as_level(level), settings))
  for (message in compared$warnings) warn(message)
  with_page(compared)
}

compared_source <- function(map, title) {
  if (inherits(map, "infomap_result")) return(map$stored_map$bytes)
  if (is.data.frame(map)) frame_source(map, title) else as_path(map, "a map that is neither a result nor a frame")
}

with_page <- function(analysis) {
  structure(list2DF(analysis$rows), infomap_page = analysis$page)
}
