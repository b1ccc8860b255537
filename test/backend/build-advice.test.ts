import { join } from "node:path";
import { expect, it } from "vitest";
import { commandLine } from "../../lib/backend/native/build-advice.js";
import { storeOwner } from "../../lib/backend/native/package-manager.js";
import { temporaryFolder, writeFile } from "../support/processes.js";

it.each([
  ["/app/node_modules/nonzeros/", undefined],
  ["/app/node_modules/.pnpm/nonzeros@1.0.0/node_modules/nonzeros/", "pnpm"],
  ["C:\\app\\node_modules\\.pnpm\\nonzeros@1.0.0\\node_modules\\nonzeros\\", "pnpm"],
  ["/store/v11/links/@/nonzeros/1.0.0/25e7/node_modules/nonzeros/", "pnpm"],
  ["/app/.yarn/unplugged/nonzeros-npm-1.0.0/node_modules/nonzeros/", "yarn"],
  ["/cache/nonzeros-npm-1.0.0.zip/node_modules/nonzeros/", "yarn"],
  ["/app/node_modules/.bun/nonzeros@1.0.0/node_modules/nonzeros/", "bun"],
])("knows the store of %s", (root, owner) => {
  expect(storeOwner(root)).toBe(owner);
});

it.each([
  ["package-lock.json", "npx nonzeros build", "npx nonzeros build"],
  ["pnpm-lock.yaml", "pnpm exec nonzeros build", 'node "CLI" build'],
  ["yarn.lock", "yarn nonzeros build", 'yarn node "CLI" build'],
  ["bun.lock", "bun run nonzeros build", 'bun "CLI" build'],
])("gives the command for a project with %s", (lockFile, direct, indirect) => {
  const project = temporaryFolder();
  const root = join(project, "node_modules/nonzeros");
  writeFile(project, lockFile, "");

  writeFile(project, "package.json", '{ "devDependencies": { "nonzeros": "1" } }');
  expect(commandLine("build", root)).toBe(direct);
  writeFile(project, "package.json", '{ "dependencies": { "solver": "1" } }');
  expect(commandLine("build", root)).toBe(indirect.replace("CLI", join(root, "dist/cli.js")));
});
