// The page of `infomap scan`.
/* global axis, byId, count, make, pictureSize, readData, saveSvg, showFacts, table, tickText */

/** @typedef {{ value: number, codelength: number, one_level_codelength: number, top_modules: number, module_perplexity: number, distance_to_previous: number | null, held_out_gain: number | null, largest_module_flow: number }} ScanRow */
/** @typedef {{ name: string, colour: string, of: (row: ScanRow) => number | null }} Series */

// A plateau has at least this many values, and the map at each is within this distance of the map before it.
const [PLATEAU_VALUES, PLATEAU_DISTANCE] = [3, 0.1];
// A map with a module of this much flow hardly changes either, but it shows no structure.
const GIANT_FLOW = 0.9;
/** @type {{ series: Series[], mayBeLogarithmic?: boolean, least?: number }[]} */
const PANELS = [
  { mayBeLogarithmic: true, least: 1, series: [{ name: "Top modules", colour: "#1f5fa8", of: (row) => row.top_modules }, { name: "Effective number", colour: "#c8651b", of: (row) => row.module_perplexity }] },
  { least: 0, series: [{ name: "Distance to the previous map", colour: "#2b7a4b", of: (row) => row.distance_to_previous }] },
  { least: 0, series: [{ name: "Bits gained on a held-out link", colour: "#7a3fa0", of: (row) => row.held_out_gain }] },
  { series: [{ name: "Codelength, in bits", colour: "#1f2933", of: (row) => row.codelength }, { name: "In one level", colour: "#8793a0", of: (row) => row.one_level_codelength }] },
];

/** @param {number} value */
const rounded = (value) => String(Number(value.toPrecision(6)));

/** A distance that is too large for a plateau must not be shown as the limit itself. @param {number | null} distance */
const roundedUp = (distance) => (distance === null ? "" : (Math.ceil(1000 * distance - 1e-9) / 1000 + 0).toFixed(3));

/** Finds the plateaus, and returns the first and the last value of each. @param {ScanRow[]} rows */
function plateausOf(rows) {
  /** @type {ScanRow[][]} */
  const runs = [];
  for (const row of rows) {
    if ((row.distance_to_previous ?? 1) > PLATEAU_DISTANCE) runs.push([]);
    if (row.largest_module_flow < GIANT_FLOW) runs[runs.length - 1].push(row);
    else runs.push([]);
  }
  return runs.filter((run) => run.length >= PLATEAU_VALUES).map((run) => [run[0].value, run[run.length - 1].value]);
}

/** @param {ScanRow[]} rows @param {Series} series @param {Axis} x @param {Axis} y */
function drawSeries(rows, { name, colour, of }, x, y) {
  const points = rows.filter((row) => of(row) !== null).map((row) => [row.value, of(row) ?? 0]);
  const dots = points.map(([value, height]) => make("svg:circle", { cx: x.place(value), cy: y.place(height), r: 3, fill: colour }, make("svg:title", {}, `${name} at ${value}: ${rounded(height)}`)));
  return [make("svg:polyline", { class: "curve", stroke: colour, points: points.map(([value, height]) => `${x.place(value)},${y.place(height)}`).join(" ") }), ...dots];
}

/** @param {ScanRow[]} rows @param {string} option */
function drawScan(rows, option) {
  const { width, height } = pictureSize();
  const panels = PANELS.filter(({ series }) => rows.some((row) => series[0].of(row) !== null));
  const [left, right, panelHeight] = [64, width - 32, (height - 46) / panels.length];
  const values = rows.map(({ value }) => value);
  // If the values crowd at the low end, they were probably chosen by ratios, so the axis is logarithmic.
  const x = axis(values, [left, right], values[0] > 0 && values[Math.floor(values.length / 2)] < 0.3 * values[values.length - 1], 45);
  const parts = panels.flatMap(({ series, mayBeLogarithmic, least }, panel) => {
    const [top, bottom] = [panel * panelHeight + 34, (panel + 1) * panelHeight];
    const heights = [least, ...series.flatMap(({ of }) => rows.map(of))].filter((value) => typeof value === "number");
    const y = axis(heights, [bottom, top], mayBeLogarithmic === true && Math.max(...heights) > 30);
    const plateaus = plateausOf(rows).map((ends) => ends.map(x.place).sort((a, b) => a - b));
    return [
      ...plateaus.map(([from, to]) => make("svg:rect", { class: "plateau", x: from, width: to - from, y: top, height: bottom - top })),
      ...x.ticks.map((tick) => make("svg:line", { class: "grid", x1: x.place(tick), x2: x.place(tick), y1: top, y2: bottom })),
      ...y.ticks.map((tick) => make("svg:line", { class: "grid", x1: left, x2: right, y1: y.place(tick), y2: y.place(tick) })),
      ...y.ticks.map((tick) => make("svg:text", { class: "note tick", x: left - 10, y: y.place(tick) + 4 }, rounded(tick))),
      make("svg:text", { class: "key", x: left, y: top - 10 }, ...series.map(({ name, colour }, place) => make("svg:tspan", { fill: colour, dx: 20 * place }, name))),
      ...[...series].reverse().flatMap((one) => drawSeries(rows, one, x, y)),
    ];
  });
  const ticks = x.ticks.map((tick) => make("svg:text", { class: "note", x: x.place(tick), y: height - 28 }, tickText(tick)));
  byId("map").replaceChildren(...parts, ...ticks, make("svg:text", { class: "note", x: (left + right) / 2, y: height - 8 }, option));
}

function showScan() {
  /** @type {{ title: string, option: string, rows: ScanRow[] }} */
  const { title, option, rows } = readData("data");
  const plateaus = plateausOf(rows).map(([first, last]) => `${rounded(first)} to ${rounded(last)}`);
  showFacts(title, [["Option", option], ["Values", count(rows.length)], ["Plateaus", plateaus.join(", ") || "none"]]);
  const cells = rows.map((row) => [rounded(row.value), row.codelength.toFixed(3), count(row.top_modules), roundedUp(row.distance_to_previous), row.held_out_gain?.toFixed(2) ?? ""]);
  byId("panel").append(table(["Value", "Bits", "Modules", "Distance", "Gain"], cells));
  byId("search").hidden = true;
  byId("save").addEventListener("click", () => saveSvg(`scan of ${option}`));
  byId("caption").textContent = `Plateaus are shaded: ${PLATEAU_VALUES} or more values with distances of at most ${PLATEAU_DISTANCE} between them, and no giant module. Codelengths under different flows do not compare${rows.some((row) => row.held_out_gain !== null) ? ", but the gains on held-out links do" : ""}.`;
  addEventListener("resize", () => drawScan(rows, option));
  drawScan(rows, option);
}

showScan();
