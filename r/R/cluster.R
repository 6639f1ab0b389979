#' Find the modules of a network
#'
#' `cluster_infomap()` finds nested modules by minimizing the map equation. It takes the call of igraph's function with
#' the same name, and every option of the `infomap` command as an argument. An option that is `NULL` has its default.
#'
#' @section Inputs:
#' * An **igraph graph** keeps its direction, unless `directed` is `FALSE`. Its vertices get the ids from 1 up. A
#'   logical attribute `type` gives the two sides of a bipartite graph.
#' * A **data frame** or a **matrix** is read as the command reads a table. It can hold links, layers,
#'   events, vectors, an adjacency matrix, or an incidence matrix of a bipartite network. The columns of links are
#'   found by their names, such as `from`, `to` and `weight`, and an error says what to give if that is not enough.
#'   Nodes can be numbers, strings or factors. Row names count as the first column if they are labels. Two or three
#'   columns without any labels are links, unless `input_format` is `"matrix"`.
#' * A **sparse matrix** of the package Matrix is an adjacency matrix if it is square, and otherwise an incidence
#'   matrix. It is made dense if its row names have to be matched with its column names.
#' * A **file** can be in any of the command's formats. Several files are the layers of one network.
#' * A **list of vectors** holds paths of nodes that were visited in turn. `markov_order` says how many nodes a state
#'   remembers.
#'
#' Links in a table or a matrix are undirected, unless `directed` is `TRUE`.
#'
#' @section Options:
#' An option that takes a list, such as `output`, takes a vector. `columns` can have the roles as names, as in
#' `c(source = "from", target = "to")`. `node_table` can be a data frame. `cluster_data` and `meta_data` can be vectors
#' of groups, which are named after the nodes. A vector without names follows the order of the vertices, or for other
#' inputs that of the ids, as `membership` does. `update` can be such a vector too, and both it and `cluster_data` can
#' be an earlier result. `time_window` and `max_gap` can be a [difftime].
#'
#' Without `seed`, the seed is drawn from R's random numbers, so [set.seed()] makes a run repeatable. With `seed`, the
#' result is that of the command.
#'
#' A run prints nothing, and keeps the command's summary for `print()`. For that summary, a small network is tested
#' against chance. `silent = TRUE` saves the time of that test.
#'
#' @param graph The network. The section Inputs lists what it can be.
#' @param e.weights The weights of a graph's edges, or the name of an attribute. `NULL` uses the attribute `weight` if
#'   there is one, and `NA` gives all edges the same weight.
#' @param v.weights The weights of a graph's vertices, given in the same way. They turn on `to_nodes`, so that the
#'   walker teleports to vertices in proportion to them. In an undirected graph it never teleports, so they get a
#'   warning.
#' @param nb.trials igraph's name for `num_trials`. The default is one trial.
#' @param modularity Whether to compute the modularity of the top modules of an igraph graph.
#' @param ... The older spellings and the tuning knobs of the C++ Infomap, such as `core_loop_limit`, by their full
#'   names. Any other argument is an error.
#' @param weight The name or the position of a table's column of weights, or `FALSE` to read it without weights.
#' @param args Flags of the command, as in `"--two-level -N 10"`. The other arguments override them.
#' @param out_dir The folder that options such as `clu = TRUE` write their files to. Without it, no map is written.
#' @return An [infomap_result].
#' @examples
#' links <- data.frame(
#'   from = c("alder", "birch", "cedar", "cedar", "elm", "fir", "gum"),
#'   to = c("birch", "cedar", "alder", "elm", "fir", "gum", "elm")
#' )
#' found <- cluster_infomap(links, num_trials = 10)
#' found
#' as.data.frame(found)
#'
#' # With memory, a node can be in several modules.
#' trips <- list(c("Oslo", "Paris", "Oslo", "Paris", "Oslo"), c("Rome", "Paris", "Rome", "Paris", "Rome"))
#' infomap_nodes(cluster_infomap(trips, markov_order = 2))
#'
#' if (requireNamespace("igraph", quietly = TRUE)) {
#'   karate <- igraph::make_graph("Zachary")
#'   found <- cluster_infomap(karate, validate = TRUE, bootstrap = 100)
#'   print(found$validation$verdict)
#'   print(found$cores)
#'   plot(found, karate)
#' }
#' @include options.R
#' @export
cluster_infomap <- function(graph, e.weights = NULL, v.weights = NULL, nb.trials = NULL, modularity = TRUE, ...,
                            weight = NULL, args = NULL, out_dir = NULL) {
  own_names <- c("e.weights", "v.weights", "nb.trials", "weight", "args", "out_dir")
  arguments <- c(mget(c(own_names, option_names)), list(...))
  wants_modularity <- as_switch(modularity, "modularity") && inherits(graph, "igraph")
  request <- new_request(inputs_of(graph), arguments)
  found <- run_request(request)
  if (wants_modularity) with_modularity(found, graph, request$layers[[1]]$weights) else found
}

# Arguments after the dots must be spelt in full, so R cannot take a misspelt option for another.
formals(cluster_infomap) <- c(formals(cluster_infomap), sapply(option_names, function(name) NULL, simplify = FALSE))

#' Find the modules of a multilayer network
#'
#' A node has a state in each layer where it has links, and its states can be in different modules.
#'
#' @param layers A data frame with the columns `layer`, `node_from` and `node_to` for links within layers, or with
#'   `layer_from`, `node_from`, `layer_to` and `node_to` for any links. It may also have a column `weight`. A matrix or
#'   a file can hold the same columns. Layers that have names are numbered in order of first appearance.
#'
#'   `layers` can also be a list with a graph, a frame, a matrix, a file or a list of paths for each layer. These layers
#'   are numbered from 1 and keep the names of the list, and `match_nodes` says how their nodes are matched.
#' @param ... Any named arguments of [cluster_infomap()] except `modularity`, such as `multilayer_relax_rate`.
#' @return An [infomap_result], whose rows have a `layer_id`, and a `layer` if the layers have names.
#' @examples
#' links <- data.frame(
#'   layer = rep(1:2, each = 3),
#'   node_from = c("i", "j", "k", "i", "l", "m"),
#'   node_to = c("j", "k", "i", "l", "m", "i")
#' )
#' as.data.frame(cluster_infomap_multilayer(links, multilayer_relax_rate = 0.15))
#' summary(cluster_infomap_multilayer(split(links[-1], links$layer)))
#' @export
cluster_infomap_multilayer <- function(layers, ...) {
  inputs <- if (is_plain_list(layers)) layers else inputs_of(layers)
  defaults <- if (is.data.frame(layers) || is.matrix(layers)) list(input_format = "multilayer")
  found <- run_request(new_request(inputs, list(...), defaults))
  if (is.null(found$nodes$layer_id)) warn("the network has no layers, so it was clustered as an ordinary one")
  found
}

# Several files are layers, as they are for the command.
inputs_of <- function(graph) {
  if (is.character(graph) && is.null(dim(graph)) && length(graph) > 1) as.list(graph) else list(graph)
}

run_request <- function(request) {
  new_result(await(.Call(wrap__start_run, request)), request$settings)
}

with_modularity <- function(found, graph, weights) {
  # Options such as node_limit can leave vertices out, and skip_missing or weight_threshold can allow any weight.
  if (found$vcount == igraph::vcount(graph) && isTRUE(all(weights >= 0))) {
    found$modularity <- igraph::modularity(graph, found$membership, weights = weights)
  }
  found
}
