import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { copyProject, exec, git, script, succeed } from "../support/packages.js";

let project: string;

beforeAll(() => {
  project = copyProject("project");
});

it.each(["generate", "build", "clean", "prebuilds", "sdist", "bdist", "release"])(
  "%s has help, and exits with 2 on wrong usage",
  (name) => {
    expect(succeed(script(project, name, "--help")).stdout).toContain(`Usage: ${name}`);
    expect(script(project, name, "--no-such-flag").status).toBe(2);
  },
);

it("refuses targets that make no sense", () => {
  expect(script(project, "prebuilds", "--target", "plan9").status).toBe(2);
  expect(script(project, "bdist", "--binary-only").status).toBe(2);
});

it("cleans what was generated, and never a tracked file", () => {
  succeed(script(project, "generate"));
  writeFileSync(join(project, "native/generated/kept.c"), "");
  git(project, "add", "--force", "native/generated/kept.c");
  succeed(script(project, "clean"));
  expect(["kept.c", "dispatch"].map((name) => existsSync(join(project, "native/generated", name)))).toEqual([
    true,
    false,
  ]);
  git(project, "commit", "--quiet", "--message", "Keep a file");
});

describe("release", () => {
  const state = () => [git(project, "status", "--porcelain"), git(project, "show-ref", "--head")];
  const refusal = (version: string) => {
    const { status, stderr } = script(project, "release", version);
    return `${status} ${stderr}`;
  };

  it("needs a higher version, a heading for it and a clean tree", () => {
    const before = state();
    expect(refusal("1.0")).toMatch(/^2 .*must look like 1\.2\.3/);
    expect(refusal("0.0.0")).toMatch(/^1 .*not higher/);
    expect(refusal("99.0.0")).toMatch(/^1 .*no heading for 99\.0\.0/);
    writeFileSync(join(project, "stray"), "");
    expect(refusal("99.0.0")).toMatch(/^1 .*not clean/);
    rmSync(join(project, "stray"));
    expect(state()).toEqual(before);
  });

  it("changes nothing when the tests fail", () => {
    const manifest = JSON.parse(readFileSync(join(project, "package.json"), "utf8"));
    writeFileSync(
      join(project, "package.json"),
      JSON.stringify({ ...manifest, scripts: { ...manifest.scripts, test: "exit 7" } }),
    );
    writeFileSync(join(project, "CHANGELOG.md"), "## 99.0.0\n");
    git(project, "commit", "--quiet", "--all", "--message", "Break the tests");
    const before = state();
    expect(refusal("99.0.0")).toMatch(/^1 .*test -- exited with 7/);
    expect(state()).toEqual(before);
  });

  it("commits and tags, or does neither", () => {
    const code = `import { commitAndTag } from "./scripts/release/commit.ts";
      commitAndTag("99.0.0", "${git(project, "rev-parse", "HEAD")}", new Map([["CHANGELOG.md", Buffer.from("released")]]));`;
    const commit = () => exec(project, process.execPath, ["--import", "tsx", "--input-type=module", "--eval", code]);
    git(project, "tag", "v99.0.0");
    const before = state();
    expect([commit().status, state()]).toEqual([1, before]);
    git(project, "tag", "--delete", "v99.0.0");
    succeed(commit());
    expect([git(project, "describe"), git(project, "show", "v99.0.0:CHANGELOG.md"), state()[0]]).toEqual([
      "v99.0.0",
      "released",
      "",
    ]);
  });
});
