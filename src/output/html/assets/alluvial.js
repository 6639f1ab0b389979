// Draws an alluvial diagram: a column for each map or layer, a block for each module, and ribbons for the nodes that two share.
/* global brief, byId, claim, colourBlocks, counted, isPaleOnTop, make, orderBlocks, orderModules, paletteColour, percent, shorten, weightOf */
/* exported drawAlluvial */

/** @typedef {{ module: number, continues: number | null, flow: number, doubt: number, nodes: number, names: string[] }} Block The block of module 0 stands for all the small modules together. */
/** @typedef {{ from: number, to: number, flows: [number, number], doubtful: boolean }} Ribbon */
/** @typedef {{ columns: { title: string, blocks: Block[] }[], ribbons: Ribbon[][] }} Diagram */
/** @typedef {{ top: number, bottom: number, colour: string }} Placed */

const OTHERS_COLOUR = "hsl(213 12% 88%)";
// Blocks narrower than this have no room for names, so their ribbons are joined into continuous streams.
const WIDE_BLOCK = 60;

/** @param {Block} block */
const blockName = (block) => (block.module === 0 ? "smaller modules" : block.names.map(brief).join(" · "));

/**
 * @param {Ribbon[]} ribbons
 * @param {Placed[][]} ends The blocks of the two columns.
 * @param {number[]} xs Where the ribbons start and end.
 * @param {number} scale The height that the total flow takes.
 * @param {boolean} isStream
 */
function drawRibbons(ribbons, ends, [left, right], scale, isStream) {
  /** @param {Ribbon} ribbon @param {number} end */
  const blockAt = (ribbon, end) => ends[end][end === 0 ? ribbon.from : ribbon.to];
  const tops = [0, 1].map((end) => {
    const [next, found] = [new Map(ends[end].map((block) => [block, block.top])), new Map()];
    for (const ribbon of [...ribbons].sort((a, b) => blockAt(a, 1 - end).top - blockAt(b, 1 - end).top)) {
      const top = next.get(blockAt(ribbon, end)) ?? 0;
      found.set(ribbon, top);
      next.set(blockAt(ribbon, end), top + ribbon.flows[end] * scale);
    }
    return found;
  });
  const middle = (left + right) / 2;
  const visible = ribbons.filter((ribbon) => weightOf(ribbon) * scale > 1).sort((a, b) => weightOf(b) - weightOf(a));
  return visible.map((ribbon) => {
    const [a, b] = tops.map((found) => found.get(ribbon));
    const [c, d] = [a + ribbon.flows[0] * scale, b + ribbon.flows[1] * scale];
    const outline = `M${left},${a}C${middle},${a} ${middle},${b} ${right},${b}V${d}C${middle},${d} ${middle},${c} ${left},${c}Z`;
    const fill = blockAt(ribbon, blockAt(ribbon, 0).colour === OTHERS_COLOUR ? 1 : 0).colour;
    const opacity = isStream && blockAt(ribbon, 0).colour === blockAt(ribbon, 1).colour ? 1 : 0.6;
    return make("svg:path", { class: "ribbon", d: outline, fill, "fill-opacity": ribbon.doubtful ? 0.37 * opacity : opacity }, make("svg:title", {}, `${percent(weightOf(ribbon) / 2)} of the flow`));
  });
}

/** Writes as many node names in a wide block as it has room for. @param {Block} block @param {Placed} placed @param {number} middle @param {number} width */
function blockLabel(block, { top, bottom }, middle, width) {
  if (bottom - top < 9) return [];
  const names = block.module === 0 ? [blockName(block)] : block.names.slice(0, Math.max(1, Math.floor((bottom - top - 4) / 14)));
  const spans = names.map((name, line) => {
    const style = { "font-size": line === 0 ? Math.min(12, bottom - top) : 10.5, "font-weight": line === 0 && block.module > 0 ? 600 : 400 };
    const y = (top + bottom) / 2 + 4 + 14 * (line - (names.length - 1) / 2);
    return make("svg:tspan", { x: middle, y, ...style }, shorten(brief(name), Math.floor(width / 7.4)));
  });
  return [make("svg:text", { class: "label" }, ...spans)];
}

/**
 * Labels each of the largest streams with one name, about halfway along the stream.
 * @param {{ name: string, x: number, placed: Placed }[]} blocks From left to right.
 * @param {number} width The width of the picture.
 */
