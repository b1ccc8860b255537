// npm runs this after installing in a clone, and before packing one.
import { bundle } from "./steps/bundle.js";
import { generate } from "./steps/generate.js";

generate();
bundle();
