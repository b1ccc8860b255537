export { fileSystem as writeFile } from "./process.browser.js";
