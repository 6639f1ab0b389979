# Collects the layers and the options of a run for src/rust/src/request.rs. The library parses and checks the options.

# `arguments` are those of cluster_infomap(), by name. `defaults` are options that any of them overrides.
new_request <- function(inputs, arguments, defaults = list()) {
  arguments <- given_arguments(arguments)
  weights <- arguments[intersect(c("e.weights", "v.weights", "weight"), names(arguments))]
  layers <- lapply(inputs, source_of, weights)
  options <- arguments[setdiff(names(arguments), c(names(weights), "args"))]
  if (!is.null(weights$weight) && !all(vapply(inputs, inherits, TRUE, "igraph"))) {
    options$columns <- columns_with_weight(options[["columns"]], weights$weight)
  }
  node_table <- if (is.data.frame(options[["node_table"]])) frame_source(options$node_table, "the node table")
  if (!is.null(node_table)) options$node_table <- NULL
  # The flags come after the defaults and before the arguments, because later settings override earlier ones.
  settings <- c(
    defaults, implied_options(layers, options), list(args = words_of(arguments[["args"]])),
    Map(option_value, options, names(options))
  )
  layer_names <- as_labels(if (length(inputs) > 1) names(inputs), "the layers")
  list(layers = layers, layer_names = layer_names, node_table = node_table, settings = settings)
}

given_arguments <- function(arguments) {
  arguments <- Filter(Negate(is.null), arguments)
  if (length(arguments) > 0 && !all(nzchar(names(arguments) %||% ""))) fail("every option must be given by its name")
  names(arguments)[names(arguments) == "nb.trials"] <- "num_trials"
  repeated <- names(arguments)[duplicated(names(arguments))]
  if (length(repeated) > 0) fail(repeated[1], " is given twice")
  arguments
}

implied_options <- function(layers, options) {
  any_layer <- function(holds) any(vapply(layers, holds, TRUE))
  has_node_weights <- any_layer(function(layer) length(layer$node_weights) > 0)
  c(
    if (is.null(options[["seed"]])) list(seed = sample.int(.Machine$integer.max, 1)),
    if (any_layer(function(layer) layer$kind == "paths")) list(input_format = "paths"),
    if (has_node_weights && !isTRUE(options$use_node_weights_as_flow)) list(to_nodes = TRUE),
    if (isFALSE(options[["directed"]])) list(flow_model = "undirected")
  )
}

columns_with_weight <- function(columns, weight) {
  if (!is.null(columns)) fail("give the column of weights either as weight or among columns, but not both")
  if (isFALSE(weight)) return("weight=")
  if (length(weight) != 1 || is.logical(weight)) fail("weight must be a column's name, its position, or FALSE")
  c(weight = weight)
}

words_of <- function(args) {
  if (!is.null(args) && (!is.character(args) || anyNA(args))) fail("args must be a string of flags")
  tryCatch(
    scan(text = as_text(args %||% "", "args"), what = "", na.strings = character(), quiet = TRUE),
    warning = function(problem) fail("args has a quote that is never closed")
  )
}

# Converts the value of an option to the one logical, number or string that the library takes.
option_value <- function(value, name) {
  if (name == "out_dir") return(as_path(value, name))
  if (name %in% c("cluster_data", "update", "meta_data") && !is_string(value)) return(as_groups(value, name))
  if (!is.atomic(value) || length(value) == 0 || anyNA(value)) fail(name, " must be a value, or a vector without NA")
  as_scalar(value, name)
}

as_scalar <- function(value, name) {
  if (inherits(value, "difftime")) value <- paste0(plain_text(cells(value)), "s")
  if (name == "columns" && !is.null(names(value))) value <- paste0(names(value), "=", plain_text(value))
  if (length(value) == 1 && (is.logical(value) || is.numeric(value))) return(as.vector(value))
  path.expand(as_text(paste(plain_text(value), collapse = ","), name))
}

# A vector without names is in the order of the nodes.
as_groups <- function(groups, name) {
  if (inherits(groups, "infomap_result")) return(groups$stored_map$bytes)
  if (!is.atomic(groups) || all(is.na(groups))) fail(name, " must be a file, or a vector with a group for each node")
  list(names = as_labels(names(groups), name), groups = as_labels(unname(groups), name))
}
