// Draws an alluvial diagram: a column for each map or layer, a block for each module, and ribbons for the nodes that two share.
/* global NOTE_ROW, brief, byId, claim, counted, describeRibbon, drawTrace, follow, isPaleOnTop, isTraced, make, operable, orderBlocks, orderModules, paletteColour, percent, pictureSize, shortener, traced, weightOf, widthOf */
/* exported aboutSmallBlocks, drawAlluvial */

/** @typedef {{ module: number, flow: number, doubt: number, nodes: number, names: string[] }} Block The block of module 0 stands for all the small modules together. */
/** @typedef {{ from: number, to: number, flows: [number, number], moves: boolean, doubtful: boolean, nodes: number }} Ribbon */
/** @typedef {[id: string, name: string, flow: number, modules: number[]]} Trace A node's module in each column. It is 0 where the node is absent, and negative outside a core. */
/** @typedef {{ columns: { title: string, blocks: Block[] }[], ribbons: Ribbon[][], changes: [number, number][], traces: Trace[], untraced: number }} Diagram */
/** @typedef {{ top: number, bottom: number, colour: string }} Placed */
/**
 * A diagram, and how it works with the page that shows it.
 * @typedef {object} Streams
 * @property {Diagram} diagram
 * @property {(module: number, ofBlock?: string[]) => string[] | undefined} [names] The names of a module in the map whose layers the columns are.
 * @property {(module: number) => void} [open] Opens a module of that map.
 * @property {[id: string, name: string] | undefined} node The node that is searched for.
 * @property {(id: string, name: string) => void} pick Searches for a node.
 * @property {() => void} redraw
 */

const OTHERS_COLOUR = "hsl(213 12% 88%)";
// Blocks narrower than this have no room for names, so their ribbons are joined into continuous streams.
const WIDE_BLOCK = 60;

/** @param {Diagram} diagram */
const aboutSmallBlocks = ({ columns }) => (columns.some(({ blocks }) => blocks.at(-1)?.module === 0) ? " A grey block holds all the smaller modules." : "");

/** The names of a block, with its number before the first if the module has one in a map. @param {Streams} streams @param {Block} block */
function blockNames({ names, open }, block) {
  const all = names?.(block.module, block.names.map(brief)) ?? block.names.map(brief);
  return block.module === 0 ? { number: "", all: ["smaller modules"] } : { number: open ? `${block.module}. ` : "", all };
}

/** The colour of each module. In the layers of a map it follows the module's number, as in that map. @param {Streams} streams @returns {(module: number) => string} */
function streamColours({ diagram, open }) {
  const shown = [...new Set(diagram.columns.flatMap(({ blocks }) => blocks.map(({ module }) => module)))].filter(Boolean);
  return (module) => (module === 0 ? OTHERS_COLOUR : paletteColour(open ? module - 1 : shown.indexOf(module)));
}

/**
 * @param {Streams} streams
 * @param {number} column The left one of the two columns.
 * @param {Placed[][]} ends Their blocks.
 * @param {number[]} xs Where the ribbons start and end.
 * @param {number} scale The height that the total flow takes.
 * @param {boolean} isStream
 */
function drawRibbons(streams, column, ends, [left, right], scale, isStream) {
  const ribbons = streams.diagram.ribbons[column];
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
  const visible = ribbons.filter((ribbon) => weightOf(ribbon) * scale > 1 || (ribbon.moves && isTraced(streams, column, ribbon))).sort((a, b) => weightOf(b) - weightOf(a));
  return visible.map((ribbon) => {
    const [a, b] = tops.map((found) => found.get(ribbon));
    const [c, d] = [a + Math.max(0.7, ribbon.flows[0] * scale), b + Math.max(0.7, ribbon.flows[1] * scale)];
    const outline = `M${left},${a}C${middle},${a} ${middle},${b} ${right},${b}V${d}C${middle},${d} ${middle},${c} ${left},${c}Z`;
    const fill = blockAt(ribbon, blockAt(ribbon, 0).colour === OTHERS_COLOUR ? 1 : 0).colour;
    const isFaded = (traced !== undefined || streams.node !== undefined) && !isTraced(streams, column, ribbon);
    const opacity = (isStream && !ribbon.moves ? 1 : ribbon.moves ? 0.85 : 0.5) * (ribbon.doubtful ? 0.37 : 1) * (isFaded ? 0.3 : 1);
    const shape = make("svg:path", { class: ribbon.moves ? "ribbon moving" : "ribbon", d: outline, fill, "fill-opacity": opacity }, make("svg:title", {}, describeRibbon(streams, column, ribbon)));
    return operable(shape, () => follow(streams, { column, ribbon }));
  });
}

