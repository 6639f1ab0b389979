// Draws each node as a dot in its place, in the colour of its module.
//
// All dots of one colour and size are a single path, which keeps the picture quick with very many nodes.
/* global NOTE_ROW, axis, beside, between, brief, byId, colourSamples, coloursHeight, count, drawLegend, drawNote, drawRing, givenNames, lineage, make, modules, namesOf, nodes, pathOf, pictureSize, render, run, select, shorten, shortener, tickText, wholeTitleOf */
/* exported drawPositions */

/** @typedef {{ node: number, x: number, y: number, module: number }} Dot Its module is 0 if the page lacks it, and -1 if it is outside the open one. */

const [NO_MODULE, OTHER_MODULES] = ["#aab2bc", "#e6e9ed"];
/** The modules that the legend has no room for take turns with this many paler colours. */
const PALE_COLOURS = 34;
const DOT_COLOURS = ["#1f77b4", "#f07f13", "#2ca02c", "#d62728", "#8a56c2", "#c9a800", "#12b5c4", "#e364b6", "#7f4a32", "#0b2c78", "#9ac93b", "#00665a", "#ff9d94", "#8fbcf0", "#7a0a45", "#5c6b00", "#c9a6e6", "#ffbe6b", "#70dcb4", "#1c1c1c"];
/** The part of the plane that the user has chosen, as its ranges on the two axes. @type {number[][] | undefined} */
let zoom;

/** @param {number} current @param {number} level @returns {Dot[]} */
function dotsOf(current, level) {
  const holders = modules.map((_, module) => {
    const path = lineage(module);
    if (current !== 0 && !path.includes(current)) return -1;
    // A module that is above the level holds its nodes there only if it has no submodules.
    return path[level - 1] ?? (modules[module].leaves.length > 0 ? module : 0);
  });
  /** @param {[number, number][]} memberships */
  function mainModule(memberships) {
    if (memberships.length === 1) return holders[memberships[0][0]];
    const flows = new Map([[-1, -1]]);
    memberships.forEach(([module, flow]) => holders[module] >= 0 && flows.set(holders[module], (flows.get(holders[module]) ?? 0) + flow));
    return [...flows].reduce((best, other) => (other[1] > best[1] ? other : best))[0];
  }
  return run.positions.places.flatMap((/** @type {number[] | null} */ place, /** @type {number} */ node) => (place ? { node, x: place[0], y: place[1], module: mainModule(nodes[node][3]) } : []));
}

/** @param {number[]} values */
const extent = (values) => values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

/**
 * Widens the ranges until they fill a box. Both axes get one scale, unless their ranges are too unlike to be in one
 * unit. A degree of longitude is shortened to its length on the ground.
 * @param {number[][]} ranges @param {Box} box
 */
function fitted(ranges, { left, right, top, bottom }) {
  const [middles, sizes] = [ranges.map(([low, high]) => low / 2 + high / 2), [right - left, bottom - top]];
  const areDegrees = /^(lon|lng)/i.test(run.positions.axes[0]) && /^lat/i.test(run.positions.axes[1]) && Math.abs(middles[1]) < 85;
  const lengths = [areDegrees ? Math.cos((middles[1] * Math.PI) / 180) : 1, 1];
  const spans = ranges.map(([low, high]) => 1.06 * (high - low) || Math.abs(high) / 100 || 1);
  const scales = spans.map((span, axis) => (span * lengths[axis]) / sizes[axis]);
  const isEqual = areDegrees || Math.max(...scales) < 10 * Math.min(...scales);
  return spans.map((span, axis) => (isEqual ? (Math.max(...scales) * sizes[axis]) / lengths[axis] : span)).map((span, axis) => [middles[axis] - span / 2, middles[axis] + span / 2]);
}

/** @param {Axis} x @param {Axis} y @param {Box} box */
function drawAxes(x, y, { left, right, top, bottom }) {
  return [
    make("svg:rect", { class: "grid", fill: "none", x: left, y: top, width: right - left, height: bottom - top }),
    ...x.ticks.map((tick) => make("svg:text", { class: "note", x: x.place(tick), y: bottom + 15 }, tickText(tick))),
    ...y.ticks.map((tick) => make("svg:text", { class: "note tick", x: left - 5, y: y.place(tick) + 4 }, tickText(tick))),
    make("svg:text", { class: "note", x: (left + right) / 2, y: bottom + 30 }, shorten(run.positions.axes[0], (right - left) / 12)),
    make("svg:text", { class: "note", transform: `translate(14 ${(top + bottom) / 2}) rotate(-90)` }, shorten(run.positions.axes[1], (bottom - top) / 12)),
  ];
}

