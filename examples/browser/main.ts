import { GENERATED, type Job, type Report } from "./messages.js";

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const create = (tag: string, textContent: string): HTMLElement =>
  Object.assign(document.createElement(tag), { textContent });

function show({ state, message, svg, facts }: Report): void {
  byId("status").textContent = message;
  byId("status").dataset.state = state;
  if (svg !== undefined) byId("pattern").innerHTML = svg;
  if (facts) {
    const cells = Object.entries(facts).flatMap(([name, value]) => [create("dt", name), create("dd", value)]);
    byId("facts").replaceChildren(...cells);
  }
}

let worker: Worker | undefined;

/** Each job has its own worker, so that a new one cancels the last. */
function start(job: Job): void {
  for (const button of byId("choices").children) button.ariaPressed = String(button.textContent === job);
  show({ state: "working", message: "Loading…", svg: "", facts: {} });
  worker?.terminate();
  worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }: MessageEvent<Report>) => show(data);
  worker.onerror = ({ message }) => show({ state: "failed", message: message ?? "The worker did not start" });
  worker.postMessage(job);
}

for (const name of GENERATED)
  byId("choices")
    .appendChild(create("button", name))
    .addEventListener("click", () => start(name));

const input = byId<HTMLInputElement>("file");
input.addEventListener("change", () => {
  if (input.files?.[0]) start(input.files[0]);
  input.value = "";
});
for (const type of ["dragover", "dragleave", "drop"] as const) {
  addEventListener(type, (event) => {
    event.preventDefault();
    byId("drop").classList.toggle("over", type === "dragover");
    if (type === "drop" && event.dataTransfer?.files[0]) start(event.dataTransfer.files[0]);
  });
}

start("Convection");
