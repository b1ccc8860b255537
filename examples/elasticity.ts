// A steel cantilever under a load at its tip, in three dimensions, by conjugate gradients with algebraic multigrid.
import { amg, cg, constrain, rigidBodyModes, vec } from "nonzeros";
import { elasticSolid } from "./elastic-solid.js";

const [LENGTH, SIDE] = [80, 8]; // mm
const YOUNG = 210e3; // N/mm²
const LOAD = 1000; // N

const { K, nodes } = elasticSolid([LENGTH + 1, SIDE + 1, SIDE + 1], YOUNG, 0.3);
const along = [...nodes.getCol(0)];
const isClamped = along.flatMap((x) => [x === 0, x === 0, x === 0]);
const force = along.flatMap((x) => [0, 0, x === LENGTH ? -LOAD / (SIDE + 1) ** 2 : 0]);
const { A, b } = constrain(K, force, isClamped, 0);

// A solid barely resists bending, which on a small patch is a rigid motion. The coarse levels must be able to show those.
const preconditioner = amg(A, { blockSize: 3, nullspace: rigidBodyModes(nodes) });
const { x, iterations } = cg(A, b, { preconditioner });

console.log(`Levels of ${preconditioner.levels.map(({ rows }) => rows).join(", ")} unknowns; ${iterations} iterations`);
console.log(`The tip sinks by ${(-vec.min(x)).toFixed(3)} mm`);
