// Shows how the network is read, or why it cannot be, with the ways to put that right.
import type { Column, ErrorParts } from "../package/errors.js";
import { PARAMETERS } from "../package/generated/options.js";
import type { ReadingLine } from "../package/types.js";
import { goToControl } from "./controls.js";
import { button, byId, make, showLines } from "./elements.js";

const MAX_SHOWN_COLUMNS = 100;
const ROLES = PARAMETERS.flatMap(({ roles }) => roles);
let offered: Column[] = [];

export function showReading(lines: ReadingLine[]): void {
  byId("reading").hidden = lines.length === 0;
  byId("problem").replaceChildren();
  showLines(byId("reading-lines"), lines);
}

export function showProblem({ message, options = [], columns = [] }: ErrorParts): void {
  const [problem, ...notes] = message.split("\nnote: ");
  const remedies = PARAMETERS.filter(({ name }) => options.includes(name)).map(({ name, flag }) => button(`Go to ${flag}`, () => goToControl(name)));
  showReading([]);
  byId("reading").hidden = false;
  byId("problem").append(
    make("p", {}, make("b", {}, "Infomap has stopped: "), problem),
    ...(notes.length > 0 ? [make("details", { open: columns.length === 0 }, make("summary", {}, "Notes"), make("pre", {}, notes.join("\n")))] : []),
    make("div", { className: "remedies" }, ...remedies),
  );
  if (columns.length > 0 && JSON.stringify(columns) !== JSON.stringify(offered)) offerColumns(columns);
}

/** The menus only fill in the option `columns`. They stay after the file has been read, so that a choice can be changed. */
export function offerColumns(columns: Column[]): void {
  offered = columns;
  const [field, shown] = [byId<HTMLInputElement>("option-columns"), columns.slice(0, MAX_SHOWN_COLUMNS)];
  const menus = shown.map(({ reference }, place) => {
    const isChosen = (role: string): boolean => field.value.split(",").includes(`${role}=${reference}`);
    const onchange = (): string => (field.value = menus.flatMap(({ value }, other) => (value ? [`${value}=${shown[other].reference}`] : [])).join(","));
    return make("select", { id: `column-${place + 1}`, onchange }, new Option("(no role)", ""), ...ROLES.map((role) => new Option(role, role, false, isChosen(role))));
  });
  const card = ({ heading, values }: Column, place: number): HTMLElement =>
    make("li", {}, make("label", { htmlFor: menus[place].id }, heading || `Column ${place + 1}`), menus[place], ...values.map((value) => make("div", {}, value || "\u00a0")));
  const advice = "Links need a source and a target, and may have a weight. An event log needs a path and a node, and may have a time.";
  const further = columns.length > shown.length ? ` The first ${shown.length} columns are shown, and --columns can name any other.` : "";
  byId("columns").replaceChildren(...(columns.length > 0 ? [make("h3", {}, "The roles of the columns"), make("p", {}, advice + further), make("ul", {}, ...shown.map(card))] : []));
}
