import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fromDense, info } from "nonzeros";
import * as codegen from "nonzeros/codegen";
import { afterAll, describe } from "vitest";
import { ROW_SUMS } from "../support/kernels.js";
import { removeFolder, writeFile } from "../support/processes.js";
import { testWrongArguments } from "../support/spoiling.js";

const folder = mkdtempSync(join(tmpdir(), "nonzeros-test-"));
afterAll(() => removeFolder(folder));
const [root, outDir, cacheDir] = ["in", "out", "cache"].map((name) => join(folder, name));
writeFile(root, "a.njk", "<< shared >> << own | twice >>");

/** A context may hold anything, so this keeps its values from being spoilt. */
const context = (values: object) => Object.assign(Object.create(null), values);

const generatorOptions = (): any => ({
  root,
  outDir,
  extensions: { ".njk": ".c" },
  actions: [
    { match: "b*", variants: () => [{ suffix: "_b", context: { own: 3 } }] },
    { match: "a*", variants: [{ suffix: "_a", context: context({ own: 2 }) }] },
  ],
  context: context({ shared: 1 }),
  filters: { twice: (value: number) => 2 * value },
  tags: { variableStart: "<<", variableEnd: ">>" },
  onFile: () => {},
});
writeFile(root, "b.njk", "<< own >>");

const kernelOptions = (): any => ({
  ...structuredClone(ROW_SUMS),
  header: "// A header",
  boundsCheck: true,
  cacheDir,
  fallback: () => {},
  defines: { N: 1 },
  ...Object.fromEntries(
    "undefines includeDirs libraries libraryDirs sources objects depends cflags ldflags"
      .split(" ")
      .map((name) => [name, ["a"]]),
  ),
  compiler: "cc",
});

describe("nonzeros/codegen", () => {
  // What they make is used in ways that write nothing, since a spoilt path could lie anywhere.
  const functions = {
    ...codegen,
    createGenerator: (options: any) => [...codegen.createGenerator(options).outputs()],
    defineKernel: (options: any) => codegen.defineKernel(options).source(),
  };
  testWrongArguments(() => functions, {
    combinations: () => [{ dtype: ["int32", "float64"], size: [1, 2] }],
    createGenerator: () => [generatorOptions()],
    defineKernel: () => [kernelOptions()],
  });
});

describe("a generator", () => {
  const generator = codegen.createGenerator(generatorOptions());
  function halfDone() {
    generator.clean();
    generator.generate({ only: "a*" });
    return generator;
  }
  testWrongArguments(halfDone, {
    generate: () => [{ only: "a*", force: true, dryRun: false }],
    clean: () => [{ only: "a*", dryRun: false }],
    check: () => [],
    outputs: () => [{ only: "a*" }],
    render: () => ["b.njk", context({ own: 4 })],
  });
});

describe.skipIf(info().backend === "wasm")("a custom kernel", () => {
  const kernel = codegen.defineKernel({
    name: "shifted",
    args: { A: "csr", n: "index", a: "value", p: "index[n]", x: "value[A.cols]", y: "inout value[n]" },
    body: "for (index_t i = 0; i < n; i++) AT(y, i) = add(mul(a, AT(x, AT(p, i))), AT(A->data, i));",
    cacheDir,
  });
  const A = () => fromDense([[0.5, 1.5, 2.5]]);
  testWrongArguments(
    () => ({ call: kernel, compile: (types: any) => kernel.compile(types).path, source: kernel.source }),
    {
      call: () => [{ A: A(), n: 2, a: 3, p: Int32Array.of(2, 0), x: [1, 2, 3], y: new Float64Array(2) }],
      compile: () => [{ dtype: "float64", itype: "int32", force: false }],
      source: () => [{ dtype: "float32", itype: "int64" }],
    },
  );
});
