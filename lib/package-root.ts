import { fileURLToPath, pathToFileURL } from "node:url";

/** A bundler that inlines this file into CommonJS leaves it no URL. The import must still succeed, to say so later. */
export const MODULE_URL: string = import.meta.url ?? pathToFileURL("dist/bundle.js").href;

/** The folder of package.json. This file is one level below it, both in lib/ and bundled into dist/. */
export const PACKAGE_ROOT: string = fileURLToPath(new URL("..", MODULE_URL));
