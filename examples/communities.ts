// From a labelled edge list to ranks and spectral clusters. Usage: communities.ts [FILE [CLUSTERS]]
import { fileURLToPath } from "node:url";
import { connectedComponents, eigsh, laplacian, pageRank, readGraph, type SparseMatrix, vec } from "nonzeros";

const [file = fileURLToPath(new URL("topics.csv", import.meta.url)), clusters = "3"] = process.argv.slice(2);

/** The vertices of the largest component. Each other would take an eigenvector for itself. */
function largestComponent(graph: SparseMatrix): number[] {
  const { count, labels } = connectedComponents(graph);
  const sizes = new Float64Array(count);
  for (const label of labels) sizes[label]++;

  const largest = sizes.indexOf(vec.max(sizes));
  return [...labels.keys()].filter((vertex) => labels[vertex] === largest);
}

/** Ng, Jordan and Weiss, "On spectral clustering" (2001): a vertex becomes a point on a sphere, near its cluster. */
function embed(graph: SparseMatrix<"float64">, k: number): Float64Array[] {
  const { vectors } = eigsh(laplacian(graph, { normalized: true }), { k, which: "smallest" });
  return Array.from({ length: graph.shape[0] }, (_, vertex) => {
    const point = vectors.getRow(vertex);
    return vec.scale(point, 1 / vec.norm(point));
  });
}

/** Each point joins its nearest centre. Each centre is the point that is farthest from the earlier ones. */
function cluster(points: readonly Float64Array[], k: number): Int32Array {
  const clusterOf = new Int32Array(points.length);
  const distances = new Float64Array(points.length).fill(Infinity);
  for (let current = 0; current < k; current++) {
    const centre = points[distances.indexOf(vec.max(distances))];
    for (const [vertex, point] of points.entries()) {
      const distance = vec.norm(vec.sub(point, centre));
      if (distance < distances[vertex]) clusterOf[vertex] = current;
      distances[vertex] = Math.min(distance, distances[vertex]);
    }
  }
  return clusterOf;
}

const { matrix, labels } = readGraph(file, { directed: false, dtype: "float64" });
const { ranks } = pageRank(matrix);
const kept = largestComponent(matrix);
const k = Number(clusters);
const clusterOf = cluster(embed(matrix.slice(kept, kept), k), k);

for (let current = 0; current < k; current++) {
  const members = kept.filter((_, place) => clusterOf[place] === current).sort((a, b) => ranks[b] - ranks[a]);
  const leaders = members.slice(0, 6).map((vertex) => `${labels?.[vertex] ?? vertex} ${ranks[vertex].toFixed(4)}`);
  console.log(`${members.length} vertices: ${leaders.join(", ")}`);
}
