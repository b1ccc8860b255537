// A plate as a grid of cells, and the brush that paints on it.
export const CELL = { metal: 0, hot: 1, cold: 2, wall: 3 } as const;

/** The temperatures at which the spots are held, in °C. */
export const HOT = 100;
export const COLD = 0;

export type Material = keyof typeof CELL;

/** Measured in cells, from the plate's top left corner. */
export type Point = readonly [x: number, y: number];

export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** Values of `CELL`, row by row. */
  readonly cells: Uint8Array;
}

export interface Brush {
  readonly material: Material;
  readonly radius: number;
}

export function blankDrawing(width: number, height: number): Drawing {
  return { width, height, cells: new Uint8Array(width * height).fill(CELL.metal) };
}

function distanceToSegment([x, y]: Point, [fromX, fromY]: Point, [toX, toY]: Point): number {
  const [dx, dy] = [toX - fromX, toY - fromY];
  // The nearest point is from + t·(to − from), where t is the projection, clamped to the segment.
  const projection = ((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1);
  const t = Math.min(Math.max(projection, 0), 1);
  return Math.hypot(x - fromX - t * dx, y - fromY - t * dy);
}

/** Paints the whole segment, so that a quick drag leaves no gap in a wall. Its ends may lie off the plate. */
export function paint({ width, height, cells }: Drawing, { material, radius }: Brush, from: Point, to = from): void {
  const left = Math.max(Math.floor(Math.min(from[0], to[0]) - radius), 0);
  const right = Math.min(Math.max(from[0], to[0]) + radius, width);
  const top = Math.max(Math.floor(Math.min(from[1], to[1]) - radius), 0);
  const bottom = Math.min(Math.max(from[1], to[1]) + radius, height);

  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      if (distanceToSegment([x + 0.5, y + 0.5], from, to) <= radius) cells[y * width + x] = CELL[material];
    }
  }
}
