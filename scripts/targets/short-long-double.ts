// A build whose `long double` is `double`. It stands in for darwin-arm64, whose own binary needs a Mac.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../lib/host/run-program.js";
import { buildWithCMake } from "../../lib/install/cmake-js.js";
import { PACKAGE_ROOT } from "../../lib/package-root.js";

const HEADER = join(PACKAGE_ROOT, "scripts/targets/c/short_long_double.h");
const FLAG = "-mlong-double-64";

/** The C library marks its long double functions with a final "l", which `ceil` has by chance. */
const LONG_DOUBLE_FUNCTION = /^(?!ceil$)([a-z\d]+l|strtold)$/;

/** Such a call would read its arguments from the wrong place, and the tests would blame the kernel. */
function checkCallsNoLongDoubleFunction(addon: string): void {
  const imports = run("nm", ["--dynamic", "--undefined-only", "--portability", addon]).split("\n");
  const called = imports.map((line) => line.split(/[@ ]/)[0]).filter((name) => LONG_DOUBLE_FUNCTION.test(name));
  if (called.length > 0) throw new Error(`the addon calls ${called.join(", ")}, which ${HEADER} must replace`);
}

/** Builds the addon where the loader of a package at `root` looks for a source build, and gives its path. */
export function buildWithShortLongDouble(root: string): string {
  const out = join(root, "build");
  buildWithCMake({ out, env: { CC: "gcc", CXX: "g++", CFLAGS: `${FLAG} -include "${HEADER}"`, CXXFLAGS: FLAG } });

  // The loader knows the package by this file.
  copyFileSync(join(PACKAGE_ROOT, "package.json"), join(root, "package.json"));

  const addon = join(out, "Release/nonzeros.node");
  checkCallsNoLongDoubleFunction(addon);
  return addon;
}
