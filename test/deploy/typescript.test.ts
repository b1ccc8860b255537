// TypeScript 5 finds the types of every entry point, under each kind of module resolution.
import { beforeAll, expect, it } from "vitest";
import { application, printed, writeFiles } from "./application.js";

const PROGRAM = `
  import { type CSRMatrix, eye, matrixMarketStream, readMatrix, solve } from "nonzeros";
  import { defineKernel } from "nonzeros/codegen";
  import * as promises from "nonzeros/promises";
  import * as wasm from "nonzeros/wasm";
  export const A: CSRMatrix<"float64"> = eye(2);
  export const x: Float64Array[] = [solve(A, [1, 2]), wasm.solve(wasm.eye(2), [1, 2])];
  export const later: Promise<Float64Array> = promises.solve(A, [1, 2]);
  export const others = [defineKernel, matrixMarketStream(A), readMatrix("a.mtx")];
  // @ts-expect-error A number is no path.
  export const wrong = () => readMatrix(3);`;

const WITH_WEB_TYPES = `
  import { eye, matrixMarketStream, readMatrix, writeMatrix } from "nonzeros";
  import { solve } from "nonzeros/promises";
  export const stream: ReadableStream<Uint8Array> = matrixMarketStream(eye(1));
  export const response = new Response(matrixMarketStream(eye(1)));
  // @ts-expect-error Its chunks are bytes.
  export const text: ReadableStream<string> = matrixMarketStream(eye(1));
  writeMatrix(new URL("file:///a.mtx"), readMatrix(new URL("file:///b.mtx")));
  solve(eye(1), [1], { signal: AbortSignal.timeout(1) });`;

let folder: string;
beforeAll(() => {
  folder = application("typescript", ["typescript@5.9.3", "@types/node@20"], {
    "main.ts": PROGRAM,
    "main.cts": PROGRAM,
    "main.mts": `${PROGRAM}\nimport { A as required } from "./main.cjs";\nexport const same: typeof A = required;`,
    "web.ts": WITH_WEB_TYPES,
  });
});

function errorsWith(options: object, files: string[]) {
  const compilerOptions = { strict: true, noEmit: true, target: "es2022", lib: ["es2022"], types: [], ...options };
  writeFiles(folder, { "tsconfig.json": JSON.stringify({ compilerOptions, files }) });
  return printed(folder, ["node_modules/typescript/bin/tsc"]);
}

it.each([
  [{ module: "commonjs" }, ["main.ts"]],
  [{ module: "node16" }, ["main.cts", "main.mts"]],
  [{ module: "nodenext" }, ["main.cts", "main.mts"]],
  [{ module: "esnext", moduleResolution: "bundler" }, ["main.ts"]],
])("compiles with %j, and with neither Node's types nor the DOM's", (options, files) => {
  expect(errorsWith(options, files)).toBe("");
});

it.each([{ types: ["node"] }, { lib: ["es2022", "dom"] }])("takes and gives the web's classes with %j", (options) => {
  expect(errorsWith({ module: "nodenext", ...options }, ["web.ts"])).toBe("");
});
