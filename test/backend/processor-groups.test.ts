import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT, temporaryFolder } from "../support/processes.js";

it.skipIf(process.platform === "win32")("counts and fills every processor group of a mock Windows", () => {
  const mock = join(ROOT, "test/backend/mock-windows");
  const program = join(temporaryFolder(), "groups");
  execFileSync("cc", ["-I", mock, "-I", join(ROOT, "native"), join(mock, "main.c"), "-o", program]);
  const run = (words: string) => execFileSync(program, words.split(" "), { encoding: "utf8" });

  expect(run("ff ff 0 8")).toBe("8: 8");
  expect(run("ffffffffffff ffffffffffff 1 48 48")).toBe("96: 48 48");
  // A process that already spans groups gets masks of zero.
  expect(run("0 0 2 64 64 16")).toBe("144: 64 64 16");
  // One that was confined to four processors stays there.
  expect(run("f0 ffffffffffff 1 48 48")).toBe("4: 0 4");
});
