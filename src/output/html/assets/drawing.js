// Draws the children of the open module, with their links, their shared nodes and a legend.
/* global NO_VALUE, bandSample, bandScale, byId, choose, colourKey, colourSamples, cores, current, discSample, drawBand, drawLegend, drawShared, drawSlices, flowsOf, introduce, label, layOut, legendHeight, make, markedNodes, modules, nodes, paintOf, pathOf, percent, selected, sharedSample */
/* exported drawMap */

/** The text that appears when the pointer rests on a child. @param {Child} child */
function describe(child) {
  const text = `${introduce(child)}\n${percent(child.flow)} of all flow`;
  if (!cores) return text;
  const standing = current === 0 && child.module !== undefined ? (cores.modules[child.module][1] ? ", which stands alone" : ", which does not stand alone") : "";
  return `${text}\n${percent(child.core)} of it in the core${standing}`;
}

/**
 * @param {Child} child @param {Disc} disc
 * @param {[string, number][] | undefined} slices The colours of an attribute, if one is shown.
 * @param {number | undefined} fraction The fraction of the selected node that is in this child.
 */
function drawDisc(child, disc, slices, fraction) {
  const { x, y, r } = disc;
  const isDimmed = selected !== undefined && fraction === undefined;
  const group = make("svg:g", { class: isDimmed ? "disc dimmed" : "disc", tabindex: 0, role: "button" });
  const isPie = slices !== undefined && slices[0][1] < 1;
  group.append(make("svg:circle", { cx: x, cy: y, r, fill: isPie ? NO_VALUE : (slices?.[0][0] ?? child.colour) }), ...(isPie && !isDimmed ? drawSlices(disc, slices) : []));
  if (child.core < 0.9995) {
    const inner = r * Math.sqrt(child.core);
    group.append(make("svg:g", {}, make("svg:circle", { class: "doubt", cx: x, cy: y, r: (r + inner) / 2, "stroke-width": r - inner })));
  }
  if (fraction !== undefined) {
    group.append(make("svg:path", { class: "fraction", pathLength: 100, "stroke-dasharray": `${100 * fraction} 200`, d: `M${x},${y - r}a${r},${r} 0 1 1 -0.01,0` }));
  }
  group.addEventListener("click", () => choose(child));
  group.addEventListener("keydown", (event) => /** @type {KeyboardEvent} */ (event).key === "Enter" && choose(child));
  return group;
}

/** The fraction of the selected node's flow that each child holds, if it holds any. @param {Child[]} children */
function fractionsOfSelected(children) {
  if (selected === undefined) return [];
  const [flows, total] = [flowsOf(selected), nodes[selected][2] || 1];
  const held = children.map((child) => (child.module === undefined ? (child.node === selected ? child.flow : undefined) : flows.get(child.module)));
  return held.map((flow) => (flow === undefined ? undefined : flow / total));
}

/**
 * Places the children, and after them the marked nodes. Those pull their modules together as strongly as a link does.
 * @param {Child[]} children @param {Band[]} links @param {SharedNode[]} marked @param {number} width @param {number} height
 */
function placeAll(children, links, marked, width, height) {
  const pull = links[0]?.flow || 1;
  const ties = marked.flatMap(({ parts }, index) => parts.map(({ place }) => ({ from: children.length + index, to: place, flow: pull / parts.length })));
  return layOut([...children.map((child) => child.flow), ...marked.map(() => 0)], [...links, ...ties], width, height);
}

/** @param {Child[]} children @param {SharedNode[]} shared @param {Colouring | undefined} colouring */
function drawMap(children, shared, colouring) {
  const canvas = byId("map");
  const { width, height } = canvas.getBoundingClientRect();
  const colours = colouring ? colourSamples(colouring.name, colourKey(colouring, children)) : [];
  const room = height - legendHeight(colours, width);
  const links = modules[current].links.map(([from, to, flow, oneWay]) => ({ from, to, flow, oneWay }));
  const marked = markedNodes(shared);
  const places = placeAll(children, links, marked, width, room);
  const discs = places.slice(0, children.length);
  const scale = bandScale(discs, links, width * room);
  const bands = links.map((link) => drawBand(link, discs, scale));
  const taken = places.map(({ x, y, r }) => ({ left: x - 0.85 * Math.max(r, 7), right: x + 0.85 * Math.max(r, 7), top: y - Math.max(r, 7), bottom: y + Math.max(r, 7) }));
  const marks = marked.map((one, index) => drawShared(one, places[children.length + index], children, discs, taken));
  const fractions = fractionsOfSelected(children);
  /** @type {Element[]} */
  const labels = [];
  const drawn = children.map((child, place) => {
    const paint = colouring && paintOf(colouring, child, children);
    const tip = () => make("svg:title", {}, paint ? `${describe(child)}\n${paint.text}` : describe(child));
    const group = drawDisc(child, discs[place], paint?.slices, fractions[place]);
    group.append(tip());
    const own = bands.filter((_, index) => links[index].from === place || links[index].to === place);
    for (const event of ["pointerenter", "pointerleave"]) {
      group.addEventListener(event, () => own.forEach((band) => band.classList.toggle("lit", event === "pointerenter")));
    }
    const numbers = child.module === undefined ? undefined : { path: pathOf(child.module), size: modules[child.module].nodeCount };
    const text = label(discs[place], child.names.length > 0 ? child.names : [""], numbers, taken);
    labels.push(make("svg:g", { class: group.classList.contains("dimmed") ? "dimmed" : "" }, text, tip()));
    return group;
  });
  const scales = [...discSample(discs[0], children[0]?.flow), ...bandSample(links, scale), ...(marks.length > 0 ? [sharedSample] : [])];
  canvas.replaceChildren(...bands, ...marks.flatMap(({ lines }) => lines), ...drawn, ...labels, ...marks.map(({ mark }) => mark), drawLegend(scales, colours, width, room));
}
