// Node itself: `import` beside `require`, two copies, and flags that forbid a back end.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { application, node, printed, printing } from "./application.js";

const FILES = {
  "plain.mjs": printing({ inWorker: false }),
  "both.mjs": `import { createRequire } from "node:module";
    const require = createRequire(import.meta.url);
    for (const entry of ["nonzeros", "nonzeros/promises", "nonzeros/codegen", "nonzeros/wasm"]) {
      const [imported, required] = [await import(entry), require(entry)];
      const names = Object.keys(imported);
      console.log(names.length > 1 && names.join() === Object.keys(required).sort().join() && names.every((name) => imported[name] === required[name]));
    }`,
  "copies.cjs": `const [ours, theirs, promises] = ["nonzeros", "./node_modules/second/dist/index.cjs", "nonzeros/promises"].map(require);
    const A = ours.eye(1);
    const calls = [
      () => ours.solve(theirs.eye(1), [1]),
      () => A.add(theirs.eye(1).T),
      () => A.matmul(theirs.eye(1).toDense()),
      () => ours.cg(theirs.eye(1).lazy(), [1]),
      () => ours.cg(A, [1], { preconditioner: theirs.lu(theirs.eye(1)) }),
      () => A.matvec(theirs.vector("complex128", [1])),
      () => A.scale(theirs.vector("float128", [1]).at(0)),
      () => promises.solve(theirs.eye(1), [1]),
      () => ours.solve(require("nonzeros/wasm").eye(1), [1]),
    ];
    for (const call of calls) (async () => call())().then(() => console.log("accepted", String(call)), (error) => console.log(error.message));
    console.log(ours.deserialize(theirs.serialize(theirs.eye(1))).equals(A));`,
};

let folder: string;
beforeAll(() => {
  folder = application("node", [], FILES);
});

it("gives import and require the same objects", () => {
  expect(printed(folder, ["both.mjs"]).split("\n")).toEqual(["true", "true", "true", "true"]);
});

it("says so when an object is from another copy", () => {
  cpSync(join(folder, "node_modules/nonzeros"), join(folder, "node_modules/second"), { recursive: true });
  const [carried, ...messages] = printed(folder, ["copies.cjs"]).split("\n");
  expect(carried).toBe("true");
  expect(messages).toEqual(Array(9).fill(expect.stringMatching(/from another copy of nonzeros.*serialize/)));
});

it("names --allow-addons under the permission model, which then works", () => {
  const permission = process.allowedNodeEnvironmentFlags.has("--permission")
    ? "--permission"
    : "--experimental-permission";
  const flags = [permission, `--allow-fs-read=${folder}`];
  const { stdout, stderr } = node(folder, [...flags, "plain.mjs"]);
  expect([stdout, stderr]).toEqual(["wasm\n", expect.stringContaining("--allow-addons")]);
  expect(stderr).not.toContain("CMake");
  expect(printed(folder, [...flags, "--allow-addons", "plain.mjs"])).toBe("prebuilt");
});

it("names the flags that switch both back ends off", () => {
  const outcome = printed(folder, ["--no-addons", "--jitless", "plain.mjs"]);
  expect(outcome).toMatch(/^ERR_BACKEND .*without --no-addons.*--jitless/s);
});
