// The numerical core of the test suite as one file, which any Node can run with nothing installed.
import { basename } from "node:path";
import { buildSync } from "esbuild";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { filesMatching } from "../steps/fingerprint.js";

/** None of these may import nonzeros/promises, whose worker is a file of its own. */
const CORE = ["test/{dtype,vector,matrix,linalg,graph,io}/*.test.ts", "test/backend/{checks,control}.test.ts"];

/**
 * The bundle finds the binaries of the folder above its own, as dist/ does. Its last tests check what `info()` says, and
 * that the first file which the loader tries is named as `binary` is, and loads.
 */
export function bundleCore(outfile: string, binary: string, expectedInfo: object): void {
  const contents = `
    import { basename } from "node:path";
    import { info } from "nonzeros";
    import { findBackend } from "./lib/backend/loader.ts";
    import { expect, it, runTests } from "vitest";
    ${filesMatching(CORE)
      .map((path) => `import "./${path}";`)
      .join("\n")}
    it("runs on the expected back end", () => expect(info()).toMatchObject(${JSON.stringify(expectedInfo)}));
    it("chooses the expected binary", () =>
      expect(findBackend().attempts.map(({ file }) => basename(file))).toEqual([${JSON.stringify(basename(binary))}]));
    await runTests();`;
  buildSync({
    stdin: { contents, resolveDir: PACKAGE_ROOT },
    absWorkingDir: PACKAGE_ROOT,
    alias: { nonzeros: "./lib/index.ts", vitest: "./test/support/standalone.ts" },
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    ignoreAnnotations: true,
    logLevel: "warning",
  });
}
