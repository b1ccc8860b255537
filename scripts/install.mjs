// npm's install script. A clone has no dist/ yet when npm runs it; there, the `prepare` script builds everything.
import { existsSync } from "node:fs";

const isClone = existsSync(new URL("../lib", import.meta.url));
if (!isClone) await import(new URL("../dist/install.js", import.meta.url).href);
