#' Find overlapping, nested modules in network flows
#'
#' Infomap finds the modules that give the shortest description of a random walk on a network. This package runs the
#' same code as the `infomap` command, so the same input, options and seed give the same map.
#'
#' * [cluster_infomap()] and [cluster_infomap_multilayer()] find a map, which is an [infomap_result].
#' * [infomap_nodes()] and [infomap_modules()] list its nodes and modules, and [write_infomap()] saves or draws it.
#' * [scan_infomap()] and [compare_infomap()] show how maps differ.
#'
#' @section Errors and warnings:
#' Every error has the class `infomap_error`. It also has the class `infomap_argument_error`, `infomap_input_error` or
#' `infomap_output_error` if an argument, the network or a file to be written is its cause. Warnings have the class
#' `infomap_warning`. A message about a table names a line, and counts the column names as line 1.
#'
#' @section Threads:
#' A run uses all cores, and Ctrl-C stops it. Inside [parallel::mclapply()], give `num_threads = 1`.
#'
#' @references D. Edler, L. Bohlin and M. Rosvall, "Mapping Higher-Order Network Flows in Memory and Multilayer
#'   Networks with Infomap", *Algorithms*, 2017. \doi{10.3390/a10040112}
#' @useDynLib infomaprs, .registration = TRUE
"_PACKAGE"
