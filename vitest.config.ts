import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { nonzeros: fileURLToPath(new URL("lib/index.ts", import.meta.url)) } },
  test: {
    testTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/install/**", "test/peers/**"] },
      },
      { extends: true, test: { name: "peers", include: ["test/peers/*.test.ts"] } },
      {
        extends: true,
        test: { name: "install", include: ["test/install/*.test.ts"], testTimeout: 900_000, hookTimeout: 900_000 },
      },
    ],
  },
});
