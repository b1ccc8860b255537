// What `npm install` runs in a packed copy of the package.
import { buildFromSource } from "./source-build.js";

buildFromSource({ verbose: true });
