import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** These leave the process as they found it, so they share one, and load the library once. */
const SHARED = [
  "test/{dtype,vector,matrix,linalg,graph,io,corpus,fuzz}/*.test.ts",
  "test/{cli,codegen,examples,scripts,structure,types}/*.test.ts",
  "test/safety/{advice,arguments,extra-arguments,options}.test.ts",
];

export default defineConfig({
  resolve: {
    alias: {
      "nonzeros/promises": source("lib/promises/index.ts"),
      "nonzeros/petsc": source("lib/petsc/index.ts"),
      "nonzeros/codegen": source("lib/custom/index.ts"),
      nonzeros: source("lib/index.ts"),
    },
  },
  test: {
    testTimeout: 120_000,
    maxWorkers: "100%",
    // For `npm run coverage`: the processes that the tests start inherit it.
    env: process.env.NONZEROS_CHILD_COVERAGE ? { NODE_V8_COVERAGE: process.env.NONZEROS_CHILD_COVERAGE } : {},
    projects: [
      { extends: true, test: { name: "unit:shared", include: SHARED, isolate: false } },
      {
        extends: true,
        test: {
          name: "unit:isolated",
          include: ["test/**/*.test.ts"],
          exclude: [...SHARED, "test/install/**", "test/peers/**", "test/browser/**", "test/deploy/**"],
        },
      },
      { extends: true, test: { name: "peers", include: ["test/peers/*.test.ts"] } },
      ...["install", "browser"].map((name) => ({
        extends: true as const,
        test: { name, include: [`test/${name}/*.test.ts`], testTimeout: 900_000, hookTimeout: 900_000 },
      })),
      {
        extends: true,
        test: {
          name: "deploy",
          include: ["test/deploy/*.test.ts"],
          globalSetup: "test/deploy/pack.ts",
          testTimeout: 900_000,
          hookTimeout: 900_000,
        },
      },
    ],
  },
});
