// An application that has installed the tarball, and the programs that it runs.
import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { inject } from "vitest";
import { exec, install, succeed } from "../support/packages.js";

export const TARBALL: string = (inject as any)("tarball");

/** Needs `nz`, and gives `A`, `b`, `check` and `solveHere`. A goes through an .npz file, which needs zlib. */
const SYSTEM = `
  const n = 99;
  const b = new Float64Array(n).fill(1);
  const system = () => nz.readMatrix(nz.encodeMatrix(nz.diags([-1, 4, -1], [-1, 0, 1], { shape: [n, n] }), { format: "npz" }));
  function check(x) {
    for (let i = 0; i < n; i++)
      if (!(Math.abs(4 * x[i] - (x[i - 1] ?? 0) - (x[i + 1] ?? 0) - 1) < 1e-12)) throw new Error("wrong solution");
  }`;

const importing = (name: string, entry: string, style: string) =>
  style === "require" ? `const ${name} = require("${entry}");` : `import * as ${name} from "${entry}";`;

/** Defines `outcome()`, which gives the back end if it solves rightly, and otherwise the error. */
export function program({ entry = "nonzeros", style = "import", inWorker = entry === "nonzeros" } = {}) {
  const workerPart = `
    check(await promises.solve(system(), b, { onProgress() {} }));
    check(nz.solve(await promises.readMatrix(nz.encodeMatrix(system(), { format: "npz" })), b));`;
  return `
    ${importing("nz", entry, style)}
    ${inWorker ? importing("promises", "nonzeros/promises", style) : ""}
    ${SYSTEM}
    async function outcome() {
      try {
        check(nz.solve(system(), b));
        ${inWorker ? workerPart : ""}
        return nz.info().backend;
      } catch (error) {
        return error.code + " " + error.message;
      }
    }`;
}

export const printing = (options?: Parameters<typeof program>[0]) =>
  `${program(options)}\noutcome().then(console.log);`;

export const BOTH_WAYS_OUT = /^ERR_BACKEND .*mark "nonzeros" as external.*serverExternalPackages.*"nonzeros\/wasm"/s;

export function writeFiles(folder: string, files: Record<string, string>) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** Gives its folder. `tools` are installed beside the tarball. */
export function application(name: string, tools: string[], files: Record<string, string> = {}) {
  const { folder } = succeed(install(name, TARBALL, { flags: ["--ignore-scripts", ...tools] }));
  writeFiles(folder, files);
  return folder;
}

export const node = (cwd: string, args: string[], env?: any) => succeed(exec(cwd, process.execPath, args, env));
export const printed = (cwd: string, args: string[], env?: any) => node(cwd, args, env).stdout.trim();

export function freePort() {
  return new Promise<number>((resolve) => {
    const server = createServer().listen(0, "127.0.0.1", () => {
      const { port } = server.address() as any;
      server.close(() => resolve(port));
    });
  });
}

async function fetchOnceUp(server: ChildProcess, url: string, log: () => string) {
  for (let tries = 0; tries < 600 && server.exitCode === null; tries++) {
    const response = await fetch(url).catch(() => undefined);
    if (response) return response.text();
    await setTimeout(100);
  }
  throw new Error(`the server did not answer:\n${log()}`);
}

/** Starts a server that listens on `port` of the loopback, gives what it answers for each path, and stops it. */
export async function askServer(
  command: string[],
  options: { cwd: string; env?: object },
  port: number,
  paths: string[],
) {
  const server = spawn(command[0], command.slice(1), {
    cwd: options.cwd,
    env: { PATH: process.env.PATH, ...options.env },
  });
  let log = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (log += text));
  try {
    const answers: string[] = [];
    for (const path of paths) answers.push(await fetchOnceUp(server, `http://127.0.0.1:${port}${path}`, () => log));
    return answers;
  } finally {
    server.kill("SIGKILL");
  }
}
