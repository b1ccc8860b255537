// Shortest paths by Bellman and Ford: a matrix-vector product with min for the sum and + for the product.
import { coo } from "nonzeros";
import { defineKernel } from "nonzeros/codegen";

const minPlus = defineKernel({
  name: "min_plus",
  args: { A: "csr", x: "value[A.cols]", y: "out value[A.rows]" },
  body: `
    for (index_t i = 0; i < A->rows; i++) {
      y[i] = AT(x, i);
      for (index_t k = A->indptr[i]; k < A->indptr[i + 1]; k++) {
        const value_t through = add(A->data[k], x[A->indices[k]]);
        if (through < y[i]) y[i] = through;
      }
    }`,
});

const places = ["harbour", "market", "bridge", "castle", "station", "island"];
// From, to, minutes. Each street is one-way.
const streets = [
  [0, 1, 7],
  [0, 2, 9],
  [0, 4, 14],
  [1, 2, 1],
  [1, 3, 15],
  [2, 3, 11],
  [2, 4, 2],
  [4, 3, 6],
  [5, 0, 30],
];
// Row i holds the streets into place i.
const A = coo({
  shape: [places.length, places.length],
  row: streets.map(([, to]) => to),
  col: streets.map(([from]) => from),
  data: streets.map(([, , minutes]) => minutes),
}).toCSR();

let minutes = new Float64Array(places.length).fill(Infinity).fill(0, 0, 1);
for (let step = 1; step < places.length; step++) minutes = minPlus({ A, x: minutes }).y;
for (const [k, place] of places.entries()) console.log(`${place}: ${minutes[k]}`);
