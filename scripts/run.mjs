// Runs one of the package's programs, first installing what a fresh clone lacks. It is plain JavaScript because
// nothing else can run yet.
//
//   node scripts/run.mjs [--built] PROGRAM [ARGUMENT…]     --built: bring the addon and dist/ up to date first
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const loader = join(root, "node_modules/tsx/dist/loader.mjs");

/**
 * @param {string} program
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} options
 */
function runOrExit(program, args, options) {
  const { status, error } = spawnSync(program, args, { stdio: "inherit", ...options });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * TypeScript programs start in the folder where npm was called, so that relative paths mean what the user meant.
 * @param {string} program
 * @param {string[]} args
 */
function runProgram(program, args) {
  const isTypeScript = program.endsWith(".ts");
  const flags = isTypeScript ? ["--import", pathToFileURL(loader).href] : [];
  const cwd = (isTypeScript && process.env.INIT_CWD) || root;
  runOrExit(process.execPath, [...flags, join(root, program), ...args], { cwd });
}

if (!existsSync(loader)) {
  console.error("Installing the dependencies…");
  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--dry-run=false"];
  runOrExit("npm", args, { cwd: root, shell: process.platform === "win32", stdio: ["ignore", 2, 2] });
}
const words = process.argv.slice(2);
if (words[0] === "--built") {
  words.shift();
  runProgram("scripts/build.ts", []);
}
runProgram(words[0], words.slice(1));
