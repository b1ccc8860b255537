import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { combinations, createGenerator, dtypes, itypes } from "nonzeros/codegen";
import { describe, expect, it } from "vitest";
import { runScript, temporaryFolder, writeFile } from "../support/processes.js";
import { expectError } from "../support/values.js";

function project(templates: Record<string, string>, options: any = {}) {
  const folder = temporaryFolder();
  const write = (path: string, text: string) => writeFile(folder, path, text);
  for (const [name, text] of Object.entries(templates)) write(`in/${name}`, text);
  const settings = {
    root: join(folder, "in"),
    outDir: join(folder, "out"),
    extensions: { ".c.njk": ".c" },
    actions: [{ match: "**/*" }],
  };
  const output = (path: string) => join(folder, "out", path);
  return {
    folder,
    write,
    output,
    text: (path: string) => readFileSync(output(path), "utf8"),
    generator: createGenerator({ ...settings, ...options }),
  };
}

it("multiplies a template by the types, and escapes nothing", () => {
  const actions = [{ match: "**/*", variants: combinations({ itype: itypes, dtype: dtypes }) }];
  const template = "{{ dtype | ctype }} {{ dtype | realType }} {{ dtype | kind }} {{ arrow | twice }}";
  const { generator, text } = project(
    { "blas/axpy.c.njk": template },
    { actions, context: { arrow: "->" }, filters: { twice: (s: string) => s + s } },
  );
  expect(generator.generate().written).toHaveLength(20);
  expect(text("blas/axpy_int64_complex256.c")).toBe("long double complex float128 complex ->->");
  expect(combinations({ a: [1, 2], b: ["x", "y"] }).map(({ suffix }) => suffix)).toEqual([
    "_1_x",
    "_1_y",
    "_2_x",
    "_2_y",
  ]);
});

it("refuses more combinations than the heap should hold", () => {
  const axes = (count: number) => Object.fromEntries(Array.from({ length: count }, (_, k) => [`a${k}`, dtypes]));
  expect(combinations(axes(5))).toHaveLength(10 ** 5);
  expectError(() => combinations(axes(12)), "ERR_LIMIT", "a5 makes it more than 100000 variants");
});

it("uses the longest ending and the first action that fits", () => {
  const actions = [{ match: "a.*", variants: () => [{ suffix: "_v", context: { n: 2 } }] }, { match: "*" }];
  const { generator } = project(
    { "a.c.njk": "<<n>>", "b.njk": "{{<<n>>}}", "c.txt": "" },
    {
      actions,
      context: { n: 1 },
      extensions: { ".njk": ".x", ".c.njk": ".c" },
      tags: { variableStart: "<<", variableEnd: ">>" },
    },
  );
  expect([...generator.outputs()]).toEqual([
    { path: "a_v.c", text: "2" },
    { path: "b.x", text: "{{1}}" },
  ]);
  expect(generator.render("a.c.njk", { n: 3 })).toBe("3");
});

it("writes only what would differ, includes and all", () => {
  const events: any[] = [];
  const { generator, write, output, text } = project(
    { "a.c.njk": '{% include "./part.h" %}', "b.c.njk": "b", "part.h": "old" },
    { onFile: (event: any) => events.push(event) },
  );
  generator.generate();
  utimesSync(output("b.c"), 1000, 1000);
  write("in/part.h", "new");
  expect([generator.check(), generator.generate({ dryRun: true }).written, text("a.c")]).toEqual([
    ["a.c"],
    ["a.c"],
    "old",
  ]);
  expect(generator.generate()).toEqual({ written: ["a.c"], unchanged: ["b.c"], removed: [] });
  expect([text("a.c"), statSync(output("b.c")).mtimeMs, generator.check()]).toEqual(["new", 1e6, []]);
  expect(generator.generate({ force: true, only: "b*" })).toEqual({ written: ["b.c"], unchanged: [], removed: [] });
  expect(events.at(-1)).toEqual({ path: "b.c", template: "b.c.njk", status: "written" });
});

