// The example page, made by Vite from the packed tarball and driven in headless Chromium.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import * as nonzeros from "nonzeros";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { findProgram } from "../../lib/host/find-program.js";
import { provide } from "../../scripts/targets/tools.js";
import { emptyFolder, npm, packWith, succeed } from "../support/packages.js";
import { ROOT } from "../support/processes.js";
import { choose, colourAt, drag, press, settled, swipe, temperatureAt, unknowns } from "./plate.js";

const TWO_BY_TWO = "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 4\n2 1 1\n2 2 3\n";
/** A second page, which uses the library on the main thread. */
const PLAIN_PAGE = `<link rel="icon" href="data:,">
  <script type="module">import * as nonzeros from "nonzeros"; window.nonzeros = { ...nonzeros };</script>`;
const QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

let root: string;
let browser: Browser;
let vite: any;

beforeAll(async () => {
  if (!process.env.CHROMIUM) provide({ chromium: ["chromium"] });
  root = emptyFolder("page");
  cpSync(join(ROOT, "examples/browser"), root, { recursive: true, filter: (path) => !path.endsWith("node_modules") });
  mkdirSync(join(root, "plain"));
  writeFileSync(join(root, "plain/index.html"), PLAIN_PAGE);
  const { file } = packWith(ROOT, "sdist", "--out", root);
  succeed(npm(root, ["install", "--no-audit", "--no-fund", "--prefer-offline", "--ignore-scripts", "-D", file]));
  succeed(npm(root, ["run", "build"]));
  succeed(npm(root, ["exec", "--", "vite", "build", "plain", "--base", "/plain/", "--outDir", "../dist/plain"]));
  vite = await import(pathToFileURL(join(root, "node_modules/vite/dist/node/index.js")).href);
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? findProgram("chromium"), args: QUIET });
});

afterAll(() => browser?.close());

async function outcome(page: Page) {
  await page.waitForSelector("#status:is([data-state=solved], [data-state=failed])");
  const names = await page.locator("#facts dt").allTextContents();
  const values = await page.locator("#facts dd").allTextContents();
  const facts = Object.fromEntries(names.map((name, k) => [name, values[k]]));
  return { ...facts, status: await page.textContent("#status") } as Record<string, string>;
}

async function drop(page: Page, name: string, bytes: Uint8Array) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...bytes]] as const,
  );
  await page.dispatchEvent("#drop", "drop", { dataTransfer });
  return outcome(page);
}

