// Jest as it comes, which runs the library in a realm of its own.
import { beforeAll, expect, it } from "vitest";
import { application, node, program } from "./application.js";

const SOLVES = 'test("solves", async () => expect(await outcome()).toBe(process.env.EXPECTED), 60000);';
const FILES = {
  "main.test.js": `${program({ style: "require" })}
    ${SOLVES}
    test("gives arrays and errors of the test's realm", async () => {
      expect(nz.solve(nz.eye(2), [1, 2])).toEqual(Float64Array.of(1, 2));
      expect(await promises.solve(nz.eye(2), [1, 2])).toEqual(Float64Array.of(1, 2));
      expect(nz.encodeMatrix(nz.eye(1))).toBeInstanceOf(Uint8Array);
      await expect(promises.solve(nz.eye(2), [1])).rejects.toBeInstanceOf(nz.NonzerosError);
    });
    test("reads and writes text, files and streams", async () => {
      expect(nz.readMatrix(Buffer.from("\\ufeff# é\\n0,0,7\\n", "utf16le")).get(0, 0)).toBe(7);
      const url = require("url").pathToFileURL("a.csv.gz");
      nz.writeMatrix(new URL(url.href), system());
      check(nz.solve(await promises.readMatrix(new URL(url.href)), b));
      const { value } = await nz.matrixMarketStream(nz.eye(1)).getReader().read();
      expect(Buffer.from(value).toString()).toMatch(/^%%MatrixMarket/);
    });
    test("has its other entry points", () => {
      expect(require("nonzeros/wasm").solve(require("nonzeros/wasm").eye(1), [3])[0]).toBe(3);
      expect(require("nonzeros/wasm").info().backend).toBe("wasm");
      expect(typeof require("nonzeros/codegen").defineKernel).toBe("function");
    });`,
  "module.test.mjs": `${program()}\n${SOLVES}`,
};

let folder: string;
beforeAll(() => {
  folder = application("jest", ["jest@30.5.2", "jest-environment-jsdom@30.5.2"], FILES);
});

const JEST = "node_modules/jest/bin/jest.js";

it.each([
  ["node", undefined, "prebuilt"],
  ["jsdom", undefined, "prebuilt"],
  ["jsdom", "wasm", "wasm"],
])("require works in the %s environment, with NONZEROS_BACKEND %s", (environment, NONZEROS_BACKEND, EXPECTED) => {
  const { output } = node(folder, [JEST, `--env=${environment}`, "main.test.js"], { NONZEROS_BACKEND, EXPECTED });
  expect(output).toContain("4 passed, 4 total");
});

it("import works with Jest's support for ES modules", () => {
  const { output } = node(folder, ["--experimental-vm-modules", JEST, "module.test.mjs"], { EXPECTED: "prebuilt" });
  expect(output).toContain("1 passed, 1 total");
});