it("deletes only what it wrote", () => {
  const { generator, folder, write, output } = project({ "a.c.njk": "a", "b.c.njk": "b", "c.c.njk": "c" });
  generator.generate();
  write("out/mine.c", "mine");
  rmSync(join(folder, "in/a.c.njk"));
  expect(generator.generate({ only: "b*" }).removed).toEqual([]);
  expect(generator.generate().removed).toEqual(["a.c"]);
  expect(generator.clean({ only: "b*" }).removed).toEqual(["b.c"]);
  expect(generator.clean().removed).toEqual(["c.c"]);
  expect(readdirSync(output("."))).toEqual(["mine.c"]);
  write("out/.generated.json", JSON.stringify({ "../in/b.c.njk": "b.c.njk" }));
  expect(generator.clean().removed).toEqual([]);
});

describe("a mistake changes no file", () => {
  it.each([
    ["ok\n{% if %}", "z.c.njk", 2, "unexpected token"],
    ["ok\n\n{{ missing }}", "z.c.njk", 3, "3: {{ missing }} is undefined"],
    ["ok\r\n\t{{ 1 }} é {{- range.b }} {{ 2 }}", "z.c.njk", 2, "2: {{- range.b }} is undefined"],
    ["{{ missing | upper }}", "z.c.njk", 1, "undefined value"],
    ["{{ 1 | nothing }}", "z.c.njk", 1, "filter not found: nothing"],
    ['{{ "int8" | ctype }}', "z.c.njk", 1, '"int8"'],
    ['{{ fail("why") }}', "z.c.njk", 1, "why"],
    ['{% if false %}{{ fail("no") }}{% endif %}\n\n{{ fail("why") }}', "z.c.njk", 3, "why"],
    ['{{ range(2) }}\n{{ "a" | upper }}\n{{ "int8" | kind }}', "z.c.njk", 3, '"int8"'],
    ['{% include "absent.h" %}', "z.c.njk", undefined, "not found"],
    ['{% include "syntax.h" %}', "syntax.h", 2, "unknown block tag"],
    ['{% include "undefined.h" %}', "undefined.h", 2, "2: {{ x }} is undefined"],
  ])("in the template %j", (template, file, line, message) => {
    const { generator, output } = project({
      "a.c.njk": "fine",
      "z.c.njk": template,
      "syntax.h": "\n{% oops %}",
      "undefined.h": "\n{{ x }}",
    });
    const error = expectError(() => generator.generate(), "ERR_TEMPLATE", message);
    expect([error.file, error.line, existsSync(output("."))]).toEqual([file, line, false]);
  });

  it.each([
    [{ actions: [{ match: "other" }] }, "no action matches the template a.c.njk"],
    [{ actions: [{ match: "*", variants: [{ suffix: "" }, { suffix: "" }] }] }, "is also made from"],
    [{ actions: [{ match: "*", variants: [{ suffix: "/../../x" }] }] }, "is outside outDir"],
    [{ actions: [{ match: "*", variants: () => 2 }] }, "what variants() gave for a.c.njk is 2"],
    [{ actions: [{ match: "*", variants: ["_x"] }] }, 'a variant of a.c.njk is "_x"'],
    [{ context: new Map([["n", 1]]) }, "context is a Map"],
    [{ tags: { variablestart: "<<" } }, 'unknown option "variablestart"'],
    [{ root: "no such folder" }, "is not a folder"],
    [{ outdir: "x" }, 'unknown option "outdir"'],
  ])("in the options %j", (options, message) => {
    expectError(() => project({ "a.c.njk": "a" }, options).generator.generate(), "ERR_ARGUMENT", message);
  });

  it("in an output that is a template", () => {
    const root = join(project({ "a.c": "a" }).folder, "in");
    const generator = createGenerator({ root, outDir: root, extensions: { ".c": ".c" }, actions: [{ match: "*" }] });
    expectError(() => generator.generate(), "ERR_ARGUMENT", "would overwrite a template");
  });
});

it("is exported as nonzeros/codegen, and needs no back end", () => {
  const { folder } = project({ "a.c.njk": "{{ 'float128' | ctype }}" });
  const options = { root: join(folder, "in"), outDir: join(folder, "out"), extensions: {}, actions: [] };
  const code = `import { createGenerator } from "nonzeros/codegen"; console.log(createGenerator(${JSON.stringify(options)}).render("a.c.njk"))`;
  expect(runScript(code, { NONZEROS_BACKEND: "none" }).stdout).toBe("long double\n");
});
