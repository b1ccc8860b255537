import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fromDense, info } from "nonzeros";
import { describe, expect, it } from "vitest";
import { evaluate, kernelOf, ROW_SUMS } from "../support/kernels.js";
import { runScript, temporaryFolder, writeFile } from "../support/processes.js";
import { expectError } from "../support/values.js";

const IS_WINDOWS = process.platform === "win32";
const CC = process.env.CC || "cc";

function runCompiler(...args: string[]) {
  // This file also runs against an installed package, so it cannot borrow from lib/.
  const [program, ...leading] = existsSync(CC) ? [CC] : CC.trim().split(/\s+/);
  execFileSync(program, [...leading, "-fPIC", ...args]);
}

describe.skipIf(info().backend === "wasm")("the compile options", () => {
  it("reach the compiler as they are, through no shell", () => {
    const folder = temporaryFolder();
    const strange = join(folder, "a b;$(touch x),'é'");
    writeFile(strange, "mine.h", "#define FROM_HEADER 100\n");
    const text = `$(touch ${folder}/ran); \`id\` 'x'`;
    const options = {
      header: '#include "mine.h"\n#if defined(GONE) || !defined(FLAG)\n#error wrong macros\n#endif',
      includeDirs: [strange],
      defines: { N: 20, FLAG: true, GONE: 1, TEXT: JSON.stringify(text), "SQUARE(x)": "((x) * (x))" },
      undefines: ["GONE"],
      cflags: ["-DBY_FLAG=3000"],
      cacheDir: join(strange, "cache"),
    };
    expect(evaluate("FROM_HEADER + SQUARE(N) + BY_FLAG + strlen(TEXT)", options)).toBe(3500 + text.length);
    expect(evaluate("N", { defines: ["N=1==1"] })).toBe(1);
    expect(existsSync(join(folder, "ran"))).toBe(false);
  });

  it("link sources, objects and libraries", () => {
    const folder = temporaryFolder();
    const [first, second, third] = ["first", "second", "third"].map((name, k) =>
      writeFile(folder, `${name}.c`, `int ${name}(void) { return ${10 ** k}; }\n`),
    );
    runCompiler("-c", second, "-o", join(folder, "second.o"));
    runCompiler("-shared", third, "-o", join(folder, IS_WINDOWS ? "third.dll" : "libthird.so"));
    const options = {
      header: "int first(void), second(void), third(void);",
      sources: [first],
      objects: [join(folder, "second.o")],
      libraryDirs: [folder],
      // A DLL records no folders to search, so Windows must find third.dll beside the kernel.
      ...(IS_WINDOWS && { cacheDir: folder }),
    };
    const sum = "first() + second() + third()";
    expect(evaluate(sum, { ...options, libraries: ["third"] })).toBe(111);
    expect(evaluate(sum, { ...options, ldflags: ["-lthird"] })).toBe(111);
    expectError(() => evaluate(sum, options), "ERR_COMPILE", "third");
    expectError(() => evaluate("1", { sources: [join(folder, "absent.c")] }), "ERR_COMPILE", "absent.c cannot be read");
  });

  it("choose the compiler: the option, then CC", () => {
    const code = `import { defineKernel } from "nonzeros/codegen";
      for (const compiler of [undefined, ${JSON.stringify(`${CC} -DN=2`)}])
        console.log(defineKernel({ name: "k", args: { y: "out value[1]" }, body: "y[0] = N;", compiler })({}).y[0]);`;
    expect(runScript(code, { CC: `${CC} -DN=1`, NONZEROS_CACHE_DIR: temporaryFolder() }).stdout).toBe("1\n2\n");
  });
});

describe("a mistake is placed in the user's own text", () => {
  const failure = (options: any, code = "ERR_COMPILE") =>
    expectError(() => kernelOf({ args: { A: "csr" }, ...options }).compile(), code);

  it.each([
    ["int a;\n\nundeclared = 1;", 3],
    ["{% for k in [1, 2, 3] %}\n/* {{ k }}\n*/\n{% endfor %}\nundeclared = 1;", 5],
    ['{% if dtype == "int32" %}\n\n\n{% endif -%}\n\n  {{ "undeclared" }} = 1;', 6],
    ["{# a\nb #}\n#define TWO \\\n  2\nreturn TWO + no_such_function();", 5],
    ["\nA->data[0] = 0;", 2],
  ])("by the compiler, in %j", (body, line) => {
    const cacheDir = temporaryFolder();
    const error = failure({ body, header: "\n\n\n\n\n\n\n", cacheDir });
    expect([error.file, error.line, readdirSync(cacheDir)]).toEqual(["body", line, []]);
    expect([error.output, error.command]).toEqual([
      expect.stringContaining(`body:${line}:`),
      expect.stringContaining("-shared"),
    ]);
  });

  it("in a header, and in a file", () => {
    expect(failure({ body: "", header: "\n#error no" })).toMatchObject({ file: "header", line: 2 });
    const folder = temporaryFolder();
    writeFile(folder, "part.inc", "\n\n\n\n");
    // The name needs escaping in a #line. Windows allows no quotes in it, but has backslashes in the path.
    const name = IS_WINDOWS ? "my kernel.c" : 'my "kernel".c';
    const file = writeFile(folder, name, '{% include "./part.inc" %}\r\nundeclared = 1;');
    expect(failure({ file })).toMatchObject({ file, line: 2 });
    const template = writeFile(folder, "template.c", "\n\n{{ missing }}");
    expect(failure({ file: template }, "ERR_TEMPLATE")).toMatchObject({ file: template, line: 3 });
    expect(failure({ body: '\n{{ fail("no") }}' }, "ERR_TEMPLATE")).toMatchObject({ file: "body", line: 2 });
  });
});

describe("the fallback", () => {
  const A = fromDense([[1, 2]]);
  const fallback = (args: any) => ({ y: args.A.sum(1), isFallback: true });

  it("runs where there is no compiler, and only there", () => {
    const missing = { ...ROW_SUMS, compiler: "no-such-compiler" };
    const kernel = kernelOf({ ...missing, fallback });
    expect([kernel.backend, kernel({ A }), kernel.backend]).toEqual(["fallback", fallback({ A }), "fallback"]);
    expect(expectError(() => kernelOf(missing).compile(), "ERR_COMPILE", "not found").command).toMatch(/^no-such/);
    if (info().backend === "wasm") return;
    expectError(() => kernelOf(missing)({ A }), "ERR_COMPILE", "not found");
    expectError(() => kernelOf({ ...ROW_SUMS, body: "oops", fallback })({ A }), "ERR_COMPILE", "oops");
  });

  it("runs where there is no native back end", () => {
    const kernel = kernelOf({ ...ROW_SUMS, fallback });
    const isWasm = info().backend === "wasm";
    expect([kernel.backend, "isFallback" in kernel({ A })]).toEqual([isWasm ? "fallback" : "native", isWasm]);
    if (isWasm) expectError(() => kernelOf(ROW_SUMS)({ A }), "ERR_BACKEND", "WebAssembly cannot run a custom kernel");
  });
});
