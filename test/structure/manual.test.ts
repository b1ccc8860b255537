// The manual's pages agree with the public names, and with one another.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { expect, it } from "vitest";
import { readManifest } from "../../scripts/pack/manifest.js";
import { filesMatching } from "../../scripts/steps/fingerprint.js";
import { ROOT } from "../support/processes.js";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const proseOf = (page: string) => read(page).replace(/```.*?```/gs, "");
const linksOf = (page: string) => Array.from(proseOf(page).matchAll(/\]\(([^)]+)\)/g), ([, target]) => target);

const docs = readdirSync(join(ROOT, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page: string) {
  return Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function isBroken(page: string, link: string) {
  const [path, anchor] = link.split("#");
  const target = path === "" ? page : join(dirname(page), path);
  return !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
}

it("has every public name in the reference", () => {
  const codeSpans = proseOf("docs/reference.md").match(/`[^`]+`/g) ?? [];
  const words = new Set(codeSpans.join(" ").match(/[\w-]+/g));

  // A line ends with its name, or with an index into a list such as `dtypes`.
  const missing = read("test/structure/surface.txt")
    .split("\n")
    .filter((line) => {
      const name = line.replace(/\.\d+$/, "").match(/[\w-]+$/)?.[0];
      return name !== undefined && !words.has(name);
    });
  expect(missing).toEqual([]);
});

it("lists every page in the README's table", () => {
  const listed = Array.from(read("README.md").matchAll(/^\| \[.*?\]\((docs\/[^)]+)\)/gm), ([, page]) => page);
  expect(listed.sort()).toEqual([...docs].sort());
});

it.each(["README.md", "CONTRIBUTING.md", "CHANGELOG.md", ...docs])("has no broken link in %s", (page) => {
  const local = linksOf(page).filter((link) => !/^https?:/.test(link));
  expect(local.filter((link) => isBroken(page, link))).toEqual([]);
});

it("links from the shipped pages only to files that every tarball has", () => {
  const { licenses, runtime, exclude } = readManifest();
  const shipped = filesMatching([...licenses, ...runtime], exclude);
  const isShipped = (target: string) => shipped.some((path) => path === target || path.startsWith(`${target}/`));

  const dead = shipped
    .filter((path) => path.endsWith(".md"))
    .flatMap((page) =>
      linksOf(page)
        .filter((link) => !/^(https?:|#)/.test(link))
        .filter((link) => !isShipped(posix.join(posix.dirname(page), link.replace(/\/?(#.*)?$/, ""))))
        .map((link) => `${page}: ${link}`),
    );
  expect(dead).toEqual([]);
});
