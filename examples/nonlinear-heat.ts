// A plate that heats itself, −Δu = λ·exp(u), with u = 0 on its edge (Bratu's problem), by Newton's method.
import { cholesky, constrain, diags, kronsum, vec } from "nonzeros";

const SIDE = 65;
const LAMBDA = 6;

const h = 1 / (SIDE - 1);
const line = diags([-1, 2, -1], [-1, 0, 1], { shape: [SIDE, SIDE] }).scale(1 / h ** 2);
const K = kronsum(line, line);
const isEnd = (k: number): boolean => k === 0 || k === SIDE - 1;
const edge = Array.from({ length: SIDE ** 2 }, (_, node) => isEnd(node % SIDE) || isEnd(Math.floor(node / SIDE)));

let u = new Float64Array(SIDE ** 2);
const factor = cholesky(constrain(K, u, edge, 0).A);
for (let step = 1, change = 1; change > 1e-10; step++) {
  // The residual is K·u − source, and its derivative K − diag(source). The edge does not move.
  const source = vec.scale(u.map(Math.exp), LAMBDA);
  const jacobian = K.withDiagonal(vec.sub(K.diagonal(), source));
  const { A, b } = constrain(jacobian, vec.sub(source, K.matvec(u)), edge, 0);

  const correction = factor.update(A).solve(b);
  u = vec.add(u, correction);
  change = vec.norm(correction, Infinity);
  console.log(`Step ${step}: change ${change.toExponential(1)}`);
}
console.log(`The centre reaches ${vec.max(u).toFixed(4)}`);
