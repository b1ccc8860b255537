"""Prints scipy.sparse.csgraph's answers, as JSON, for each .npz file named."""

import json
import sys

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph


def finite(distances):
    return np.where(np.isfinite(distances), distances, -1).ravel().tolist()


def answers(A):
    square = A + 50 * sp.eye_array(A.shape[0])
    rows, cols = csgraph.min_weight_full_bipartite_matching(square)
    return {
        "weak": csgraph.connected_components(A)[1].tolist(),
        "strong": csgraph.connected_components(A, connection="strong")[0],
        "breadthFirst": csgraph.breadth_first_order(A, 0)[0].tolist(),
        "depthFirst": csgraph.depth_first_order(A, 0)[0].tolist(),
        "nearest": finite(csgraph.dijkstra(A, directed=False, indices=[0, 5], min_only=True, limit=30)),
        "signed": finite(csgraph.johnson(-sp.triu(A, 1, format="csr"), indices=[0, 1])),
        "tree": csgraph.minimum_spanning_tree(A).sum(),
        "flow": int(csgraph.maximum_flow(A.astype(np.int32), 0, 1).flow_value),
        "rank": int(csgraph.structural_rank(A)),
        "assignment": square[rows, cols].sum(),
        "laplacian": (csgraph.laplacian(A, normed=True, use_out_degree=True) @ np.ones(A.shape[0])).tolist(),
    }


print(json.dumps([answers(sp.csr_array(sp.load_npz(path))) for path in sys.argv[1:]]))
