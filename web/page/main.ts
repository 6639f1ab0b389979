// Leads from a file to its map. Each change of the files or the options reads the network again.
import type { ErrorParts } from "../package/errors.js";
import type { Progress } from "../package/types.js";
import { addControls, chosenOptions, nodeTable, setOptions } from "./controls.js";
import { acceptDrops } from "./dropping.js";
import { button, byId } from "./elements.js";
import { EXAMPLES } from "./examples.js";
import { FileChoice } from "./file-choice.js";
import { offerColumns, showProblem, showReading } from "./reading.js";
import { clearResult, showResult } from "./result.js";
import { cancel, work } from "./work.js";

const network = new FileChoice("network", "the network");
/** Whether the latest reading has succeeded. There is none once the visitor has cancelled it. */
let reading: Promise<boolean> | undefined;
/** Whether an example has set the options. They are then cleared when the visitor gives a network. */
let areOptionsOfExample = false;

function showState(state: "idle" | "reading" | "running", status: string, done?: number): void {
  const bar = byId<HTMLProgressElement>("bar");
  const hadFocus = document.activeElement === byId("cancel");
  bar.hidden = byId("cancel").hidden = state === "idle";
  byId<HTMLButtonElement>("run").disabled = byId<HTMLFieldSetElement>("choices").disabled = state === "running";
  if (done === undefined) bar.removeAttribute("value");
  else bar.value = done;
  if (byId("status").textContent !== status) byId("status").textContent = status;
  if (hadFocus && state === "idle") byId("run").focus({ preventScroll: true });
}

function showProgress({ step, done, trials }: Progress): void {
  showState("running", `${step[0].toUpperCase()}${step.slice(1)}${trials > 0 ? `, after trial ${trials}` : ""}…`, done);
}

function stop(error: ErrorParts): false {
  showProblem(error);
  showState("idle", "Infomap has stopped, and says why above.");
  return false;
}

async function read(): Promise<boolean> {
  if (!network.value) {
    cancel();
    showReading([]);
    showState("idle", "Choose a network first.");
    return false;
  }
  showState("reading", "Reading…");
  const ending = await work({ call: "inspect", network: network.value, options: chosenOptions() });
  if (!ending) return false;
  if ("error" in ending) return stop(ending.error);
  showReading(ending.value);
  showState("idle", "The network is ready.");
  return true;
}

async function run(): Promise<void> {
  const isRead = await (reading ??= read());
  if (!isRead || !network.value) return (network.value ? byId("reading") : byId("files")).scrollIntoView();
  showState("running", "Starting…");
  byId("cancel").focus({ preventScroll: true });
  const ending = await work({ call: "run", network: network.value, options: chosenOptions() }, showProgress);
  if (!ending) return;
  if ("error" in ending) {
    stop(ending.error);
    return byId("reading").scrollIntoView();
  }
  showState("idle", "The map is ready.");
  showResult(ending.value);
}

/** Forgets what belonged to the previous network. Options that the visitor has set stay, apart from the roles of columns. */
function forgetNetwork(): void {
  if (areOptionsOfExample) setOptions({});
  areOptionsOfExample = false;
  byId<HTMLInputElement>("option-columns").value = "";
  offerColumns([]);
  showReading([]);
  clearResult();
}

addControls();
byId("network-zone").append(network.element);
network.element.addEventListener("change", forgetNetwork);
byId("form").onchange = () => (reading = read());
byId("form").onsubmit = (event) => {
  event.preventDefault();
  void run();
};
byId("cancel").onclick = () => {
  cancel();
  reading = undefined;
  showState("idle", "The work was cancelled.");
};
acceptDrops(
  (file, isNodeTable) => (isNodeTable ? nodeTable : network).choose(file),
  (message) => showProblem({ kind: "InvalidInput", message }),
);
for (const example of EXAMPLES) {
  const choose = (): void => {
    forgetNetwork();
    setOptions(example.options);
    [network.value, areOptionsOfExample] = [example.network, true];
    reading = read();
  };
  byId("examples").append(button(example.title, choose));
}
