// Installs a tarball in an empty folder and solves a system there, as a new user would.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../lib/host/run-program.js";
import { npm } from "../steps/tools.js";

/** Prints the back end, if it solves [[4, 1], [1, 3]]·x = [6, 7] rightly. */
export const SOLVE_A_SYSTEM = `
  import { cg, csr, info, jacobi } from "nonzeros";
  const A = csr({ shape: [2, 2], indptr: [0, 2, 4], indices: [0, 1, 0, 1], data: [4, 1, 1, 3] });
  const { x } = cg(A, [6, 7], { preconditioner: jacobi(A) });
  if (!(Math.hypot(x[0] - 1, x[1] - 2) < 1e-12)) throw new Error("wrong solution: " + x);
  console.log(info().backend);`;

/** The command prints its back end. The first is the one that the library must choose by itself; the others are asked for. */
export function checkBackends([program, ...args]: readonly string[], cwd: string, backends: readonly string[]): void {
  for (const [k, backend] of backends.entries()) {
    const env = { NONZEROS_BACKEND: k === 0 ? undefined : backend, DENO_NO_UPDATE_CHECK: "1" };
    const found = run(program, args, { cwd, env }).trim();
    if (found !== backend) throw new Error(`the package in ${cwd} runs on ${found}, but should on ${backend}`);
  }
}

/** Gives the seconds that the install took. */
export function tryTarball(tarball: string, folder: string, backends: readonly string[]): number {
  mkdirSync(folder);
  // npm 12 runs no install script that the project has not allowed, and knows a tarball by its path.
  writeFileSync(join(folder, "package.json"), JSON.stringify({ allowScripts: { [`file:${tarball}`]: true } }));
  const start = performance.now();
  npm(["install", tarball], { cwd: folder, env: { CMAKE_C_COMPILER_LAUNCHER: undefined } });
  const seconds = (performance.now() - start) / 1000;
  checkBackends([process.execPath, "--input-type=module", "--eval", SOLVE_A_SYSTEM], folder, backends);
  return seconds;
}
