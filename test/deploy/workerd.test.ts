// Cloudflare's runtime, on the loopback, with no network of its own.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, expect, it } from "vitest";
import { programFromNpm } from "../../scripts/targets/npm-program.js";
import { application, askServer, freePort, program, writeFiles } from "./application.js";

const ANSWER = "export default { fetch: async () => new Response(await outcome()) };";

let folder: string;
beforeAll(() => {
  folder = application("workerd", []);
  copyFileSync(join(folder, "node_modules/nonzeros/prebuilds/wasm32/nonzeros.wasm"), join(folder, "nonzeros.wasm"));
});

const configFor = (port: number) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [
      (name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js"), (name = "nonzeros.wasm", wasm = embed "nonzeros.wasm")],
        compatibilityDate = "2025-01-01",
      )),
      (name = "internet", network = (allow = [])),
    ],
    sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")],
  );`;

/** Bundles as Wrangler does: an imported .wasm file stays a module of its own. */
async function answerOf(entry: string, conditions: string[]) {
  await build({
    stdin: { contents: `${program({ entry, inWorker: false })}\n${ANSWER}`, resolveDir: folder },
    outfile: join(folder, "worker.js"),
    bundle: true,
    format: "esm",
    conditions,
    plugins: [
      {
        name: "wasm",
        setup: ({ onResolve }) => onResolve({ filter: /\.wasm$/ }, () => ({ path: "./nonzeros.wasm", external: true })),
      },
    ],
  });

  const port = await freePort();
  writeFiles(folder, { "config.capnp": configFor(port) });
  const workerd = programFromNpm("@cloudflare/workerd-linux-64", "1.20261211.1", "bin/workerd");
  const [answer] = await askServer([workerd, "serve", "config.capnp"], { cwd: folder }, port, ["/"]);
  return answer;
}

it.each(["nonzeros", "nonzeros/wasm"])("%s solves under the workerd condition", async (entry) => {
  expect(await answerOf(entry, ["workerd", "worker", "browser"])).toBe("wasm");
});

it("names the condition when the browser's build may not compile its module", async () => {
  expect(await answerOf("nonzeros", ["browser"])).toMatch(/^ERR_BACKEND .*forbids compiling WebAssembly.*"workerd"/s);
});
