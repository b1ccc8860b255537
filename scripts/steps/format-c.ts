// clang-format for C and for its templates, whose tags it cannot read. Each tag is masked while it runs.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "@wasm-fmt/clang-format";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { filesMatching } from "./fingerprint.js";

const SOURCES = ["{native,bench,test,examples}/**/*.{c,h,cc,c.njk,h.njk,c.inc}"];
const STYLE = readFileSync(join(PACKAGE_ROOT, ".clang-format"), "utf8");
/** A line with a control tag in it is masked whole, as a comment. A printed value is masked as a name of its length. */
const TAGS = /^.*\{[%#].*$|\{\{.*?\}\}/gm;

function formatTemplate(text: string): string {
  const tags: string[] = [];
  const masked = text.replace(TAGS, (tag) => {
    const name = `TAG${tags.push(tag) - 1}`;
    return /\{[%#]/.test(tag) ? `//${name}Z` : `${name.padEnd(tag.length - 1, "X")}Z`;
  });
  return format(masked, "template.c", STYLE).replace(
    /(?:^ *\/\/ ?)?TAG(\d+)X*Z/gm,
    (_mask, number: string) => tags[Number(number)],
  );
}

/** Gives the files that are not formatted, and mends them if `write` is set. */
export function formatC(write: boolean): string[] {
  return filesMatching(SOURCES, ["native/generated"]).filter((path) => {
    const text = readFileSync(join(PACKAGE_ROOT, path), "utf8");
    const formatted = /\.(njk|inc)$/.test(path) ? formatTemplate(text) : format(text, path, STYLE);
    if (write && formatted !== text) writeFileSync(join(PACKAGE_ROOT, path), formatted);
    return formatted !== text;
  });
}
