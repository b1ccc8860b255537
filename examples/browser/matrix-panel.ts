// The panel in which one picks or drops a matrix, and reads how its solve went.
import { byId, create } from "./dom.js";
import { GENERATED, type MatrixJob, type MatrixReport } from "./messages.js";
import { startWorker } from "./start-worker.js";

function show({ state, message, svg, facts }: MatrixReport): void {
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
function start(job: MatrixJob): void {
  for (const button of byId("choices").children) button.ariaPressed = String(button.textContent === job);
  show({ state: "working", message: "Loading…", svg: "", facts: {} });
  worker?.terminate();
  worker = startWorker(show, (message) => show({ state: "failed", message }));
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
    if (type !== "drop" || !event.dataTransfer?.files[0]) return;

    // A file may be dropped anywhere on the page, even while this panel is out of sight.
    byId("matrix-panel").scrollIntoView({ block: "nearest" });
    start(event.dataTransfer.files[0]);
  });
}

start("Convection");
