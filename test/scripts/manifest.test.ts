import { expect, it } from "vitest";
import { files } from "../../package.json" with { type: "json" };
import { packageFilesFor, parseManifest, readManifest, selectFiles } from "../../scripts/pack/manifest.js";
import { NATIVE_TARGETS } from "../../scripts/prebuild/targets.js";

const manifest = readManifest();

it("decides the files list of package.json, and names every target", () => {
  expect(files).toEqual(packageFilesFor(manifest));
  expect(manifest.targets).toEqual(NATIVE_TARGETS.map(({ name }) => name));
});

it.each([
  [{ extras: [] }, 'unknown key "extras"'],
  [{ source: "native" }, '"source" must be a list'],
  [{ source: ["native/../../secret"] }, '"native/../../secret" is outside'],
  [{ runtime: ["/etc/hosts"] }, '"/etc/hosts" is outside'],
  [{ targets: ["plan9"] }, 'unknown target "plan9"'],
])("refuses %j", (change, message) => {
  expect(() => parseManifest(JSON.stringify({ ...manifest, ...change }))).toThrow(message);
});

it("lets exclude win, and refuses a glob that matches nothing", () => {
  expect(selectFiles({ ...manifest, exclude: ["README.md"] }, ["LICENSE", "README.md"], [])).toEqual(["LICENSE"]);
  expect(() => selectFiles(manifest, ["LICENSE", "nothing/**"], [])).toThrow('"nothing/**" matches no file');
});
