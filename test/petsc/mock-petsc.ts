// An installation of PETSc with no library in it, whose compiler only counts its runs.
import { chmodSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { petsc } from "nonzeros/petsc";
import { onTestFinished, vi } from "vitest";
import { ROOT, temporaryFolder, writeFile } from "../support/processes.js";

const COMPILER = `#!/bin/sh
echo run >> "$0.log"
while [ "$1" != -o ]; do shift; done
echo driver > "$2"`;

export function mockPetsc(defines: string[] = [], version = "3.20.1") {
  const root = temporaryFolder();
  const [prefix, directory, copy] = ["my petsc", "a $(b); c", "copy"].map((name) => join(root, name));
  for (const folder of [directory, copy]) mkdirSync(folder);

  const fields = [`Version: ${version}`, `Cflags: -I\${prefix}/include`, `Libs: -L\${prefix}/lib -lpetsc`];
  writeFile(prefix, "lib/pkgconfig/PETSc.pc", [`prefix=${prefix}`, "ccompiler=mpicc", ...fields].join("\n"));
  const precision = defines.includes("USE_REAL_SINGLE") ? [] : ["USE_REAL_DOUBLE"];
  writeFile(
    prefix,
    "include/petscconf.h",
    [...precision, ...defines].map((name) => `#define PETSC_${name} 1\n`).join(""),
  );
  chmodSync(writeFile(prefix, "bin/mpicc", COMPILER), 0o755);

  vi.stubEnv("PETSC_DIR", prefix);
  vi.stubEnv("NONZEROS_CACHE_DIR", join(root, "cache"));
  onTestFinished(() => void vi.unstubAllEnvs());

  const settings = (behaviour = "solve") => ({
    processes: 3,
    directory,
    launcher: [process.execPath, join(ROOT, "test/petsc/mock-launcher.mjs"), behaviour, copy],
  });
  return {
    ...{ root, prefix, directory, copy, settings },
    cluster: (behaviour?: string) => petsc(settings(behaviour)),
    recorded: (name: string): any[] => JSON.parse(readFileSync(join(copy, `${name}.json`), "utf8")),
  };
}
