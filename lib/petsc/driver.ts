// Compiles native/petsc/driver.c against the user's PETSc, once, and keeps it in the user's cache.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { NonzerosError } from "../errors.js";
import { findProgram } from "../host/find-program.js";
import { environment } from "../host/process.js";
import { CacheEntry, digest, firstExposed, makePrivateFolder, userCacheFolder } from "../host/user-cache.js";
import { IS_INLINED, PACKAGE_ROOT } from "../package-root.js";
import { type Installation, programBeside } from "./installation.js";

const SOURCE = join(PACKAGE_ROOT, "native/petsc/driver.c");

function compile(installation: Installation, program: string): void {
  const [name, ...leading] = installation.compiler;
  const compiler = programBeside(installation, name) ?? findProgram(name);
  if (!compiler) {
    const message = `petsc: ${name}, the compiler that built the PETSc in ${installation.prefix}, is not on the PATH`;
    throw new NonzerosError("ERR_COMPILE", message, { command: name, output: "" });
  }

  const args = [
    ...leading,
    "-O2",
    ...installation.compileFlags,
    SOURCE,
    "-o",
    program,
    ...installation.linkFlags,
    "-lm",
  ];
  const run = (settings: object): ReturnType<typeof spawnSync> =>
    spawnSync(compiler, args, { env: { ...process.env, LC_ALL: "C", ...settings }, maxBuffer: 2 ** 26 });
  const first = run({});
  if (first.status === 0) return;

  // An MPI compiler wraps a plain one, which may be missing, as conda's is. These name another.
  const plain = environment("CC") ?? "cc";
  const second = run({ MPICH_CC: plain, OMPI_CC: plain });
  if (second.status === 0) return;

  const output = [...new Set([first, second].map(({ error, stderr }) => error?.message ?? String(stderr)))].join("");
  const message = `petsc: ${compiler} could not compile the driver\n${output.slice(0, 4000)}`.trimEnd();
  throw new NonzerosError("ERR_COMPILE", message, { command: [compiler, ...args].join(" "), output });
}

/** The path of the program. */
export function driverFor(installation: Installation): string {
  if (IS_INLINED)
    throw new NonzerosError(
      "ERR_BACKEND",
      "petsc: a bundler has inlined nonzeros, away from its C; mark it as external",
    );

  const folder = makePrivateFolder(userCacheFolder());
  const exposed = firstExposed(folder);
  if (exposed !== undefined) {
    const advice = "Make it yours alone (chmod go-w), or set NONZEROS_CACHE_DIR.";
    throw new NonzerosError(
      "ERR_ARGUMENT",
      `petsc: other users can write to ${exposed}, so no code is run from the cache ${folder}. ${advice}`,
    );
  }

  const key = digest(JSON.stringify([readFileSync(SOURCE, "utf8"), installation, process.arch]));
  const entry = new CacheEntry(folder, `petsc-${key}`, "");
  return entry.find() ?? entry.store((program) => compile(installation, program), false);
}
