import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const NUMERICAL = "test/{dtype,vector,matrix,linalg,graph,io}/*.test.ts";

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
      // These leave the process as they found it, so they share one, and load the library once.
      { extends: true, test: { name: "unit:numerical", include: [NUMERICAL], isolate: false } },
      {
        extends: true,
        test: {
          name: "unit:isolated",
          include: ["test/**/*.test.ts"],
          exclude: [NUMERICAL, "test/install/**", "test/peers/**", "test/browser/**", "test/deploy/**"],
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
