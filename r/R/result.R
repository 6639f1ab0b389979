#' The result of a run
#'
#' A map of nested modules. It is also a `communities` object, so igraph's `membership()`, `communities()`,
#' `code_len()`, `modularity()` and `plot()` work on its top modules. Read its fields with `$`, because igraph gives
#' `[[` another meaning.
#'
#' A result can be saved with [saveRDS()]. Its fields stay readable in any version of the package, but only the same
#' version can write, tabulate or compare it, because those need the map in its internal form.
#'
#' @section Fields:
#' * `nodes` is `as.data.frame(x)`. It has a row for each node, or for each state if the network has layers or memory,
#'   in the order of the modules. After `overlapping = TRUE`, a node has a row for each module that holds it. `path`
#'   has the row's modules from the top down, followed by its rank. Named layers add `layer`, two-mode data add
#'   `side`, and a bootstrap adds `in_core` and `support`.
#' * `modules` has the top module of each node, in order of id and named by id. `membership` and `names` hold the same
#'   for igraph. A node with several states gets the module that has most of its flow. After `overlapping = TRUE`, these
#'   fields have the partition that the codelength belongs to.
#' * `codelength`, `index_codelength`, `module_codelength`, `one_level_codelength` and `entropy_rate` are in bits.
#'   `relative_codelength_savings` is the fraction of the one-level codelength that the modules save.
#' * `num_top_modules`, `num_levels`, `num_links` and `num_physical_nodes` are counts. `num_nodes` counts the states.
#'   `modules_by_level` counts the modules on each level, and `nodes_without_links` the nodes that have no link.
#'   `nodes_without_states` counts the places that only start paths or lie only on short ones. Each has a row without
#'   flow, whose `state_id` is `NA`.
#' * After `known_groups = "COLUMN"`, `known_groups` has the `ami` of each `level` with those groups.
#' * `markov_time` and `markov_order` are the values that were used. If any value was `"auto"`, `time_candidates` or
#'   `candidates` has the scores of those that were tried.
#' * After `validate = TRUE`, `validation` has the `verdict`, and `supported_levels` says how many `levels` of modules
#'   beat chance.
#' * `module_numbers` lists the numbers of the modules on each level, in the order of the rows. After an `update` they
#'   may have gaps. `changes` then has the nodes that were added, removed or moved, with the paths of their modules, and
#'   `module_changes` counts the modules that appeared, vanished, split off or merged into others on each level.
#' * After a `bootstrap`, `cores` has the core of each top module, and `replicates` counts the replicates.
#'
#' @param x,object A result.
#' @param level The level that `module_id` refers to. Levels count from 1 at the top, and -1 is the bottom.
#' @param row.names,optional,... These are not used.
#' @param graph The igraph graph whose vertices are to be listed. They are found by name, or by id if it has no names.
#' @return `as.data.frame()` returns the rows of the nodes, and `summary()` a frame of one row with the main figures.
#'   `as_communities()` returns a plain `communities` object in the order of the graph's vertices.
#' @examples
#' links <- data.frame(from = c(1, 2, 3, 3, 4, 5, 6), to = c(2, 3, 1, 4, 5, 6, 4))
#' found <- cluster_infomap(links)
#' found$modules
#' summary(found)
#' as.data.frame(found, level = -1)
#' if (requireNamespace("igraph", quietly = TRUE)) {
#'   as_communities(found, igraph::graph_from_data_frame(links))
#' }
#' @name infomap_result
NULL

new_result <- function(run, settings) {
  numbers <- unname(split(run$module_numbers, rep(seq_along(run$modules_by_level), run$modules_by_level)))
  states <- rows_of(with_stateless(run$states, run$stateless), numbers)
  main <- main_modules(states)
  one_level <- run$one_level_codelength
  figures <- c(
    "codelength", "index_codelength", "one_level_codelength", "entropy_rate", "num_levels", "num_nodes",
    "num_physical_nodes", "num_links", "markov_time", "markov_order", "replicates", "validation",
    "modules_by_level", "nodes_without_links", "nodes_without_states"
  )
  fields <- list(
    module_codelength = run$codelength - run$index_codelength,
    relative_codelength_savings = if (one_level > 0) 1 - run$codelength / one_level else 0,
    num_top_modules = length(numbers[[1]]),
    module_numbers = numbers,
    changes = if (!is.null(run$changes)) changes_of(run$changes$nodes),
    module_changes = if (!is.null(run$changes)) by_level(run$changes$modules),
    nodes = if (is.null(run$memberships)) states else rows_of(run$memberships, numbers),
    modules = stats::setNames(main$module_id, plain_text(main$node_id)),
    cores = if (run$replicates > 0) data.frame(module_id = numbers[[1]][seq_along(run$cores$flow)], run$cores),
    known_groups = if (length(run$known_groups$level) > 0) list2DF(run$known_groups),
    candidates = list2DF(run$candidates),
    time_candidates = list2DF(run$time_candidates),
    algorithm = "infomap",
    vcount = nrow(main),
    membership = as.double(main$module_id),
    names = if (!all(is.na(run$states$name)) || !identical(main$node_id, seq_len(nrow(main)))) main$name,
    summary = run$summary,
    stored_map = list(bytes = run$bytes, settings = lapply(settings, without_map))
  )
  structure(c(run[figures], fields), class = c("infomap_result", "communities"))
}