/** Writes as many names in a wide block as it has room for. @param {ReturnType<typeof blockNames>} names @param {Placed} placed @param {number} middle @param {number} width @param {(text: string, most: number) => string} shortened */
function blockLabel({ number, all }, { top, bottom, colour }, middle, width, shortened) {
  if (bottom - top < 8) return [];
  const names = all.slice(0, Math.max(1, Math.floor((bottom - top - 4) / 14)));
  const spans = names.map((name, line) => {
    const style = { "font-size": line === 0 ? Math.min(12, bottom - top) : 10.5, "font-weight": line === 0 && colour !== OTHERS_COLOUR ? 600 : 400 };
    const [y, before] = [(top + bottom) / 2 + 0.35 * style["font-size"] + 14 * (line - (names.length - 1) / 2), line === 0 ? number : ""];
    return make("svg:tspan", { x: middle, y, ...style }, before + shortened(name, (width - 4) / (style["font-size"] * (style["font-weight"] === 600 ? 1.1 : 1)) - widthOf(before)));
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
    const [half, y] = [(11 * widthOf(name, true)) / 2 + 4, (placed.top + placed.bottom) / 2 + 4];
    const middle = Math.min(Math.max(x, half), width - half);
    const box = { left: middle - half, right: middle + half, top: y - 11, bottom: y + 2 };
    if (placed.bottom - placed.top < 9 || !claim(box, taken)) return [];
    return [make("svg:text", { class: "label outside", x: middle, y, "font-size": 11, "font-weight": 600 }, name)];
  });
}

/** Writes the titles of as many columns as there is room for. @param {Streams} streams @param {(column: number) => number} middleOf @param {number} step @param {number} y */
function drawTitles({ diagram, open }, middleOf, step, y) {
  const { width } = pictureSize();
  const titles = diagram.columns.map(({ title }) => (open && step > 80 && /^\d{1,3}$/.test(title) ? `Layer ${title}` : title));
  const shortened = shortener(titles);
  // Every map of a comparison needs its title, but the layers between two titles speak for themselves.
  const every = open && step < 80 ? Math.ceil((12 * Math.min(11, Math.max(...titles.map((title) => widthOf(title)))) + 24) / step) : 1;
  const most = Math.min(every * step - 12, (every * step + middleOf(0)) / 1.5 - 8) / 12;
  return titles.flatMap((title, column) => {
    const text = shortened(title, most);
    const half = 6 * widthOf(text) + 2;
    return column % every === 0 ? [make("svg:text", { class: "note", x: Math.min(Math.max(middleOf(column), half), width - half), y }, text)] : [];
  });
}

/** @param {Streams} streams */
function drawAlluvial(streams) {
  const [MARGIN, TITLES] = [20, NOTE_ROW + 24];
  const { diagram, open } = streams;
  const [{ columns }, { width, height }] = [diagram, pictureSize()];
  const half = Math.min(150, (0.5 * (width - 2 * MARGIN)) / (columns.length - 0.5));
  const isStream = half < WIDE_BLOCK;
  const blockWidth = isStream ? half / 2 : half;
  const step = (width - 2 * MARGIN - blockWidth) / (columns.length - 1);
  const middleOf = (/** @type {number} */ column) => MARGIN + column * step + blockWidth / 2;
  const [room, gaps] = [height - TITLES - MARGIN / 2, Math.max(...columns.map(({ blocks }) => blocks.length - 1))];
  const gap = Math.min(isStream ? 2 : 5, (0.12 * room) / gaps);
  const [scale, colourOfModule] = [Math.max(1, room - gap * gaps), streamColours(streams)];
  const placed = (open ? orderModules : orderBlocks)(diagram).map((order, column) => {
    /** @type {Placed[]} */
    const found = [];
    let top = TITLES;
    for (const place of order) {
      const { flow, module } = columns[column].blocks[place];
      found[place] = { top, bottom: top + flow * scale, colour: colourOfModule(module) };
      top += flow * scale + gap;
    }
    return found;
  });
  // Ribbons reach a little under the blocks, so that no seam shows.
  const ribbons = diagram.ribbons.flatMap((_, column) => drawRibbons(streams, column, placed.slice(column), [middleOf(column) + blockWidth / 2 - 0.5, middleOf(column + 1) - blockWidth / 2 + 0.5], scale, isStream));
  const shortened = shortener(columns.flatMap(({ blocks }) => blocks.filter(({ module }) => module > 0).map((block) => blockNames(streams, block).all[0] ?? "")));
  /** @type {[Element[], Element[], { name: string, x: number, placed: Placed }[]]} */
  const [shapes, labels, inStreams] = [[], [], []];
  columns.forEach(({ title, blocks }, column) => {
    const x = middleOf(column) - blockWidth / 2;
    blocks.forEach((block, place) => {
      const [{ top, bottom, colour }, names] = [placed[column][place], blockNames(streams, block)];
      const about = make("svg:title", {}, `${title}: ${names.number}${names.all.join(" · ")}\n${counted(block.nodes, "node")}, ${percent(block.flow)} of the flow`);
      const shape = make("svg:rect", { class: "block", x, y: top, width: blockWidth, height: bottom - top, fill: colour }, about);
      shapes.push(block.module === 0 ? shape : operable(shape, () => (open ? open(block.module) : follow(streams, { module: block.module }))));
      if (block.doubt > 0) {
        const y = isPaleOnTop(diagram, placed, column, place) ? top : bottom - block.doubt * scale;
        shapes.push(make("svg:rect", { class: "pale", x, y, width: blockWidth, height: block.doubt * scale }));
      }
      if (isStream) inStreams.push({ name: names.number + shortened(names.all[0] ?? "", 11), x: middleOf(column), placed: placed[column][place] });
      else labels.push(...blockLabel(names, placed[column][place], middleOf(column), blockWidth, shortened));
    });
  });
  const titles = drawTitles(streams, middleOf, step, TITLES - 8);
  byId("map").replaceChildren(...ribbons, ...shapes, ...drawTrace(streams, placed, middleOf, blockWidth), ...labels, ...streamLabels(inStreams, width), ...titles);
}
