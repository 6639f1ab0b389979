old <- data.frame(from = c("@a", "b", "c", "x", "y", "z", "c"), to = c("b", "c", "@a", "y", "z", "x", "x"))
new <- old[c(7, 1, 5, 2, 3, 4, 6), ]
teams <- data.frame(name = c("z", "@a", "b", "c", "x", "y"), group = c("e", "w", "w", "w", "e", "e"))

test_that("maps and groups are matched by name", {
  found <- cluster_infomap(old, seed = 1)
  expect_setequal(infomap_nodes(found)$name, teams$name)
  for (start in list(write_infomap(found, tempfile(fileext = ".clu")), stats::setNames(teams$group, teams$name))) {
    expect_equal(cluster_infomap(new, cluster_data = start, no_infomap = TRUE)$codelength, found$codelength)
  }
  expect_equal(compare_infomap(found, cluster_infomap(new, seed = 1), teams)$ami, c(1, 1, 1))
  expect_lt(compare_infomap(found, cluster_infomap(new, seed = 1), match_nodes = "id")$ami, 1)
})

test_that("a vector without names follows the order of the vertices", {
  skip_if_not_installed("igraph")
  links <- data.frame(from = c(10, 20, 30, 30, 40, 50, 60), to = c(20, 30, 10, 40, 50, 60, 40))
  graph <- igraph::graph_from_data_frame(links / 10, FALSE, data.frame(name = c(1, 4, 2, 5, 3, 6)))
  for (input in list(graph, links, old)) {
    found <- cluster_infomap(input, seed = 1)
    scored <- cluster_infomap(input, cluster_data = found$membership, no_infomap = TRUE)
    expect_equal(scored$codelength, found$codelength)
  }
  by_name <- c("1" = 1, "2" = 1, "3" = 1, "4" = 2, "5" = 2, "6" = 2)
  expect_equal(cluster_infomap(graph, cluster_data = by_name, no_infomap = TRUE)$codelength, found$codelength)
})

test_that("each level is counted and scored", {
  found <- cluster_infomap(old, node_table = teams, known_groups = "group", seed = 1)
  expect_equal(c(found$modules_by_level, found$nodes_without_links), c(2, 0))
  expect_equal(found$known_groups, data.frame(level = 1, modules = 2, ami = 1))
})

test_that("layers and sides keep their names", {
  expect_setequal(cluster_infomap_multilayer(list(rail = old, air = new))$nodes$layer, c("rail", "air"))
  expect_setequal(cluster_infomap_multilayer(cbind(old, layer = "rail"))$nodes$layer, "rail")
  skip_if_not_installed("igraph")
  graph <- igraph::make_bipartite_graph(c(FALSE, TRUE, FALSE, TRUE), c(1, 2, 2, 3, 3, 4))
  nodes <- infomap_nodes(cluster_infomap(graph, seed = 1))
  expect_equal(nodes$side[order(nodes$node_id)], c("FALSE", "TRUE", "FALSE", "TRUE"))
})

test_that("a place that only starts paths is listed", {
  found <- cluster_infomap(list(c("gate", "a", "b", "a", "b"), c("far", "away")), markov_order = 2)
  expect_identical(stats::setNames(found$membership, found$names), c(gate = 1, a = 1, b = 1, far = 2, away = 3))
  expect_identical(found$nodes$name[is.na(found$nodes$state_id)], c("gate", "far", "away"))
  expect_equal(found$nodes_without_states, 3)
})