function streamLabels(blocks, width) {
  const MOST_LABELS = 24;
  /** @param {typeof blocks} stream */
  const area = (stream) => stream.reduce((sum, { placed }) => sum + placed.bottom - placed.top, 0);
  const streams = [...new Set(blocks.map(({ placed }) => placed.colour))].map((colour) => blocks.filter(({ placed }) => placed.colour === colour));
  /** @type {Box[]} */
  const taken = [];
  return streams.sort((a, b) => area(b) - area(a)).slice(0, MOST_LABELS).flatMap((stream) => {
    const { name, x, placed } = stream[Math.floor(stream.length / 2)];
    const [text, y] = [shorten(name, 20), (placed.top + placed.bottom) / 2 + 4];
    const middle = Math.min(Math.max(x, 4 * text.length), width - 4 * text.length);
    const box = { left: middle - 4 * text.length, right: middle + 4 * text.length, top: y - 11, bottom: y + 2 };
    if (placed.bottom - placed.top < 9 || !claim(box, taken)) return [];
    return [make("svg:text", { class: "label", x: middle, y, "font-size": 11, "font-weight": 600 }, text)];
  });
}

/**
 * @param {Diagram} diagram
 * @param {((module: number) => void) | undefined} open What a click on a block does, if the columns are the layers of one map.
 */
function drawAlluvial(diagram, open) {
  const [MARGIN, TITLES, LONGEST_TITLE] = [20, 34, 24];
  const { columns } = diagram;
  const { width, height } = byId("map").getBoundingClientRect();
  const half = Math.min(150, (0.5 * (width - 2 * MARGIN)) / (columns.length - 0.5));
  const isStream = half < WIDE_BLOCK;
  const blockWidth = isStream ? half / 2 : half;
  const step = (width - 2 * MARGIN - blockWidth) / (columns.length - 1);
  const [room, gap] = [height - TITLES - MARGIN / 2, isStream ? 2 : 5];
  const scale = Math.max(1, room - gap * Math.max(...columns.map(({ blocks }) => blocks.length - 1)));
  const colours = colourBlocks(diagram, open !== undefined);
  const placed = (open ? orderModules : orderBlocks)(diagram).map((order, column) => {
    /** @type {Placed[]} */
    const found = [];
    let top = TITLES;
    for (const block of order) {
      const [colour, bottom] = [colours[column][block], top + columns[column].blocks[block].flow * scale];
      found[block] = { top, bottom, colour: colour < 0 ? OTHERS_COLOUR : paletteColour(colour) };
      top = bottom + gap;
    }
    return found;
  });
  const ribbons = diagram.ribbons.flatMap((between, column) => {
    // Ribbons reach a little under the blocks, so that no seam shows.
    const xs = [MARGIN + column * step + blockWidth - 0.5, MARGIN + (column + 1) * step + 0.5];
    return drawRibbons(between, placed.slice(column), xs, scale, isStream);
  });
  /** @type {[Element[], Element[], { name: string, x: number, placed: Placed }[]]} */
  const [shapes, labels, inStreams] = [[], [], []];
  const titleOf = (/** @type {string} */ title) => (open && step > 80 && /^\d{1,3}$/.test(title) ? `Layer ${title}` : title);
  const titleEvery = open ? Math.ceil((8 * Math.max(...columns.map(({ title }) => Math.min(title.length, LONGEST_TITLE))) + 24) / step) : 1;
  columns.forEach(({ title, blocks }, column) => {
    const x = MARGIN + column * step;
    if (column % titleEvery === 0) labels.push(make("svg:text", { class: "note", x: x + blockWidth / 2, y: TITLES - 10 }, open ? shorten(titleOf(title), LONGEST_TITLE) : shorten(title, Math.floor(Math.min(step, blockWidth + 2 * MARGIN) / 7))));
    blocks.forEach((block, place) => {
      const { top, bottom, colour } = placed[column][place];
      const about = make("svg:title", {}, `${titleOf(title)}: ${blockName(block)}\n${counted(block.nodes, "node")}, ${percent(block.flow)} of the flow`);
      const shape = make("svg:rect", { class: "block", x, y: top, width: blockWidth, height: bottom - top, fill: colour }, about);
      if (open && block.module > 0) {
        shape.classList.add("opens");
        shape.addEventListener("click", () => open(block.module));
      }
      shapes.push(shape);
      if (block.doubt > 0) {
        const y = isPaleOnTop(diagram, placed, column, place) ? top : bottom - block.doubt * scale;
        shapes.push(make("svg:rect", { class: "pale", x, y, width: blockWidth, height: block.doubt * scale }));
      }
      const name = block.module === 0 ? blockName(block) : `${open ? `${block.module} · ` : ""}${brief(block.names[0])}`;
      if (isStream) inStreams.push({ name, x: x + blockWidth / 2, placed: placed[column][place] });
      else labels.push(...blockLabel(block, placed[column][place], x + blockWidth / 2, blockWidth));
    });
  });
  byId("map").replaceChildren(...ribbons, ...shapes, ...labels, ...streamLabels(inStreams, width));
}
