// The tetrahedral mesh of scattered points, by Bowyer, "Computing Dirichlet tessellations" (1981), and Watson,
// "Computing the n-dimensional Delaunay tessellation" (1981). Random points need no exact arithmetic.

export type Point = readonly [number, number, number];

interface Cell {
  readonly corners: readonly number[];
  /** Across the face opposite each corner. */
  readonly neighbours: (Cell | undefined)[];
  /** Of the sphere through the corners. */
  readonly centre: Point;
  readonly squaredRadius: number;
  isRemoved: boolean;
}

// biome-ignore format: a point a line would say no more
const ENCLOSING: readonly Point[] = [[-4, -4, -4], [16, -4, -4], [-4, 16, -4], [-4, -4, 16]];

const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function cross(a: Point, b: Point): Point {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

function cellOf(points: readonly Point[], corners: readonly number[]): Cell {
  const origin = points[corners[0]];
  const a = minus(points[corners[1]], origin);
  const b = minus(points[corners[2]], origin);
  const c = minus(points[corners[3]], origin);
  const lengths: Point = [dot(a, a), dot(b, b), dot(c, c)];
  const x: Point = [a[0], b[0], c[0]];
  const y: Point = [a[1], b[1], c[1]];
  const z: Point = [a[2], b[2], c[2]];
  // Cramer's rule, for 2·edge·(centre − origin) = |edge|² on the three edges.
  const scale = -0.5 / dot(x, cross(y, z));
  const back: Point = [
    scale * dot(lengths, cross(y, z)),
    scale * dot(lengths, cross(z, x)),
    scale * dot(lengths, cross(x, y)),
  ];
  const neighbours = [undefined, undefined, undefined, undefined];
  return { corners, neighbours, centre: minus(origin, back), squaredRadius: dot(back, back), isRemoved: false };
}

/** Negative within the cell's sphere. It falls across any face that the point lies beyond. */
function power(cell: Cell | undefined, point: Point): number {
  if (!cell) return Infinity;
  const offset = minus(point, cell.centre);
  return dot(offset, offset) - cell.squaredRadius;
}

/** Replaces the cells whose spheres hold the point by a fan of cells around it, and gives one of those. */
function insert(points: readonly Point[], added: number, start: Cell): Cell {
  const point = points[added];
  let found = start;
  while (power(found, point) >= 0)
    found = found.neighbours.reduce((a, b) => (power(a, point) < power(b, point) ? a : b)) as Cell;
  found.isRemoved = true;
  const hollow = [found];
  const unpaired = new Map<number, [Cell, number]>();
  let cell = found;
  for (const removed of hollow) {
    for (const [face, outer] of removed.neighbours.entries()) {
      if (outer && !outer.isRemoved && power(outer, point) < 0) {
        outer.isRemoved = true;
        hollow.push(outer);
      }
      if (outer?.isRemoved) continue;
      const base = removed.corners.filter((_, k) => k !== face).sort((a, b) => a - b);
      cell = cellOf(points, [...base, added]);
      cell.neighbours[3] = outer;
      if (outer) outer.neighbours[outer.neighbours.indexOf(removed)] = cell;
      for (let k = 0; k < 3; k++) {
        const edge = base[k === 0 ? 1 : 0] * points.length + base[k === 2 ? 1 : 2];
        const [twin, side] = unpaired.get(edge) ?? [undefined, 0];
        cell.neighbours[k] = twin;
        if (twin) twin.neighbours[side] = cell;
        else unpaired.set(edge, [cell, k]);
      }
    }
  }
  return cell;
}

/** The corners of each tetrahedron, for points in the unit cube. It is quick if each point is near the last. */
export function tetrahedra(given: readonly Point[]): (readonly number[])[] {
  const points = [...given, ...ENCLOSING];
  let last = cellOf(
    points,
    ENCLOSING.map((_, k) => given.length + k),
  );
  for (let added = 0; added < given.length; added++) last = insert(points, added, last);
  const cells = new Set([last]);
  for (const { neighbours } of cells) for (const cell of neighbours) if (cell) cells.add(cell);
  return Array.from(cells, ({ corners }) => corners).filter((corners) => corners.every((k) => k < given.length));
}
