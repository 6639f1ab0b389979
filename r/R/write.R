#' Write a map, or the picture of a scan or a comparison
#'
#' The file is the one that the `infomap` command would write. An existing file is replaced only once the new one is
#' complete, and only if Infomap wrote it and the run did not read it.
#'
#' @param x An [infomap_result], or the result of [scan_infomap()] or [compare_infomap()], whose only format is HTML.
#' @param file The path to write to.
#' @param format One of `"tree"`, `"ftree"`, `"clu"`, `"newick"`, `"json"`, `"csv"`, `"modules"`, `"nodes"`,
#'   `"layers"`, `"roles"`, `"html"`, `"graphml"`, `"network"`, `"states"` and `"flow"`. A bootstrap adds `"stree"` and
#'   `"support"`, an update `"changes"`, and a consensus `"scan-nodes"`.
#'   By default the file's extension names it, where `.nwk` is `"newick"` and `.net` is `"network"`. The
#'   format `"html"` is a self-contained page that draws the map.
#' @param states Whether to list states instead of physical nodes. After `overlapping = TRUE`, this lists the partition.
#' @param level The level of the modules in a `.clu` file. Levels count from 1 at the top, and -1 is the bottom.
#' @return The path, invisibly.
#' @examples
#' found <- cluster_infomap(data.frame(from = c(1, 2, 3, 3, 4, 5, 6), to = c(2, 3, 1, 4, 5, 6, 4)))
#' writeLines(readLines(write_infomap(found, tempfile(fileext = ".tree"))))
#' page <- write_infomap(found, tempfile(fileext = ".html"))
#' if (interactive()) browseURL(page)
#' @export
write_infomap <- function(x, file, format = NULL, states = FALSE, level = 1) {
  path <- as_path(file, "file")
  extension <- tolower(tools::file_ext(path))
  format <- as_string(format %||% switch(extension, nwk = "newick", net = "network", extension), "format")
  page <- attr(x, "infomap_page")
  if (is.null(page)) {
    write_map(x, format, path, as_switch(states, "states"), as_level(level))
  } else if (format == "html") {
    await(.Call(wrap__start_saving_page, page$html, path, page$inputs))
  } else {
    fail("a scan or a comparison can only be written as HTML; write.csv() writes its rows")
  }
  invisible(file)
}

# Writes the map to the file at `path`, or returns its text if there is no path.
write_map <- function(x, format, path = NULL, states = FALSE, level = 1L) {
  check_result(x)
  await(.Call(wrap__start_writing, x$stored_map, format, path, states, level))
}

#' List the nodes or the modules of a map
#'
#' These are the tables that the command writes as `_nodes.csv` and `_modules.csv`. They include the attributes from
#' `node_table` or from a graph file.
#'
#' @param x An [infomap_result].
#' @return A data frame. That of `infomap_nodes()` has a row for each physical node in each module that holds it, with
#'   its top `module`, and `module_2` and so on below that. That of `infomap_modules()` has a row for each module on
#'   each level, with its `path`, a `name` from its largest nodes, its number of `nodes`, and its flows.
#' @examples
#' links <- data.frame(from = c(1, 2, 3, 3, 4, 5, 6), to = c(2, 3, 1, 4, 5, 6, 4))
#' sites <- data.frame(id = 1:6, habitat = rep(c("wet", "dry"), each = 3))
#' found <- cluster_infomap(links, node_table = sites)
#' infomap_nodes(found)
#' infomap_modules(found)
#' @export
infomap_nodes <- function(x) {
  table_of_map(x, "nodes")
}

#' @rdname infomap_nodes
#' @export
infomap_modules <- function(x) {
  table_of_map(x, "modules")
}

#' Find the hubs and the bridges of a map
#'
#' @param x An [infomap_result].
#' @param level The level of the modules. Levels count from 1 at the top, and -1 is the bottom.
#' @return A data frame with a row for each physical node in each bottom module that holds it. `centrality` is the
#'   number of bits that the rest of that module would save without the node. `participation` is 0 if all the node's
#'   links lead into one module, and nears 1 if they are spread over many. `within_module_z` is the standard score of
#'   the weight of its links within its `module`, among the nodes of that.
#' @examples
#' infomap_roles(cluster_infomap(data.frame(from = c(1, 2, 3, 3, 4, 5, 6), to = c(2, 3, 1, 4, 5, 6, 4))))
#' @export
infomap_roles <- function(x, level = 1) {
  table_of_map(x, "roles", as_level(level))
}

table_of_map <- function(x, format, level = 1L) {
  text <- write_map(x, format, level = level)
  table <- utils::read.csv(text = text, colClasses = "character", na.strings = "", check.names = FALSE)
  # A quote stands before any text that a spreadsheet would take for a formula.
  unguarded <- function(texts) sub("^'(?='*([\\t\\r]|\\s*[=+@-]))", "", texts, perl = TRUE)
  table[] <- lapply(table, unguarded)
  names(table) <- unguarded(names(table))
  # Left to itself, R would turn a code such as 01004 into a number, and the text F into a logical.
  has_numbers <- vapply(table, function(texts) all(is.na(texts) | grepl("^-?(0|[1-9][0-9]*)([.e]|$)", texts)), TRUE)
  converted <- has_numbers & !names(table) %in% c("name", "path", "side")
  table[converted] <- lapply(table[converted], utils::type.convert, as.is = TRUE, numerals = "no.loss")
  table
}
