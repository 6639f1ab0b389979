# Describes a network for src/rust/src/source.rs. The library's readers alone decide what rows and columns mean.

source_of <- function(input, weights) {
  if (inherits(input, "igraph")) return(graph_source(input, weights))
  for (name in c("e.weights", "v.weights")) {
    if (!is.null(weights[[name]])) fail(name, " works only with an igraph graph; for a table, give weight")
  }
  if (is.data.frame(input)) {
    frame_source(input, "the frame")
  } else if (inherits(input, "sparseMatrix")) {
    sparse_source(input)
  } else if (inherits(input, "Matrix") || is.matrix(input)) {
    matrix_source(as.matrix(input))
  } else if (is_string(input)) {
    list(kind = "file", path = as_path(input, "the file's path"))
  } else if (is_plain_list(input)) {
    paths_source(input)
  } else {
    fail("cannot read a network from an object of the class ", class(input)[1], "; ?cluster_infomap lists the inputs")
  }
}

is_plain_list <- function(value) {
  is.list(value) && !inherits(value, c("igraph", "data.frame"))
}

graph_source <- function(graph, weights) {
  need_package("igraph", "to read a graph")
  ends <- igraph::as_edgelist(graph, names = FALSE)
  count <- igraph::vcount(graph)
  types <- igraph::vertex_attr(graph, "type")
  list(
    kind = "graph",
    is_directed = igraph::is_directed(graph),
    from = as.double(ends[, 1]),
    to = as.double(ends[, 2]),
    weights = link_weights(graph, weights) %||% rep(1, nrow(ends)),
    node_weights = chosen_weights(weights$v.weights, igraph::vertex_attr(graph), count, "v.weights") %||% double(),
    types = as_labels(if (is.logical(types)) types, "the graph"),
    names = as_labels(igraph::vertex_attr(graph, "name") %||% character(count), "the graph")
  )
}

link_weights <- function(graph, weights) {
  if (!is.null(weights$e.weights) && !is.null(weights$weight)) fail("give either e.weights or weight, but not both")
  what <- if (is.null(weights$weight)) "e.weights" else "weight"
  chosen_weights(weights[[what]], igraph::edge_attr(graph), igraph::ecount(graph), what)
}

# As in igraph, NULL means the attribute "weight" if there is one, and NA means no weights.
chosen_weights <- function(given, attributes, count, what) {
  if (is_string(given)) {
    given <- attributes[[given]] %||% fail("the graph has no attribute \"", given, "\" for ", what)
  }
  given <- given %||% attributes[["weight"]]
  if (is.null(given) || isFALSE(given) || identical(given, NA)) return(NULL)
  if (!is.numeric(given) || length(given) != count) fail(what, " must be ", count, " numbers")
  as.double(given)
}

# Row names count as a column if they are labels, and not the numbers that R gives to rows.
frame_source <- function(frame, name) {
  labels <- attr(frame, "row.names")
  columns <- c(if (is.character(labels)) list(labels), as.list(frame))
  parts <- unlist(unname(Map(split_column, columns, names(columns))), recursive = FALSE)
  table_source(name, names(parts), parts)
}

# A column of a frame can itself be a matrix, such as an embedding.
split_column <- function(column, name) {
  if (length(dim(column)) < 2) return(stats::setNames(list(column), name))
  parts <- as.list(as.data.frame(column))
  stats::setNames(parts, paste(name, seq_along(parts), sep = "_"))
}

matrix_source <- function(matrix) {
  labels <- rownames(matrix)
  columns <- c(if (!is.null(labels)) list(labels), lapply(seq_len(ncol(matrix)), function(column) matrix[, column]))
  header <- if (!is.null(colnames(matrix))) c(if (!is.null(labels)) "", colnames(matrix))
  table_source("the input", header, columns)
}

table_source <- function(name, header, columns) {
  list(kind = "table", name = name, header = as_labels(header, name), columns = lapply(columns, cells, name))
}

# Converts a column to one of the types that the Rust code reads.
cells <- function(values, what) {
  if (inherits(values, c("Date", "POSIXt"))) {
    .POSIXct(as.double(as.POSIXct(values)))
  } else if (inherits(values, "difftime")) {
    .difftime(as.double(values, units = "secs"), "secs")
  } else if (inherits(values, "integer64") || is.logical(values)) {
    values
  } else if (is.numeric(values)) {
    as.double(values)
  } else {
    as_text(values, what)
  }
}

sparse_source <- function(matrix) {
  need_package("Matrix", "to read a sparse matrix")
  if (needs_matching(matrix)) return(matrix_source(as.matrix(matrix)))
  entries <- methods::as(methods::as(methods::as(matrix, "dMatrix"), "generalMatrix"), "TsparseMatrix")
  labels <- if (nrow(matrix) == ncol(matrix)) {
    rownames(matrix) %||% colnames(matrix)
  } else {
    c(rownames(matrix) %||% character(nrow(matrix)), colnames(matrix))
  }
  list(
    kind = "sparse", row_count = nrow(matrix), column_count = ncol(matrix),
    from = entries@i + 1, to = entries@j + 1, weights = entries@x, names = as_labels(labels, "the matrix")
  )
}

# Only the reader of dense matrices can match rows with columns by their labels.
needs_matching <- function(matrix) {
  rows <- rownames(matrix)
  columns <- colnames(matrix)
  if (is.null(rows) || is.null(columns) || identical(rows, columns)) return(FALSE)
  length(rows) == length(columns) || any(tolower(rows) %in% tolower(columns))
}

paths_source <- function(paths) {
  if (!all(vapply(paths, function(path) is.atomic(path) && length(dim(path)) < 2, TRUE))) {
    fail("each path in a list must be a vector of nodes; give a list of layers to cluster_infomap_multilayer()")
  }
  list(kind = "paths", paths = lapply(paths, cells, "the list of paths"))
}