describe.each(["built", "dev"])("served as %s", (mode) => {
  let server: any;
  let page: Page;
  const problems: string[] = [];

  beforeAll(async () => {
    const settings = { root, configFile: false, logLevel: "error" };
    server = mode === "built" ? await vite.preview(settings) : await (await vite.createServer(settings)).listen();
    page = await browser.newPage({ viewport: { width: 1100, height: 740 } });
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && problems.push(message.text()));
    await page.goto(server.resolvedUrls.local[0]);
    await outcome(page);
  });

  afterAll(async () => {
    await page.close();
    await server.close();
    expect(problems).toEqual([]);
  });

  it.each([
    ["Plate", "40,000 × 40,000", "199,200"],
    ["Cube", "8,000 × 8,000", "53,600"],
    ["Network", "1,500 × 1,500", expect.any(String)],
    ["Convection", "1,728 × 1,728", "11,232"],
  ])("solves %s in a worker", async (name, Size, Entries) => {
    await page.getByRole("button", { name }).click();
    const found = await outcome(page);
    expect(found).toMatchObject({ status: `Solved ${name}`, Size, Entries });
    expect(Number(found["Distance from 1"])).toBeLessThan(1e-10);
    expect(await page.locator("#pattern svg path").count()).toBeGreaterThan(0);
    await page.screenshot({ path: join(ROOT, ".cache/page.png") });
  });

  it("solves a dropped file and a chosen one, and says what is wrong with a bad one", async () => {
    expect(await drop(page, "a.mtx.gz", gzipSync(TWO_BY_TWO))).toMatchObject({
      status: "Solved a.mtx.gz",
      Entries: "3",
      "Distance from 1": "0.0e+0",
    });
    const complex = "%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 0 2\n";
    await page.setInputFiles("#file", { name: "z.mtx", mimeType: "text/plain", buffer: Buffer.from(complex) });
    expect(await outcome(page)).toMatchObject({ status: "Solved z.mtx", Residual: "0.0e+0" });
    expect((await drop(page, "cut.gz", gzipSync(TWO_BY_TWO).subarray(0, -3))).status).toMatch(/damaged or cut short/);
    expect((await drop(page, "s.mtx", Buffer.from(TWO_BY_TWO.replace("2 2 3\n1 1 4", "2 2 3\n2 1 4")))).status).toMatch(
      /singular/,
    );
  });

  it("warms the plate along a drag while the button is still down, and resets it", async () => {
    await settled(page);
    const [before, opening] = [await temperatureAt(page, [0.3, 0.93]), await unknowns(page)];
    expect(opening).toBeGreaterThan(10_000);
    expect(await page.textContent("#solve-time")).toMatch(/^\d+ ms$/);

    await choose(page, "Hot");
    await drag(
      page,
      [
        [0.25, 0.85],
        [0.4, 0.85],
      ],
      async () => expect(await unknowns(page)).toBeLessThan(opening),
    );
    expect(await temperatureAt(page, [0.33, 0.85])).toBe(100);
    expect(await temperatureAt(page, [0.3, 0.93])).toBeGreaterThan(before + 20);

    await press(page, "Reset");
    expect([await temperatureAt(page, [0.3, 0.93]), await unknowns(page)]).toEqual([before, opening]);
  });

  it("shows a linear profile between two edges, which walls break and erasing restores", async () => {
    const paintColumn = async (brush: string, x: number) => {
      await choose(page, brush);
      await drag(page, [
        [x, 0.5],
        [x, -0.02],
        [x, 1.02],
      ]);
    };
    // The centres of columns 32, 64 and 96, of 128. The brushes cover columns 0 to 3 and 124 to 127.
    const probes = [32.5, 64.5, 96.5].map((x) => [x / 128, 0.5] as const);
    const linear = [32, 64, 96].map((x) => Number(((100 * (124 - x)) / 121).toFixed(1)));
    const profile = async () => {
      const found = [];
      for (const probe of probes) found.push(await temperatureAt(page, probe));
      return found;
    };

    await press(page, "Clear");
    expect([await profile(), await unknowns(page)]).toEqual([Array(3).fill(Number.NaN), 0]);

    await paintColumn("Hot", 0.5 / 128);
    await paintColumn("Cold", 127.5 / 128);
    expect([await profile(), await unknowns(page)]).toEqual([linear, 120 * 96]);

    for (const x of [0.4, 0.6]) await paintColumn("Wall", x);
    expect(await profile()).toEqual([100, Number.NaN, 0]);
    const colours = await Promise.all(probes.map((probe) => colourAt(page, probe)));
    expect(colours).toEqual(["red", "grey", "blue"]);

    for (const x of [0.4, 0.6]) await paintColumn("Erase", x);
    expect(await profile()).toEqual(linear);
  });

  it("solves only the first and the latest of a burst of edits", async () => {
    await press(page, "Reset");
    const opening = await unknowns(page);

    await page.evaluate(() => {
      const view = window as any;
      view.shown = 0;
      new MutationObserver(() => view.shown++).observe(view.unknowns, { childList: true });
      for (let edit = 0; edit < 20; edit++) document.getElementById("clear")?.click();
      document.getElementById("reset")?.click();
    });
    await settled(page);
    expect([await page.evaluate("window.shown"), await unknowns(page)]).toEqual([2, opening]);
  });

  it("fits a phone, where a finger paints and does not scroll", async () => {
    const phone = await browser.newPage({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });
    phone.on("pageerror", (error) => problems.push(error.message));
    await phone.goto(server.resolvedUrls.local[0]);
    await outcome(phone);
    await settled(phone);
    expect(await phone.evaluate("document.documentElement.scrollWidth")).toBe(360);
    expect(await colourAt(phone, [0.85, 0.3])).toBe("blue");

    await swipe(phone, [0.85, 0.9], [0.85, 0.2]);
    expect([await colourAt(phone, [0.85, 0.3]), await phone.evaluate("scrollY")]).toEqual(["red", 0]);
    await phone.close();
  });

  it("has the whole API on the page itself, with files as bytes", async () => {
    await page.goto(`${server.resolvedUrls.local[0]}plain/`);
    await page.waitForFunction("window.nonzeros");
    const found = await page.evaluate((text) => {
      const nz = (window as any).nonzeros;
      const A = nz.readMatrix(new TextEncoder().encode(text));
      const refusals = [() => nz.readMatrix("a.mtx"), () => nz.writeMatrix("a.mtx", A)].map((call) => {
        try {
          return call();
        } catch (error: any) {
          return `${error.code} ${error.message}`;
        }
      });
      const formats = ["mtx.gz", "npz", "rb", "petsc", "csv"];
      return {
        names: Object.keys(nz).sort(),
        backend: nz.info().backend,
        x: [...nz.solve(A, [4, 7])],
        copies: formats.map((format) => nz.readMatrix(nz.encodeMatrix(A, { format })).toArray().flat()),
        refusals,
      };
    }, TWO_BY_TWO);
    expect(found).toEqual({
      names: Object.keys(nonzeros).sort(),
      backend: "wasm",
      x: [1, 2],
      copies: Array(5).fill([4, 0, 1, 3]),
      refusals: Array(2).fill(expect.stringMatching(/^ERR_ARGUMENT a browser has no paths/)),
    });
  });
});

it("downloads less than a megabyte", () => {
  const folder = join(root, "dist/assets");
  const files = readdirSync(folder).map((name) => readFileSync(join(folder, name)));
  const [plain, packed] = [files, files.map((file) => gzipSync(file))].map((all) => Buffer.concat(all).length);
  console.log(`The page is ${plain} bytes, and ${packed} gzipped.`);
  expect(packed).toBeLessThan(1e6);
});
