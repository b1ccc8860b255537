// npm's lifecycle scripts: `node scripts/lifecycle.mjs EVENT`. It is plain JavaScript, since in a clone npm runs it
// before anything has been compiled.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const [event] = process.argv.slice(2);
const runner = fileURLToPath(new URL("run.mjs", import.meta.url));
const isClone = existsSync(runner);

if (isClone) {
  const { status } = spawnSync(process.execPath, [runner, "scripts/clone-lifecycle.ts", event], { stdio: "inherit" });
  process.exitCode = status ?? 1;
} else if (event === "install") {
  await import(new URL("../dist/install.js", import.meta.url).href);
} else if (event === "prepack") {
  console.error("nonzeros: an unpacked tarball has no generator to check that its C is current. Pack from a clone.");
  process.exitCode = 1;
}
