// A transient simulation of a diode rectifier, by modified nodal analysis, backward Euler and Newton's method.
// Every step has the same pattern, so `update` keeps the analysis, and the pivots too while they stay stable.
import { coo, lu } from "nonzeros";

// A sine source feeds a diode, and then a ladder of resistors and capacitors that ends in a load.
const SECTIONS = 200;
const RESISTANCE = 0.05;
const CAPACITANCE = 5e-6;
const LOAD = 1000;
const AMPLITUDE = 10;
const FREQUENCY = 50;
const SATURATION_CURRENT = 1e-12;
const THERMAL_VOLTAGE = 0.02585;
const STEP = 2e-5;
const STEPS = 10_000;

// The unknowns are the voltages of the source and of the ladder's nodes, and then the source's current.
const SOURCE = 0;
const CATHODE = 1;
const OUTPUT = SECTIONS;
const CURRENT = SECTIONS + 1;
const SIZE = SECTIONS + 2;

const stamps = { row: [] as number[], col: [] as number[], data: [] as number[] };

function stamp(row: number, col: number, value: number): void {
  stamps.row.push(row);
  stamps.col.push(col);
  stamps.data.push(value);
}

function join(from: number, to: number, conductance: number): void {
  stamp(from, from, conductance);
  stamp(to, to, conductance);
  stamp(from, to, -conductance);
  stamp(to, from, -conductance);
}

stamp(SOURCE, CURRENT, 1);
stamp(CURRENT, SOURCE, 1);
stamp(OUTPUT, OUTPUT, 1 / LOAD);
for (let node = CATHODE; node <= OUTPUT; node++) stamp(node, node, CAPACITANCE / STEP);
for (let node = CATHODE; node < OUTPUT; node++) join(node, node + 1, 1 / RESISTANCE);
// A tiny leak across the diode, which also gives its four entries their place in the pattern.
join(SOURCE, CATHODE, 1e-12);

const A = coo({ shape: [SIZE, SIZE], ...stamps }).toCSR();
const linear = A.copy();

/** Sets A to the linear circuit and the diode's tangent at this voltage. Gives that tangent's current at 0 V. */
function stampDiode(voltage: number): number {
  const conductance = (SATURATION_CURRENT / THERMAL_VOLTAGE) * Math.exp(voltage / THERMAL_VOLTAGE);
  for (const i of [SOURCE, CATHODE])
    for (const j of [SOURCE, CATHODE]) A.set(i, j, linear.get(i, j) + (i === j ? conductance : -conductance));
  return conductance * (THERMAL_VOLTAGE - voltage) - SATURATION_CURRENT;
}

/** The exponential would overflow after a full Newton step, so a rise above 0.6 V is damped. */
function limited(next: number, last: number): number {
  const from = Math.max(last, 0.6);
  return next > from ? from + THERMAL_VOLTAGE * Math.log1p((next - from) / THERMAL_VOLTAGE) : next;
}

const factor = lu(A);
const x = new Float64Array(SIZE);
const previous = new Float64Array(SIZE);
const b = new Float64Array(SIZE);
let diodeVoltage = 0;
let solves = 0;
let keptPivots = 0;

function advanceTo(time: number): void {
  previous.set(x);
  for (let iteration = 0; iteration < 100; iteration++) {
    const offset = stampDiode(diodeVoltage);
    for (let node = CATHODE; node <= OUTPUT; node++) b[node] = (CAPACITANCE / STEP) * previous[node];
    b[SOURCE] = -offset;
    b[CATHODE] += offset;
    b[CURRENT] = AMPLITUDE * Math.sin(2 * Math.PI * FREQUENCY * time);

    factor.update(A).solve(b, { out: x, refine: false });
    solves++;
    keptPivots += Number(factor.stats.keptPivots);

    const last = diodeVoltage;
    diodeVoltage = limited(x[SOURCE] - x[CATHODE], last);
    if (Math.abs(diodeVoltage - last) < 1e-9) return;
  }
  throw new Error(`Newton's method did not converge at ${time} s`);
}

const start = performance.now();
for (let step = 1; step <= STEPS; step++) {
  advanceTo(step * STEP);
  if (step % 1000 === 0) console.log(`${(1000 * step * STEP).toFixed(0).padStart(4)} ms  ${x[OUTPUT].toFixed(3)} V`);
}

const microseconds = (1000 * (performance.now() - start)) / solves;
console.log(`${solves} solves of ${SIZE} unknowns, ${microseconds.toFixed(0)} µs each; ${keptPivots} kept the pivots.`);
