// Packs one tarball for all the deployments.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { platformName } from "../../lib/backend/native/libc.js";
import { PACKAGE_ROOT } from "../../lib/package-root.js";
import { npm } from "../../scripts/steps/tools.js";

export default function pack({ provide }: any) {
  const out = mkdtempSync(join(tmpdir(), "nonzeros-deploy-"));
  const args = ["run", "--silent", "bdist", "--", "--target", platformName(), "--out", out, "--json"];
  const lastLine = npm(args, { cwd: PACKAGE_ROOT }).trim().split("\n").at(-1) as string;
  provide("tarball", JSON.parse(lastLine).file);
  return () => rmSync(out, { recursive: true, force: true });
}
