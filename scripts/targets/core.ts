// The numerical core of the test suite as one file, which any Node can run with nothing installed.
import { join } from "node:path";
import { buildSync } from "esbuild";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { filesMatching } from "../steps/fingerprint.js";

const CORE = ["test/{dtype,vector,matrix,linalg,io}/*.test.ts", "test/backend/{checks,control}.test.ts"];

/** The bundle lies one folder below the root, as dist/ does, so it finds the prebuilds. It first checks `info()`. */
export function bundleCore(name: string, expectedInfo: object): string {
  const outfile = join(PACKAGE_ROOT, `.cache/core-${name}.mjs`);
  const contents = `
    import { info } from "nonzeros";
    import { expect, it, runTests } from "vitest";
    ${filesMatching(CORE)
      .map((path) => `import "./${path}";`)
      .join("\n")}
    it("runs on the expected back end", () => expect(info()).toMatchObject(${JSON.stringify(expectedInfo)}));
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
  return outfile;
}
