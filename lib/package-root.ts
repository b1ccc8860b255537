import { fileURLToPath } from "node:url";

/** The folder of package.json. This file is one level below it, both in lib/ and bundled into dist/. */
export const PACKAGE_ROOT: string = fileURLToPath(new URL("..", import.meta.url));
