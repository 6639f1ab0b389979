skip_if_not_installed("igraph")
graph <- igraph::graph_from_data_frame(named, directed = FALSE, vertices = c(rev(trees), "lonely"))

test_that("igraph's functions work on a result", {
  found <- cluster_infomap(graph, NA, NULL, 5, TRUE)
  expect_named(igraph::membership(found), igraph::V(graph)$name)
  expect_setequal(lapply(igraph::communities(found), sort), list(sort(trees[1:3]), sort(trees[4:6]), "lonely"))
  expect_equal(igraph::code_len(found), triangles_bits)
  expect_equal(igraph::modularity(found), 5 / 14)
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_silent(plot(found, graph))
  expect_refused(plot(found), "needs an igraph graph")
})

test_that("a graph without names gives a membership without names", {
  expect_null(names(igraph::membership(cluster_infomap(igraph::make_ring(5)))))
})

test_that("a graph's weights and direction count", {
  expect_equal(bits(graph), bits(named))
  expect_equal(bits(graph, e.weights = rep(2, 7)), triangles_bits)
  expect_equal(bits(graph, weight = FALSE), triangles_bits)
  directed <- igraph::graph_from_data_frame(named)
  expect_equal(bits(directed), bits(named, directed = TRUE))
  expect_equal(bits(directed, directed = FALSE), bits(named))
  expect_refused(cluster_infomap(graph, e.weights = 1:3), "must be 7 numbers")
  expect_refused(cluster_infomap(graph, e.weights = "cost"), "no attribute")
  expect_refused(cluster_infomap(named, e.weights = 1:7), "only with an igraph graph")
})

test_that("the walker teleports to heavy vertices", {
  ring <- igraph::make_ring(5, directed = TRUE)
  rows <- cluster_infomap(ring, v.weights = c(1, 1, 50, 1, 1), recorded_teleportation = TRUE)$nodes
  expect_identical(rows$node_id[which.max(rows$flow)], 3L)
  expect_warning(cluster_infomap(graph, v.weights = 1:7), "no effect", class = "infomap_warning")
})

test_that("the map of a frame is put in the order of a graph", {
  found <- cluster_infomap(named)
  connected <- igraph::delete_vertices(graph, "lonely")
  expect_identical(igraph::membership(as_communities(found, connected))[trees], igraph::membership(found)[trees])
  expect_named(igraph::membership(as_communities(found, connected)), rev(trees))
  expect_refused(as_communities(found, graph), "\"lonely\" is not in the map")
})

test_that("graphs as layers are matched by name", {
  layers <- list(igraph::graph_from_data_frame(named[1:3, ]), igraph::graph_from_data_frame(named[4:7, ]))
  expect_setequal(with(cluster_infomap_multilayer(layers)$nodes, layer_id[name == "cedar"]), 1:2)
})
