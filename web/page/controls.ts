// A control for each option, made from the declarations. The library checks what is typed in them.
import { type Options, PARAMETERS, type Parameter } from "../package/generated/options.js";
import { byId, make } from "./elements.js";
import { FileChoice } from "./file-choice.js";

type Value = string | boolean | string[] | File | undefined;
interface Control {
  element: HTMLElement;
  get(): Value;
  set(value: Value): void;
}

/** The first format is the page of the map, which is always made. */
const USUAL_FORMATS = ["html", "tree", "clu", "nodes", "modules"];
const controls = new Map<string, Control>();

export const nodeTable = new FileChoice("option-nodeTable", "the node table");

/** The first sentence of the help, which opens to the rest. */
function helpOf({ name, help }: Parameter): HTMLElement {
  const [first, ...rest] = help.split(/(?<=\.) /);
  const id = `help-${name}`;
  return rest.length > 0 ? make("details", {}, make("summary", { id }, first), rest.join(" ")) : make("p", { id }, first);
}

function controlOf(parameter: Parameter): Control {
  const { name, flag, type, choices, usual } = parameter;
  const id = `option-${name}`;
  const label = make("label", { htmlFor: id }, flag);
  const framed = (...parts: HTMLElement[]): HTMLElement => make("div", { className: "control" }, ...parts, helpOf(parameter));
  if (type === "path") {
    const choice = new FileChoice(id, flag);
    return { ...ofFile(choice), element: framed(label, choice.element) };
  }
  if (type === "list") {
    const boxes = choices.map((value) => make("input", { type: "checkbox", value, disabled: value === USUAL_FORMATS[0] }));
    return {
      element: make("fieldset", { id, className: "control", tabIndex: -1 }, make("legend", {}, flag), ...boxes.map((box) => make("label", {}, box, box.value))),
      get: () => boxes.filter((box) => box.checked).map((box) => box.value),
      set: () => boxes.forEach((box) => (box.checked = USUAL_FORMATS.includes(box.value))),
    };
  }
  const menu = (): HTMLSelectElement => make("select", { id }, new Option("(default)", ""), ...choices.map((choice) => new Option(choice)));
  const field = type === "option" ? menu() : make("input", { id, type: type === "switch" ? "checkbox" : "text", placeholder: usual, spellcheck: false, autocapitalize: "off" });
  field.setAttribute("aria-describedby", `help-${name}`);
  if (field instanceof HTMLInputElement && type === "switch") {
    return { element: framed(field, label), get: () => field.checked || undefined, set: (value) => (field.checked = value === true) };
  }
  return { element: framed(label, field), get: () => field.value.trim() || field.value || undefined, set: (value) => (field.value = String(value ?? "")) };
}

function ofFile(choice: FileChoice): Control {
  return { element: choice.element, get: () => choice.value, set: (file) => (choice.value = file as File | undefined) };
}

export function addControls(): void {
  const groups = new Map<string, HTMLElement>();
  const folded = (group: string): HTMLElement => {
    const holder = groups.get(group) ?? make("div", { className: "controls" });
    if (!groups.has(group)) byId("more").append(make("h3", {}, group), holder);
    groups.set(group, holder);
    return holder;
  };
  for (const parameter of PARAMETERS) {
    const isApart = parameter.name === "nodeTable";
    const control = isApart ? ofFile(nodeTable) : controlOf(parameter);
    controls.set(parameter.name, control);
    (isApart ? byId("nodes-zone") : parameter.isCommon && parameter.group !== "Output" ? byId("common") : folded(parameter.group)).append(control.element);
  }
  setOptions({});
}

export function chosenOptions(): Options {
  return Object.fromEntries([...controls].map(([name, control]) => [name, control.get()]));
}

/** Gives these options their values, and all others their defaults. */
export function setOptions(options: Record<string, Value>): void {
  controls.forEach((control, name) => control.set(options[name]));
}

export function goToControl(name: string): void {
  const field = byId(`option-${name}`);
  if (byId("more").contains(field)) byId<HTMLDetailsElement>("more").open = true;
  field.focus();
}