# A place that only starts paths, or lies only on short ones, gets a row that has no state.
with_stateless <- function(states, stateless) {
  absent <- rep(NA, length(stateless$path))
  if (length(absent) == 0) return(states)
  Map(function(column, name) c(column, stateless[[name]] %||% absent), states, names(states))
}

# Writing a result needs none of the earlier results that it was made from.
without_map <- function(setting) {
  if (is.raw(setting)) "(a result)" else setting
}

changes_of <- function(columns) {
  is_used <- vapply(columns, function(column) !all(is.na(column)), TRUE)
  list2DF(columns[is_used | names(columns) %in% c("name", "change", "from", "to")])
}

by_level <- function(columns) {
  data.frame(level = seq_along(columns[[1]]), columns)
}

rows_of <- function(leaves, numbers) {
  rows <- data.frame(
    state_id = leaves[["state_id"]] %||% leaves$node_id,
    node_id = leaves$node_id,
    module_id = module_ids(leaves$path, 1, numbers),
    flow = leaves$flow,
    name = ifelse(is.na(leaves$name), plain_text(leaves$node_id), leaves$name)
  )
  optional <- c("layer_id", "layer", "side", "state_name", "path", "in_core", "support")
  further <- leaves[intersect(optional, names(leaves))]
  cbind(rows, Filter(function(column) !all(is.na(column)), further))
}

# Numbers the modules of a level as a .clu file does. `numbers` has those of each level in the order of the rows.
module_ids <- function(paths, level, numbers) {
  modules <- sub(":[0-9]+$", "", paths)
  if (level > 0) modules <- sub(sprintf("^((?:[0-9]+:){%d}[0-9]+):.*", level - 1), "\\1", modules, perl = TRUE)
  places <- match(modules, unique(modules))
  if (is.null(numbers)) places else numbers[[if (level %in% seq_along(numbers)) level else length(numbers)]][places]
}

# Returns one row for each node, in order of id, with the top module that has most of the node's flow.
main_modules <- function(states) {
  if (anyDuplicated(states$node_id)) {
    pairs <- paste(plain_text(states$node_id), states$module_id)
    states$flow <- rowsum(states$flow, pairs, reorder = FALSE)[match(pairs, unique(pairs))]
  }
  states <- states[order(as.double(states$node_id), states$node_id, -states$flow), ]
  states[!duplicated(states$node_id), ]
}

#' @rdname infomap_result
#' @export
print.infomap_result <- function(x, ...) {
  brief <- sprintf("Infomap found %d top modules, with a codelength of %.6g bits.\n", x$num_top_modules, x$codelength)
  cat(if (nzchar(x$summary)) x$summary else brief)
  invisible(x)
}

#' @rdname infomap_result
#' @export
summary.infomap_result <- function(object, ...) {
  figures <- c(
    "num_nodes", "num_links", "num_top_modules", "num_levels", "codelength", "index_codelength", "module_codelength",
    "one_level_codelength", "relative_codelength_savings"
  )
  list2DF(unclass(object)[figures])
}

#' @rdname infomap_result
#' @export
as.data.frame.infomap_result <- function(x, row.names = NULL, optional = FALSE, ..., level = 1) {
  rows <- x$nodes
  rows$module_id <- module_ids(rows$path, as_level(level), x$module_numbers)
  rows
}

#' @rdname infomap_result
#' @export
as_communities <- function(x, graph) {
  check_result(x)
  if (!inherits(graph, "igraph")) fail("graph must be an igraph graph")
  need_package("igraph", "to read a graph")
  names <- igraph::vertex_attr(graph, "name")
  vertices <- plain_text(names %||% seq_len(igraph::vcount(graph)))
  known <- if (is.null(names)) names(x$modules) else x$names %||% names(x$modules)
  places <- if (identical(vertices, known)) seq_along(known) else match(vertices, known)
  if (anyNA(places)) fail("the vertex \"", vertices[is.na(places)][1], "\" is not in the map")
  found <- list(
    membership = x$membership[places], names = names, vcount = length(places), algorithm = x$algorithm,
    codelength = x$codelength
  )
  with_modularity(structure(found, class = "communities"), graph, igraph::edge_attr(graph, "weight"))
}

#' @rdname infomap_result
#' @param y The igraph graph to draw the top modules on. Further arguments go to igraph's `plot()`.
#' @export
plot.infomap_result <- function(x, y, ...) {
  if (missing(y)) fail("plot() needs an igraph graph too; write_infomap(x, \"map.html\") draws a map without one")
  plot(as_communities(x, y), y, ...)
}

check_result <- function(x) {
  if (!inherits(x, "infomap_result")) fail("x must be a result of cluster_infomap()")
}
