// Colours a solved plate in bands of temperature, whose borders are the isotherms.
import { CELL, COLD, type Drawing, HOT } from "./drawing.js";

type Colour = readonly [red: number, green: number, blue: number];

const PIXELS_PER_CELL = 6;
const BANDS = 25;

/** From cold to hot. The legend in style.css has the same colours. */
const SCALE: readonly Colour[] = [
  [37, 84, 184],
  [112, 184, 226],
  [252, 246, 214],
  [250, 160, 76],
  [208, 48, 42],
];

/** The four bytes of an opaque pixel, as one number in this machine's byte order. */
const pixelOf = (colour: readonly number[]): number => new Uint32Array(Uint8Array.of(...colour, 255).buffer)[0];

const BAND_PIXELS = Uint32Array.from({ length: BANDS }, (_, band) => {
  const position = ((band + 0.5) / BANDS) * (SCALE.length - 1);
  const below = Math.floor(position);
  return pixelOf(SCALE[below].map((value, k) => value + (position - below) * (SCALE[below + 1][k] - value)));
});
const HOT_PIXEL = pixelOf([143, 17, 27]);
const COLD_PIXEL = pixelOf([23, 42, 122]);
const WALL_PIXEL = pixelOf([30, 41, 59]);
const UNREACHED_PIXEL = pixelOf([163, 163, 163]);

/** Interpolates a value for each cell bilinearly, a row of pixels at a time. Each call overwrites the last row. */
function rowSampler({ width, height }: Drawing, valueAt: (cell: number) => number): (y: number) => Float32Array {
  const values = new Float32Array(width * height).map((_, i) => valueAt(i));
  const row = new Float32Array(width * PIXELS_PER_CELL);
  const inCells = (pixel: number, cells: number): number =>
    Math.min(Math.max((pixel + 0.5) / PIXELS_PER_CELL - 0.5, 0), cells - 1);

  return (y: number): Float32Array => {
    const position = inCells(y, height);
    const above = Math.floor(position) * width;
    const below = Math.ceil(position) * width;
    const down = position % 1;
    const inColumn = (x: number): number => values[above + x] + down * (values[below + x] - values[above + x]);

    // From the centre of one cell to that of the next. The half cells at the plate's edges are flat.
    for (let x = -1; x < width; x++) {
      const left = inColumn(Math.max(x, 0));
      const slope = (inColumn(Math.min(x + 1, width - 1)) - left) / PIXELS_PER_CELL;
      const centre = (x + 0.5) * PIXELS_PER_CELL;
      const end = Math.min(centre + PIXELS_PER_CELL, row.length);
      for (let pixel = Math.max(centre, 0); pixel < end; pixel++) row[pixel] = left + slope * (pixel + 0.5 - centre);
    }
    return row;
  };
}

function bandPixel(temperature: number): number {
  const band = Math.floor((BANDS * (temperature - COLD)) / (HOT - COLD));
  return BAND_PIXELS[Math.min(Math.max(band, 0), BANDS - 1)];
}

export function pictureOf(drawing: Drawing, temperatures: Float64Array): ImageData {
  const picture = new ImageData(drawing.width * PIXELS_PER_CELL, drawing.height * PIXELS_PER_CELL);
  const { width, height } = picture;
  const pixels = new Uint32Array(picture.data.buffer);

  const samplers = [
    ...[CELL.wall, CELL.hot, CELL.cold].map((cell) => rowSampler(drawing, (i) => Number(drawing.cells[i] === cell))),
    rowSampler(drawing, (i) => Number(!Number.isNaN(temperatures[i]))),
    rowSampler(drawing, (i) => temperatures[i] || 0),
  ];

  for (let y = 0; y < height; y++) {
    const [wall, hot, cold, known, weighted] = samplers.map((sample) => sample(y));

    // Dividing by the share of cells that have a temperature keeps a wall from tinting the metal beside it.
    for (let x = 0, at = y * width; x < width; x++, at++) {
      if (wall[x] >= 0.5) pixels[at] = WALL_PIXEL;
      else if (hot[x] >= 0.5) pixels[at] = HOT_PIXEL;
      else if (cold[x] >= 0.5) pixels[at] = COLD_PIXEL;
      else pixels[at] = known[x] > 0.25 ? bandPixel(weighted[x] / known[x]) : UNREACHED_PIXEL;
    }
  }
  return picture;
}
