// The builds of PETSc to test, each with a launcher that stays on this machine's loopback.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { findProgram } from "../../lib/host/find-program.js";
import { ROOT } from "../support/processes.js";

function fromDebian(pattern: string, packageName: string) {
  const [folder] = globSync(`/usr/lib/petscdir/${pattern}/*-real`, {
    onlyDirectories: true,
    absolute: true,
    expandDirectories: false,
  });
  if (!folder) throw new Error(`this needs Debian's PETSc: apt install ${packageName}`);

  const settings = { pml: "ob1", btl: "self,vader", oob_tcp_if_include: "lo" };
  const launcher = [
    ...["/usr/bin/mpiexec", "--allow-run-as-root", "--oversubscribe"],
    ...Object.entries(settings).flatMap((setting) => ["--mca", ...setting]),
  ];
  return { folder, launcher, hostFile: ["--hostfile", "localhost slots=2\n"] };
}

function fromConda(scalar: string) {
  const folder = join(ROOT, ".cache", `petsc-${scalar}`);
  const create = ["create", "-y", "-q", "-p", folder, "-c", "conda-forge", `petsc=*=${scalar}*`, "mpich"];
  if (!existsSync(join(folder, "lib/pkgconfig/PETSc.pc"))) {
    if (!findProgram("micromamba")) throw new Error(`this needs conda-forge's PETSc: micromamba ${create.join(" ")}`);
    execFileSync("micromamba", create);
  }

  const launcher = [join(folder, "bin/mpiexec"), "-launcher", "fork", "-iface", "lo", "-genv", "UCX_TLS", "self,sm"];
  return { folder, launcher, hostFile: ["-f", "127.0.0.1:2\n"] };
}

export const BUILDS = {
  Debian: () => fromDebian("petsc3.*", "libpetsc-real-dev"),
  "Debian, 64-bit": () => fromDebian("petsc64-3.*", "libpetsc64-real-dev"),
  "conda-forge": () => fromConda("real"),
  "conda-forge, complex": () => fromConda("complex"),
};