/** @param {number} module */
const paleColour = (module) => `hsl(${((module % PALE_COLOURS) * 137.5) % 360} 48% ${module % 2 === 0 ? 76 : 66}%)`;

/** The pale dots come first, and the large ones before the small. @param {Dot[]} dots In pixels. @param {Map<number, string>} colours */
function drawDots(dots, colours) {
  const mean = dots.reduce((sum, { node }) => sum + nodes[node][2], 0) / dots.length || 1;
  // Dots that crowd into a part of the picture are smaller.
  const squares = new Set(dots.map(({ x, y }) => 1000 * Math.floor(x / 64) + Math.floor(y / 64)));
  const usual = Math.min(9, Math.max(1.5, 24 * Math.sqrt(squares.size / dots.length)));
  /** @type {Map<string, { layer: number, stroke: string, size: number, steps: string[] }>} */
  const paths = new Map();
  for (const { node, x, y, module } of dots) {
    const size = Number((usual * 1.25 ** Math.round(Math.min(4, Math.max(-2, 1.2 * Math.log2(nodes[node][2] / mean))))).toFixed(1));
    const [layer, stroke] = module < 0 ? [0, OTHER_MODULES] : colours.has(module) ? [2, colours.get(module) ?? ""] : [1, module > 0 ? paleColour(module) : NO_MODULE];
    const path = paths.get(stroke + size) ?? { layer, stroke, size, steps: [] };
    paths.set(stroke + size, path);
    path.steps.push(`M${x.toFixed(1)} ${y.toFixed(1)}h.1`);
  }
  const sorted = [...paths.values()].sort((a, b) => a.layer - b.layer || b.size - a.size);
  return sorted.map(({ stroke, size, steps }) => make("svg:path", { class: "dots", stroke, "stroke-width": size, d: steps.join("") }));
}

/** Writes each module's number beside its most central dot. @param {Dot[]} dots In pixels. @param {number[]} shown @param {Frame} frame */
function nameDots(dots, shown, frame) {
  const median = (/** @type {number[]} */ values) => new Float64Array(values).sort()[values.length >> 1];
  return shown.map((module) => {
    const own = dots.filter((dot) => dot.module === module);
    const middle = nearestDot(own, median(own.map(({ x }) => x)), median(own.map(({ y }) => y)));
    const text = middle && beside({ ...middle, r: 0 }, pathOf(module), frame);
    text?.setAttribute("font-weight", "600");
    return text ?? "";
  });
}

/** @param {Dot[]} dots @param {number} x @param {number} y */
function nearestDot(dots, x, y) {
  const distance = (/** @type {Dot} */ dot) => (dot.x - x) ** 2 + (dot.y - y) ** 2;
  return dots.length === 0 ? undefined : dots.reduce((best, dot) => (distance(dot) < distance(best) ? dot : best));
}

/**
 * A sheet over the dots, which names the one under the pointer. A click selects it, and a drag zooms in.
 * @param {Dot[]} dots In pixels. @param {Box} box @param {number[][]} ranges
 */
function drawPointer(dots, { left, right, top, bottom }, ranges) {
  const [NEAR, tip, marquee] = [12, make("svg:title"), make("svg:rect", { class: "pointer marquee" })];
  const sheet = make("svg:rect", { class: "pointer sheet", x: left, y: top, width: right - left, height: bottom - top }, tip);
  /** @param {Event} event */
  const pointOf = (event) => [/** @type {PointerEvent} */ (event).clientX - pictureSize().left, /** @type {PointerEvent} */ (event).clientY - pictureSize().top];
  const under = (/** @type {number[]} */ [x, y]) => [nearestDot(dots, x, y)].find((dot) => dot && Math.hypot(dot.x - x, dot.y - y) < NEAR);
  /** @type {number[] | undefined} */
  let start;
  const dragged = (/** @type {number[]} */ end) => end.map((value, axis) => extent([value, start?.[axis] ?? value]));
  sheet.addEventListener("pointerdown", (event) => {
    start = pointOf(event);
    sheet.setPointerCapture(/** @type {PointerEvent} */ (event).pointerId);
  });
  sheet.addEventListener("pointercancel", () => (start = undefined));
  sheet.addEventListener("pointermove", (event) => {
    const [dot, [[x, xEnd], [y, yEnd]]] = [under(pointOf(event)), dragged(pointOf(event))];
    tip.textContent = dot ? [nodes[dot.node][1], ...(dot.module > 0 ? [wholeTitleOf(dot.module)] : [])].join("\n") : "Drag over a part to zoom in.";
    Object.entries({ x, y, width: xEnd - x, height: yEnd - y }).forEach(([name, value]) => marquee.setAttribute(name, String(value)));
  });
  sheet.addEventListener("pointerup", (event) => {
    const [dot, [xs, ys]] = [under(pointOf(event)), dragged(pointOf(event))];
    start = undefined;
    if (xs[1] - xs[0] < NEAR && ys[1] - ys[0] < NEAR) return dot && select(dot.node);
    zoom = [xs.map((x) => between(ranges[0], (x - left) / (right - left))), extent(ys.map((y) => between(ranges[1], (bottom - y) / (bottom - top))))];
    return render();
  });
  return [marquee, sheet];
}

