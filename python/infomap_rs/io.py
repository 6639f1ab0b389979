"""Exports maps to the graphs of networkx and igraph, and through those to files."""

from ._exports import annotate_igraph, annotate_networkx, to_igraph, to_networkx, write_gexf, write_graphml

annotate_igraph_graph = annotate_igraph
annotate_networkx_graph = annotate_networkx

__all__ = [
    "annotate_igraph",
    "annotate_igraph_graph",
    "annotate_networkx",
    "annotate_networkx_graph",
    "to_igraph",
    "to_networkx",
    "write_gexf",
    "write_graphml",
]
