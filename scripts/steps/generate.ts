import { join } from "node:path";
import { generatorsOf } from "../../lib/codegen/config.js";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import config from "../../nonzeros.config.mjs";

/** What `nonzeros generate` does here, but synchronously. */
export function generate(): void {
  for (const { generator } of generatorsOf(join(PACKAGE_ROOT, "nonzeros.config.mjs"), config)) generator.generate();
}