/** The last picture, which a search only adds its mark to. @type {{ key: string, parts: (Element | string)[], dots: Dot[] } | undefined} */
let plotted;

/** @param {number} current @param {number} level */
function plotDots(current, level) {
  const [{ width, height }, all] = [pictureSize(), dotsOf(current, level)];
  const own = all.filter(({ module }) => module >= 0);
  if (own.length === 0) return { parts: [drawNote("No node here has a position.")], dots: [] };
  const wanted = zoom ?? [extent(own.map(({ x }) => x)), extent(own.map(({ y }) => y))];
  const isIn = (/** @type {number[][]} */ [xs, ys]) => (/** @type {Dot} */ { x, y }) => x >= xs[0] && x <= xs[1] && y >= ys[0] && y <= ys[1];
  const present = [...new Set(own.filter(isIn(wanted)).map(({ module }) => module))].sort((a, b) => modules[b].flow - modules[a].flow || a - b);
  const shown = present.filter((module) => module > 0).slice(0, width < 700 ? DOT_COLOURS.length / 2 : DOT_COLOURS.length);
  const colours = new Map(shown.map((module, place) => [module, DOT_COLOURS[place]]));
  const nameOf = (/** @type {number} */ module) => namesOf(module).slice(0, Math.max(1, modules[module].values.length)).join(" · ");
  const shortened = shortener(shown.map(nameOf));
  /** @type {[string, string][]} */
  const key = [...colours].map(([module, colour]) => [colour, `${pathOf(module)}. ${shortened(nameOf(module), width < 700 ? 10 : 15)}`]);
  const smaller = present.filter((module) => module > 0).slice(shown.length);
  if (smaller.length > 0) key.push([paleColour(smaller[0]), `${count(smaller.length)} more, in paler colours that repeat`]);
  if (present.includes(0)) key.push([NO_MODULE, shown.length > 0 ? "the smallest modules" : "nodes"]);
  const samples = colourSamples("Modules", key, 24);
  const box = { left: 62, right: width - 20, top: NOTE_ROW, bottom: Math.max(80, height - 40 - coloursHeight(samples, width)) };
  const ranges = fitted(wanted, box);
  const [x, y] = [axis(ranges[0], [box.left, box.right], false, 70), axis(ranges[1], [box.bottom, box.top], false)];
  const dots = all.filter(isIn(ranges)).map((dot) => ({ ...dot, x: x.place(dot.x), y: y.place(dot.y) }));
  const numbers = nameDots(dots, shown, { width: box.right, height: box.bottom, taken: [], shorten });
  return { dots, parts: [...drawAxes(x, y, box), ...drawDots(dots, colours), ...numbers, drawLegend([], samples, width, height), ...drawPointer(dots, box, ranges)] };
}

/** @param {number} current @param {number} level @param {number | undefined} selected */
function drawPositions(current, level, selected) {
  const key = JSON.stringify([current, level, zoom, pictureSize().width, pictureSize().height, [...givenNames]]);
  if (plotted?.key !== key) plotted = { key, ...plotDots(current, level) };
  const [canvas, { parts, dots }] = [byId("map"), plotted];
  if (canvas.firstChild !== parts[0]) canvas.replaceChildren(...parts);
  canvas.querySelector(".mark")?.remove();
  if (selected === undefined) return;
  const [dot, name] = [dots.find(({ node }) => node === selected), brief(nodes[selected][1])];
  const note = dot ? `The ring marks ${name}.` : run.positions.places[selected] ? `${name} lies outside this part.` : `${name} has no position.`;
  canvas.append(make("svg:g", { class: "mark" }, drawNote(note), dot ? drawRing({ ...dot, r: 11 }, 1) : ""));
}
