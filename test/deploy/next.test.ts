// A standalone build of Next.js, run from another folder.
import { renameSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { emptyFolder } from "../support/packages.js";
import { application, askServer, BOTH_WAYS_OUT, freePort, node, program, writeFiles } from "./application.js";

const route = (entry: string) => `${program({ entry })}
  export const dynamic = "force-dynamic";
  export async function GET() { return new Response(await outcome()); }`;

let folder: string;
beforeAll(() => {
  folder = application("next", ["next@16.5.3", "react@19", "react-dom@19"], {
    "app/main/route.js": route("nonzeros"),
    "app/wasm/route.js": route("nonzeros/wasm"),
  });
});

describe.each(["turbopack", "webpack"])("with %s", (bundler) => {
  /** Gives a function that starts the server, and asks both routes. */
  function deploy(name: string, settings: object) {
    writeFiles(folder, {
      "next.config.mjs": `export default ${JSON.stringify({ output: "standalone", ...settings })};`,
    });
    node(folder, ["node_modules/next/dist/bin/next", "build", `--${bundler}`], { NEXT_TELEMETRY_DISABLED: "1" });
    const cwd = join(emptyFolder(`next-${bundler}-${name}`), "standalone");
    renameSync(join(folder, ".next/standalone"), cwd);

    return async (more = {}) => {
      const port = await freePort();
      const env = { PORT: String(port), HOSTNAME: "127.0.0.1", NEXT_TELEMETRY_DISABLED: "1", ...more };
      // webpack writes the package's first path into the bundle.
      renameSync(folder, `${folder}-away`);
      try {
        return await askServer([process.execPath, "server.js"], { cwd, env }, port, ["/main", "/wasm"]);
      } finally {
        renameSync(`${folder}-away`, folder);
      }
    };
  }

  it("has both back ends and the worker when the package is external", async () => {
    const ask = deploy("external", { serverExternalPackages: ["nonzeros"] });
    expect(await ask()).toEqual(["prebuilt", "wasm"]);
    expect(await ask({ NONZEROS_BACKEND: "wasm" })).toEqual(["wasm", "wasm"]);
  });

  it("builds with no setting, and then names both ways out, of which nonzeros/wasm needs none", async () => {
    expect(await deploy("inlined", {})()).toEqual([expect.stringMatching(BOTH_WAYS_OUT), "wasm"]);
  });
});
