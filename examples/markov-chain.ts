// A queue with one server and room for 200: how it fills from empty, and where it settles.
import { diags, eigs, expmMultiply, vec } from "nonzeros";

const STATES = 201;
const [ARRIVALS, SERVICES] = [0.9, 1]; // For each minute.

// Q(i, j) is the rate from i customers to j, and each row sums to zero. A distribution follows p′ = Qᵀ·p.
const rates = diags([SERVICES, ARRIVALS], [-1, 1], { shape: [STATES, STATES] });
const Q = rates.withDiagonal(vec.scale(rates.sum(1), -1));
const customers = Float64Array.from({ length: STATES }, (_, count) => count);

const empty = new Float64Array(STATES).fill(1, 0, 1);
const minutes = [10, 100, 1000, 100_000];
for (const [k, p] of expmMultiply(Q.T, empty, { t: minutes }).entries())
  console.log(`After ${minutes[k]} minutes: ${vec.dot(customers, p).toFixed(4)} customers on average`);

// The stationary distribution is the eigenvector for 0. The next eigenvalue says how fast the chain forgets its start.
const { values, vectors } = eigs(Q.T, { k: 2, sigma: 0 });
const shape = vec.real(vectors.getCol(0));
const stationary = vec.scale(shape, 1 / vec.sum(shape));
console.log(`In the long run: ${vec.dot(customers, stationary).toFixed(4)}`);
console.log(`Relaxation time: ${(-1 / vec.real(values)[1]).toFixed(1)} minutes`);
