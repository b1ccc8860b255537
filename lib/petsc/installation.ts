// Finds the user's PETSc, and what it was built with.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { NonzerosError } from "../errors.js";
import { findProgram } from "../host/find-program.js";
import { environment } from "../host/process.js";
import type { Layout } from "./layout.js";
import { readPackage } from "./pkg-config.js";

export interface Installation {
  readonly prefix: string;
  readonly version: string;
  /** Of the files that it reads and writes. */
  readonly layout: Layout;
  /** Those of `OPTIONAL_PACKAGES` that it has. */
  readonly packages: readonly string[];
  /** The MPI compiler that built it, with any arguments. */
  readonly compiler: readonly string[];
  readonly compileFlags: readonly string[];
  readonly linkFlags: readonly string[];
  /** The text of petscconf.h, which changes with the build. */
  readonly configuration: string;
}

const OPTIONAL_PACKAGES = ["hypre", "mumps", "superlu_dist"];
const NAMES = ["PETSc", "petsc"];
const OLDEST = { major: 3, minor: 17 };
const HOW_TO_GET = `Install it (Debian: libpetsc-real-dev; conda-forge: petsc), and set PETSC_DIR to its folder if pkg-config does not find it.`;

function unusable(message: string): NonzerosError {
  return new NonzerosError("ERR_BACKEND", `petsc: ${message}`);
}

function packageFileIn(folder: string): string | undefined {
  return NAMES.map((name) => resolve(folder, `${name}.pc`)).find((file) => existsSync(file));
}

function askPkgConfig(): string | undefined {
  const program = findProgram("pkg-config");
  if (!program) return undefined;

  const answers = NAMES.map((name) => spawnSync(program, ["--variable=pcfiledir", name], { encoding: "utf8" }));
  const folder = answers.find(({ status }) => status === 0)?.stdout.trim();
  return folder ? packageFileIn(folder) : undefined;
}

function findPackageFile(): string {
  const under = (...path: string[]): string | undefined => packageFileIn(join(...path, "lib/pkgconfig"));
  const [folder, arch = "", conda] = ["PETSC_DIR", "PETSC_ARCH", "CONDA_PREFIX"].map(environment);
  if (folder) {
    const file = under(folder, arch) ?? under(folder);
    if (file) return file;
    throw unusable(`PETSC_DIR is set, but ${join(folder, arch)} has no lib/pkgconfig/PETSc.pc. Is PETSC_ARCH right?`);
  }

  const file = (conda && under(conda)) || askPkgConfig();
  if (file) return file;
  throw unusable(`PETSc was not found. ${HOW_TO_GET}`);
}

function readConfiguration(file: string, compileFlags: readonly string[]): string {
  const folders = compileFlags.filter((flag) => flag.startsWith("-I")).map((flag) => flag.slice(2));
  const header = folders.map((folder) => join(folder, "petscconf.h")).find((path) => existsSync(path));
  if (header) return readFileSync(header, "utf8");
  throw unusable(`the PETSc of ${file} lacks its headers. ${HOW_TO_GET}`);
}

/** It runs no PETSc code, and so is quick. */
export function findInstallation(): Installation {
  if (process.platform === "win32") throw unusable("PETSc runs on Linux and macOS; on Windows, use WSL");
  const file = findPackageFile();
  const { text, words } = readPackage(file);
  const [prefix, version] = [text("prefix"), text("Version")];

  const [major, minor] = version.split(".").map(Number);
  if (major < OLDEST.major || (major === OLDEST.major && minor < OLDEST.minor))
    throw unusable(`the PETSc in ${prefix} is ${version}, but ${OLDEST.major}.${OLDEST.minor} or later is needed`);

  const compileFlags = words("Cflags");
  const configuration = readConfiguration(file, compileFlags);
  const has = (name: string): boolean => new RegExp(`^#\\s*define PETSC_${name}\\b`, "m").test(configuration);
  if (!has("USE_REAL_DOUBLE"))
    throw unusable(`the PETSc in ${prefix} is not of double precision; one built --with-precision=double is needed`);

  // A static library needs all that it was linked with.
  const libraries = [...words("Libs"), ...(has("USE_SHARED_LIBRARIES") ? [] : words("Libs.private"))];
  const runPaths = libraries
    .filter((flag) => flag.startsWith("-L"))
    .flatMap((flag) => ["-Xlinker", "-rpath", "-Xlinker", flag.slice(2)]);
  return {
    prefix,
    version,
    layout: { integerBytes: has("USE_64BIT_INDICES") ? 8 : 4, isComplex: has("USE_COMPLEX") },
    packages: OPTIONAL_PACKAGES.filter((name) => has(`HAVE_${name.toUpperCase()}`)),
    compiler: words("ccompiler").length > 0 ? words("ccompiler") : ["mpicc"],
    compileFlags,
    linkFlags: [...libraries, ...runPaths],
    configuration,
  };
}

/** One of MPI's programs that lies beside PETSc, as in a conda environment. */
export function programBeside({ prefix }: Installation, name: string): string | undefined {
  return name.includes("/") ? undefined : findProgram(join(prefix, "bin", name));
}

export function describeInstallation({ version, prefix, layout, packages }: Installation): string {
  const build = [layout.isComplex ? "complex" : "real", `${8 * layout.integerBytes}-bit indices`, ...packages];
  return `${version} (${build.join(", ")}) in ${prefix}`;
}
