// Draws the children of the open module, with their links, their shared nodes and a legend.
/* global NO_VALUE, bandSample, bandScale, brief, byId, choose, colourKey, colourSamples, coloursHeight, cores, discSample, drawBand, drawLegend, drawNote, drawRing, drawShared, drawSlices, fractionsOf, freeSpot, hiddenHolders, introduce, label, layOut, make, markedNodes, modules, nodes, operable, paintOf, pathOf, percent, pictureSize, scalesHeight, sharedSample, shortener */
/* exported drawMap */

/** The text that appears when the pointer rests on a child. @param {Child} child */
function describe(child) {
  const text = `${introduce(child)}\n${percent(child.flow)} of all flow`;
  if (!cores) return text;
  const standing = child.module !== undefined && modules[child.module].parent === 0 ? (cores.modules[child.module][1] ? ", which stands alone" : ", which does not stand alone") : "";
  return `${text}\n${percent(child.core)} of it in the core${standing}`;
}

/**
 * @param {Child} child @param {Disc} disc
 * @param {[string, number][] | undefined} slices The colours of an attribute, if one is shown.
 * @param {boolean} isDimmed
 */
function drawDisc(child, disc, slices, isDimmed) {
  const { x, y, r } = disc;
  const group = make("svg:g", { class: isDimmed ? "disc dimmed" : "disc" });
  const isPie = slices !== undefined && slices[0][1] < 1;
  group.append(make("svg:circle", { cx: x, cy: y, r, fill: isPie ? NO_VALUE : (slices?.[0][0] ?? child.colour) }), ...(isPie && !isDimmed ? drawSlices(disc, slices) : []));
  if (child.core < 0.9995) {
    const inner = r * Math.sqrt(child.core);
    group.append(make("svg:g", {}, make("svg:circle", { class: "doubt", cx: x, cy: y, r: (r + inner) / 2, "stroke-width": r - inner })));
  }
  return operable(group, () => choose(child));
}

/** The last layout. Finding one takes long, and a search must neither wait for that nor move any disc. @type {{ key: string, places: Disc[] } | undefined} */
let placed;

/**
 * Places the children, and after them the marked nodes. Those pull their modules together as strongly as a link does.
 * @param {number} current @param {Child[]} children @param {Band[]} links @param {SharedNode[]} marked @param {Frame} frame
 */
function placeAll(current, children, links, marked, { width, height }) {
  const [key, pull] = [`${current} ${width} ${height}`, links[0]?.flow || 1];
  const ties = marked.flatMap(({ parts }, index) => parts.map(({ place }) => ({ from: children.length + index, to: place, flow: pull / parts.length })));
  if (placed?.key !== key) placed = { key, places: layOut([...children.map((child) => child.flow), ...marked.map(() => 0)], [...links, ...ties], width, height) };
  return placed.places;
}

/** @param {Disc} disc @returns {Box} */
const boxOf = ({ x, y, r }) => ({ left: x - 0.85 * Math.max(r, 7), right: x + 0.85 * Math.max(r, 7), top: y - Math.max(r, 7), bottom: y + Math.max(r, 7) });

/** @param {Child} child @param {Disc} disc @param {Frame} frame */
function labelOf(child, disc, frame) {
  const numbers = child.module === undefined ? undefined : { path: pathOf(child.module), size: modules[child.module].nodeCount };
  return label(disc, child.names.length > 0 ? child.names : [""], numbers, frame);
}

/**
 * Adds a child that is not among the drawn ones, with its links to those.
 * @param {Child} child @param {{ children: Child[], discs: Disc[], links: Band[], labels: Element[] }} scene @param {Frame} frame
 */
function addChild(child, { children, discs, links, labels }, frame) {
  const neighbours = child.module === undefined ? [] : modules[child.module].neighbours.strongest;
  const own = neighbours.map(([other, flow]) => ({ from: discs.length, to: children.findIndex(({ module }) => module === other), flow, oneWay: false })).filter(({ to }) => to >= 0);
  const disc = freeSpot(Math.max(3, discs[0].r * Math.sqrt(child.flow / (children[0].flow || 1))), own, discs, frame);
  labels.push(labelOf(child, disc, { ...frame, taken: [] }));
  frame.taken.push(boxOf({ ...disc, r: disc.r + 24 }));
  children.push(child);
  discs.push(disc);
  links.push(...own);
}

/** @param {number} current @param {Child[]} drawn @param {SharedNode[]} shared @param {Colouring | undefined} colouring @param {number | undefined} selected */
function drawMap(current, drawn, shared, colouring, selected) {
  const { width, height } = pictureSize();
  const [hidden, marked] = [hiddenHolders(current, drawn, selected), markedNodes(shared)];
  const colours = colouring ? colourSamples(colouring.name, colourKey(colouring, drawn)) : [];
  const names = drawn.map((child) => child.names[0] ?? "");
  /** @type {Frame} */
  const frame = { width, height: height - scalesHeight(width) - coloursHeight(colours, width), taken: [], shorten: shortener(names) };
  const links = modules[current].links.map(([from, to, flow, oneWay]) => ({ from, to, flow, oneWay }));
  const places = placeAll(current, drawn, links, marked, frame);
  const [children, discs] = [[...drawn], places.slice(0, drawn.length)];
  const scale = bandScale(discs, links, width * frame.height);
  const scales = [...discSample(discs[0], drawn[0]?.flow), ...bandSample(links, scale), ...(marked.length > 0 ? [sharedSample] : [])];
  frame.taken.push(...places.map(boxOf));
  const marks = marked.map((one, index) => drawShared(one, places[drawn.length + index], drawn, discs, frame));
  const labels = drawn.map((child, place) => labelOf(child, discs[place], frame));
  const bands = links.map((link) => drawBand(link, discs, scale));
  hidden.forEach((child) => addChild(child, { children, discs, links, labels }, frame));
  const added = links.slice(bands.length).map((link) => drawBand(link, discs, scale));
  added.forEach((band) => band.classList.add("added"));
  bands.push(...added);

  const fractions = children.map(fractionsOf(selected));
  const isMarked = fractions.some((fraction) => fraction !== undefined);
  const parts = children.map((child, place) => {
    const [paint, fraction] = [colouring && paintOf(colouring, child, drawn), fractions[place]];
    const tip = () => make("svg:title", {}, paint ? `${describe(child)}\n${paint.text}` : describe(child));
    const isDimmed = isMarked && fraction === undefined;
    const disc = drawDisc(child, discs[place], paint?.slices, isDimmed);
    disc.append(...(fraction === undefined ? [] : [drawRing(discs[place], fraction)]), tip());
    const text = make("svg:g", { class: isDimmed ? "tag dimmed" : "tag" }, labels[place], tip());
    text.addEventListener("click", () => choose(child));
    const own = bands.filter((_, index) => links[index].from === place || links[index].to === place);
    for (const event of ["pointerenter", "pointerleave"]) {
      disc.addEventListener(event, () => own.forEach((band) => band.classList.toggle("lit", event === "pointerenter")));
    }
    return { disc, text };
  });
  const note = isMarked && selected !== undefined ? [drawNote(`Rings show the fraction of ${brief(nodes[selected][1])} in each disc. Grey discs lack it.`)] : [];
  const [lines, diamonds] = [marks.flatMap((mark) => mark.lines), marks.map(({ mark }) => mark)];
  byId("map").replaceChildren(...bands, ...lines, ...parts.map(({ disc }) => disc), ...parts.map(({ text }) => text), ...diamonds, ...note, drawLegend(scales, colours, width, frame.height));
}
