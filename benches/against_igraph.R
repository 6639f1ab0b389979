# Compares the R package with igraph's cluster_infomap(), for time and codelength.
#
# usage: Rscript benches/against_igraph.R [-d] NETWORK...
#
# The networks are files that the infomap command reads, and -d makes their links directed.

arguments <- commandArgs(trailingOnly = TRUE)
is_directed <- "-d" %in% arguments

graph_of <- function(file) {
  network <- infomaprs::cluster_infomap(file, directed = is_directed, no_infomap = TRUE, silent = TRUE)
  igraph::read_graph(infomaprs::write_infomap(network, tempfile(fileext = ".graphml")), "graphml")
}

# igraph's own codelength is that of another flow, because its walker teleports even in an undirected graph.
bits_of_partition <- function(graph, membership) {
  infomaprs::cluster_infomap(graph, cluster_data = as.vector(membership), no_infomap = TRUE, silent = TRUE)$codelength
}

for (file in setdiff(arguments, "-d")) {
  graph <- igraph::delete_vertex_attr(graph_of(file), "name")
  ours <- function(...) infomaprs::cluster_infomap(graph, num_threads = 1, ...)
  calls <- list(
    "igraph, 10 trials (its default)" = function() igraph::cluster_infomap(graph),
    "igraph, 1 trial" = function() igraph::cluster_infomap(graph, nb.trials = 1),
    "ours, by default" = function() ours(),
    "ours, silent" = function() ours(silent = TRUE),
    "ours, silent, two levels" = function() ours(silent = TRUE, two_level = TRUE)
  )
  for (name in names(calls)) {
    set.seed(1)
    seconds <- system.time(found <- calls[[name]]())[["elapsed"]]
    bits <- if (inherits(found, "infomap_result")) found$codelength else bits_of_partition(graph, found$membership)
    cat(sprintf("%-16s %-32s %8.2f s %9.5f bits\n", basename(file), name, seconds, bits))
  }
}
