"""igraph's side of the benchmark. Making its graph is not timed."""

import igraph
import numpy as np
from scipy_peer import finite_distances, serve


def on_graph(run, check):
    def prepare(given):
        if not hasattr(given, "graph"):
            edges = given.A.tocoo()
            given.graph = igraph.Graph(n=edges.shape[0], edges=np.column_stack(edges.coords), directed=True)
            given.weights = abs(edges.data).tolist()
        return lambda: run(given.graph, given.weights), check

    return prepare


serve(
    {
        "strong-components": on_graph(lambda graph, _: graph.connected_components("strong"), lambda parts: [len(parts)]),
        "dijkstra": on_graph(lambda graph, weights: graph.distances(0, weights=weights)[0], finite_distances),
        "page-rank": on_graph(lambda graph, weights: graph.pagerank(weights=weights), np.real),
        "page-rank-unweighted": on_graph(lambda graph, _: graph.pagerank(), np.real),
    }
)
