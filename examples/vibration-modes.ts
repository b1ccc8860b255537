// The lowest natural frequencies of a steel beam that is clamped at one end: K·x = ω²·M·x.
import { eigsh, ll } from "nonzeros";

const ELEMENTS = 100;
const LENGTH = 1; // m
const SIDE = 0.01; // m, of the square section
const RIGIDITY = (210e9 * SIDE ** 4) / 12; // E·I
const MASS = 7850 * SIDE ** 2; // kg/m

// Cubic (Hermite) elements, whose unknowns are the deflection and the slope at each end.
const h = LENGTH / ELEMENTS;
const stiffness = [
  [12, 6 * h, -12, 6 * h],
  [6 * h, 4 * h * h, -6 * h, 2 * h * h],
  [-12, -6 * h, 12, -6 * h],
  [6 * h, 2 * h * h, -6 * h, 4 * h * h],
].map((row) => row.map((value) => (value * RIGIDITY) / h ** 3));
const mass = [
  [156, 22 * h, 54, -13 * h],
  [22 * h, 4 * h * h, 13 * h, -3 * h * h],
  [54, 13 * h, 156, -22 * h],
  [-13 * h, -3 * h * h, -22 * h, 4 * h * h],
].map((row) => row.map((value) => (value * MASS * h) / 420));

const size = 2 * (ELEMENTS + 1);
const [K, M] = [stiffness, mass].map((element) => {
  const whole = ll({ shape: [size, size], symmetry: "symmetric" });
  for (let e = 0; e < ELEMENTS; e++) {
    const unknowns = [2 * e, 2 * e + 1, 2 * e + 2, 2 * e + 3];
    whole.addBlock(unknowns, unknowns, element);
  }
  // The clamp fixes the first two unknowns.
  return whole.slice({ start: 2 }, { start: 2 });
});

const { values, vectors } = eigsh(K, { k: 4, sigma: 0, M });
for (const [mode, value] of values.entries()) {
  const deflection = [...vectors.getCol(mode)].filter((_, unknown) => unknown % 2 === 0);
  const tip = deflection[ELEMENTS - 1];
  const shape = deflection
    .filter((_, node) => node % 4 === 3)
    .map((w) => "▁▂▃▄▅▆▇█"[Math.round(3.5 + (3.5 * w) / tip)]);
  console.log(`${(Math.sqrt(value) / (2 * Math.PI)).toFixed(3).padStart(8)} Hz  ${shape.join("")}`);
}
