import { expect, it } from "vitest";
import { workerOptions } from "../../lib/promises/worker-options.js";

const YARN = '--require "/my app/.pnp.cjs" --experimental-loader file:///my%20app/.pnp.loader.mjs';

it.each([
  ["", [], ""],
  ["--input-type=module --require ./tracer.js --title x", ["--eval", "1", "--require"], ""],
  [`--input-type=module ${YARN} -r ./tracer.js`, [], YARN],
  ["--require=/app/.pnp.cjs", [], "--require=/app/.pnp.cjs"],
  ["", ["-r", "/my app/.pnp.cjs", "--loader=./.pnp.loader.mjs"], '-r "/my app/.pnp.cjs" --loader=./.pnp.loader.mjs'],
])("keeps only Yarn's hooks of %j and %j", (nodeOptions, execArgv, kept) => {
  expect(workerOptions(nodeOptions, execArgv)).toBe(kept);
});
