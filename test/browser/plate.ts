// Works the example page's plate as a visitor does.
import type { Page } from "playwright-core";

/** In fractions of the plate's width and height. */
type Place = readonly [x: number, y: number];

export const settled = (page: Page) => page.waitForSelector("#plate[aria-busy=false]");
export const choose = (page: Page, name: string) => page.getByRole("radio", { name }).check();
export const unknowns = async (page: Page) => Number((await page.innerText("#unknowns")).replace(",", ""));

export async function press(page: Page, name: string) {
  await page.getByRole("button", { name }).click();
  await settled(page);
}

async function onScreen(page: Page, [x, y]: Place) {
  const box = await page.locator("#plate").evaluate((plate) => {
    scrollTo(0, 0);
    return plate.getBoundingClientRect().toJSON();
  });
  return { x: box.x + x * box.width, y: box.y + y * box.height };
}

async function moveTo(page: Page, place: Place, steps = 1) {
  const { x, y } = await onScreen(page, place);
  await page.mouse.move(x, y, { steps });
}

export async function drag(page: Page, [start, ...rest]: Place[], beforeRelease?: () => Promise<void>) {
  await moveTo(page, start);
  await page.mouse.down();
  for (const place of rest) await moveTo(page, place, 4);

  await settled(page);
  await beforeRelease?.();
  await page.mouse.up();
}

/** Playwright can only tap, so this sends the touches through Chromium's own protocol. */
export async function swipe(page: Page, from: Place, to: Place) {
  const [start, end] = [await onScreen(page, from), await onScreen(page, to)];
  const devTools = await page.context().newCDPSession(page);

  await devTools.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [start] });
  for (const t of [0.25, 0.5, 0.75, 1]) {
    const touch = { x: start.x + t * (end.x - start.x), y: start.y + t * (end.y - start.y) };
    await devTools.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [touch] });
  }
  await devTools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await settled(page);
}

/** What the page reads out under the mouse, or NaN if it shows no temperature. */
export async function temperatureAt(page: Page, place: Place) {
  await moveTo(page, place);
  return Number.parseFloat(await page.innerText("#probe"));
}

export async function colourAt(page: Page, place: Place) {
  // A copy is read, since Chromium warns of repeated reads from one canvas.
  const [red, , blue] = await page.locator("#plate").evaluate((plate: HTMLCanvasElement, [x, y]) => {
    const copy = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
    copy.drawImage(plate, -Math.floor(x * plate.width), -Math.floor(y * plate.height));
    return [...copy.getImageData(0, 0, 1, 1).data];
  }, place);
  if (Math.abs(red - blue) < 50) return "grey";
  return red > blue ? "red" : "blue";
}
