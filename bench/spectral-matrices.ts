// Matrices for multigrid, the eigensolvers and the exponential.
import { diags, eye, kronsum, vec } from "nonzeros";
import { elasticSolid } from "../examples/elastic-solid.js";
import { assemble, links, normalDraws, undirected } from "./hard-matrices.js";
import { diffusion, type Matrix, meshEdges, randomVector, scaled, seededRandom } from "./matrices.js";

function grid(side: number, dimensions: number): Matrix {
  const line = diags([-1, 2, -1], [-1, 0, 1], { shape: [side, side] });
  return Array<Matrix>(dimensions)
    .fill(line)
    .reduce((A, B) => kronsum(A, B));
}

/** A cube that is clamped at its bottom face. The peers work out its nodes' places from its size. */
function elasticCube(side: number): Matrix {
  const free = { start: 3 * side * side };
  return elasticSolid([side, side, side + 1], 1, 0.3).K.slice(free, free);
}

const laplacianOf = (W: Matrix): Matrix => W.neg().withDiagonal(W.sum(1));

function normalizedLaplacian(W: Matrix): Matrix {
  const scale = W.sum(1).map((degree) => (degree > 0 ? degree ** -0.5 : 0));
  return eye(W.shape[0])
    .sub(W.scaleRows(scale).scaleCols(scale))
    .withSymmetry("symmetric", { from: "lower" })
    .withSymmetry("general");
}

/** Each of n normal points in ten dimensions is joined to its eight nearest. */
function nearestNeighbours(n: number): Matrix {
  const points = new Float64Array(10 * n).map(normalDraws(seededRandom(21)));
  const graph = assemble(n, n, (stamp) => {
    for (let i = 0; i < n; i++) {
      const nearest: { j: number; square: number }[] = [];
      for (let j = 0; j < n; j++) {
        let square = 0;
        for (let axis = 0; axis < 10; axis++) square += (points[10 * i + axis] - points[10 * j + axis]) ** 2;
        if (j === i || square >= (nearest[7]?.square ?? Infinity)) continue;
        nearest[Math.min(nearest.length, 7)] = { j, square };
        nearest.sort((a, b) => a.square - b.square);
      }
      for (const { j } of nearest) stamp(i, j, 1);
    }
  });
  return undirected(graph);
}

/** Texts of `words` words each, drawn by Zipf's law. */
function tfIdf(texts: number, terms: number, words: number): Matrix {
  const random = seededRandom(22);
  const counts = assemble(texts, terms, (stamp) => {
    for (let k = 0; k < texts * words; k++) stamp(Math.floor(k / words), Math.floor(terms ** random()) - 1, 1);
  });
  const rarity = counts.countNonzero(0).map((count) => Math.log((1 + texts) / (1 + count)) + 1);
  return counts
    .map((count) => 1 + Math.log(count))
    .scaleCols(rarity)
    .normalize();
}

function anderson(side: number): Matrix {
  return grid(side, 3).withDiagonal(vec.scale(randomVector(side ** 3, 23), 2));
}

/** The transposed transition matrix of a walk on a directed graph. */
const walk = (n: number): Matrix =>
  links(n, 4)
    .add(eye(n, { k: 1 }))
    .normalize({ norm: 1 })
    .T.toCSR();

/** Each has about `size` times its usual entries. */
export const SPECTRAL_MATRICES: Readonly<Record<string, (size: number) => Matrix>> = {
  poisson3d: (size) => grid(scaled(100, size, 3), 3),
  poisson2d: (size) => grid(scaled(1000, size, 2), 2),
  largeMesh: (size) => diffusion(meshEdges(scaled(200_000, size))),
  elastic20: (size) => elasticCube(scaled(20, size, 3)),
  elastic: (size) => elasticCube(scaled(40, size, 3)),
  normalizedLaplacian: (size) => normalizedLaplacian(undirected(links(scaled(20_000, size), 4))),
  knnLaplacian: (size) => laplacianOf(nearestNeighbours(scaled(10_000, size))),
  anderson: (size) => anderson(scaled(30, size, 3)),
  wideTexts: (size) => tfIdf(scaled(2000, size), 100_000, 100),
  tallTexts: (size) => tfIdf(scaled(100_000, size), 1000, 10),
  squareTexts: (size) => tfIdf(scaled(3000, size), 1500, 60),
  walk: (size) => walk(scaled(50_000, size)),
  heat: (size) => grid(scaled(300, size, 2), 2).scale(-10),
};
