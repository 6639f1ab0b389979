// Says which nodes move in an alluvial diagram: along a ribbon, into and out of a module, or as one node does.
/* global WIDE_BLOCK, blockNames, brief, count, counted, drawNote, make, percent, row, streamColours, weightOf */
/* exported drawTrace, listChanges */

const MOST_MOVERS = 100;
/** @typedef {{ column?: number, ribbon?: Ribbon, module?: number } | undefined} Followed A ribbon or a module. */

/** What the user follows. @type {Followed} */
let traced;
/** The traces that run along each ribbon. @type {Map<Ribbon, Trace[]> | undefined} */
let riders;

/** @param {Streams} streams @param {Followed} what Following it again ends that. */
function follow(streams, what) {
  traced = what?.ribbon === traced?.ribbon && what?.module === traced?.module ? undefined : what;
  streams.redraw();
}

/** The place of the block that holds a module in a column. @param {Diagram} diagram @param {number} column @param {number} module */
function blockOf({ columns }, column, module) {
  const { blocks } = columns[column];
  return (blocks.findIndex((block) => block.module === Math.abs(module)) + blocks.length) % blocks.length;
}

/** The largest come first. @param {Diagram} diagram @param {Ribbon} ribbon */
function ridersOf(diagram, ribbon) {
  riders ??= new Map(diagram.ribbons.flatMap((ribbons, column) => {
    const lists = new Map(ribbons.map(({ from, to, moves, doubtful }) => [[from, to, moves, doubtful].join(), /** @type {Trace[]} */ ([])]));
    for (const trace of diagram.traces) {
      const [left, right] = [trace[3][column], trace[3][column + 1]];
      if (left !== 0 && right !== 0) lists.get([blockOf(diagram, column, left), blockOf(diagram, column + 1, right), Math.abs(left) !== Math.abs(right), left < 0 || right < 0].join())?.push(trace);
    }
    return [...lists.values()].map((list, place) => /** @type {[Ribbon, Trace[]]} */ ([ribbons[place], list]));
  }));
  return riders.get(ribbon) ?? [];
}

/** Adds up the flows of the states of each node. @param {Trace[]} traces @returns {[id: string, name: string, flow: number][]} */
function byNode(traces) {
  /** @type {Map<string, [string, string, number]>} */
  const sums = new Map();
  for (const [id, name, flow] of traces) sums.set(`${id} ${name}`, [id, name, flow + (sums.get(`${id} ${name}`)?.[2] ?? 0)]);
  return [...sums.values()].sort((a, b) => b[2] - a[2]);
}

/** Names a module as its block in a column does, or else as any other does. @param {Streams} streams @param {number} module @param {number} [column] */
function streamName(streams, module, column) {
  const columns = streams.diagram.columns.slice(column, column === undefined ? undefined : column + 1);
  const [block] = columns.flatMap(({ blocks }) => blocks).filter((block) => block.module === module).sort((a, b) => b.flow - a.flow);
  const inMap = module === 0 ? undefined : streams.names?.(module);
  if (inMap && (column === undefined || !block)) return `${module}. ${inMap.join(" · ")}`;
  if (!block) return streams.open ? `Module ${module}` : "a smaller module";
  const { number, all } = blockNames(streams, block);
  return number + all.join(" · ");
}

/** The modules at the two ends of a ribbon. @param {Diagram} diagram @param {number} column @param {Ribbon} ribbon */
const endsOf = ({ columns }, column, { from, to }) => [columns[column].blocks[from].module, columns[column + 1].blocks[to].module];

/** @param {Streams} streams @param {number} column @param {Ribbon} ribbon */
function routeOf(streams, column, ribbon) {
  const [from, to] = endsOf(streams.diagram, column, ribbon).map((module, end) => `${streamName(streams, module, column + end)} (${streams.diagram.columns[column + end].title})`);
  return `From ${from} to ${to}`;
}

/** @param {Ribbon} ribbon */
const loadOf = (ribbon) => `${counted(ribbon.nodes, "node")} ${ribbon.moves ? "move" : "stay"}${ribbon.nodes === 1 ? "s" : ""}, with ${percent(weightOf(ribbon) / 2)} of the flow`;

/** @param {Streams} streams @param {number} column @param {Ribbon} ribbon */
function describeRibbon(streams, column, ribbon) {
  const names = [...new Set(ridersOf(streams.diagram, ribbon).slice(0, 50).map(([, name]) => brief(name)))].slice(0, 6);
  return `${routeOf(streams, column, ribbon)}\n${loadOf(ribbon)}:\n${names.join("; ")}${ribbon.nodes > names.length ? "; …" : ""}`;
}

/** @param {Streams} streams @param {number} column @param {Ribbon} ribbon */
const isTraced = ({ diagram }, column, ribbon) => ribbon === traced?.ribbon || endsOf(diagram, column, ribbon).includes(traced?.module ?? -1);

/** The traces of the node that is searched for. @param {Streams} streams */
const tracesOfNode = ({ diagram, node }) => diagram.traces.filter(([id, name]) => id === node?.[0] && name === node[1]);

/** Draws a line through the blocks of the node that is searched for, and a note on what is marked. @param {Streams} streams @param {Placed[][]} placed @param {(column: number) => number} middleOf @param {number} blockWidth */
function drawTrace(streams, placed, middleOf, blockWidth) {
  const { diagram, node } = streams;
  if (traced?.ribbon) return [drawNote(`Marked: ${describeRibbon(streams, traced.column ?? 0, traced.ribbon).replaceAll("\n", ". ").replace(":.", ":")}`)];
  if (traced?.module) return [drawNote(`Marked: the nodes that stay in, join or leave ${streamName(streams, traced.module)}.`)];
  const traces = tracesOfNode(streams);
  if (!node || traces.length === 0) return [];
  const total = traces.reduce((sum, trace) => sum + trace[2], 0);
  /** @type {Map<string, number>} */
  const steps = new Map();
  for (const [, , flow, path] of traces) {
    const ys = path.map((module, column) => [placed[column][blockOf(diagram, column, module)]].map((block) => block && (block.top + block.bottom) / 2)[0]);
    path.forEach((module, column) => {
      if (module === 0) return;
      // The line stops at the edges of a wide block, so that it does not strike out the names there.
      const [start, end, y, next] = [middleOf(column) + blockWidth / 2, middleOf(column + 1) - blockWidth / 2, ys[column], ys[column + 1]];
      const onward = path[column + 1] ? [`M${start},${y}C${(start + end) / 2},${y} ${(start + end) / 2},${next} ${end},${next}`] : [];
      const within = blockWidth < WIDE_BLOCK ? `M${start - blockWidth},${y}H${start}` : `M${start - blockWidth},${y}h2M${start},${y}h-2`;
      for (const d of [within, ...onward]) steps.set(d, (steps.get(d) ?? 0) + (total > 0 ? flow / total : 1));
    });
  }
  const lines = [...steps].map(([d, fraction]) => make("svg:path", { class: "trace", d, "stroke-width": 0.3 + 3 * Math.sqrt(Math.min(1, fraction)) }));
  return [...lines, drawNote(`The line follows ${brief(node[1])}${traces.length > 1 ? ", and is wider the more of its flow goes that way" : ""}.`)];
}

/** @param {Streams} streams @param {Trace[]} traces @param {number} [all] The number of nodes, if the page may lack some. */
function listRiders(streams, traces, all) {
  const nodes = byNode(traces);
  const rows = nodes.slice(0, MOST_MOVERS).map(([id, name, flow]) => row(name, percent(flow), () => streams.pick(id, name)));
  const unlisted = (all ?? nodes.length) - rows.length;
  return [...rows, make("p", {}, unlisted > 0 ? `${count(unlisted)} smaller ones are left out.` : "")];
}

/** @param {Streams} streams @param {number} module */
function listMovesOf(streams, module) {
  const { diagram } = streams;
  const moves = diagram.ribbons.flatMap((ribbons, column) => ribbons.filter((ribbon) => ribbon.moves && isTraced(streams, column, ribbon)).map((ribbon) => ({ column, ribbon })));
  const parts = [["Nodes that join it", 1], ["Nodes that leave it", 0]].flatMap(([heading, end]) => {
    const traces = moves.filter(({ column, ribbon }) => endsOf(diagram, column, ribbon)[Number(end)] === module).flatMap(({ ribbon }) => ridersOf(diagram, ribbon));
    return traces.length > 0 ? [make("h2", {}, String(heading)), ...listRiders(streams, [...new Set(traces)])] : [];
  });
  return [make("h2", {}, streamName(streams, module)), ...(parts.length > 0 ? parts : [make("p", {}, "No node joins or leaves it.")])];
}

/** Lists a node's modules in each column, with the fraction of its flow in each. @param {Streams} streams */
function listWayOfNode(streams) {
  const [MOST_PARTS, traces, colourOfModule] = [3, tracesOfNode(streams), streamColours(streams)];
  const lists = streams.diagram.columns.flatMap(({ title, blocks }, column) => {
    const parts = byNode(traces.filter((trace) => trace[3][column] !== 0).map(([, , flow, path]) => [String(Math.abs(path[column])), "", flow, path]));
    const total = parts.reduce((sum, part) => sum + part[2], 0);
    const rows = parts.slice(0, MOST_PARTS).map(([number, , flow]) => {
      const [module, bar] = [Number(number), total > 0 ? flow / total : 1 / parts.length];
      const { module: shown } = blocks[blockOf(streams.diagram, column, module)];
      return row(streamName(streams, module, column), percent(bar), () => follow(streams, { module }), { bar, fill: colourOfModule(shown) });
    });
    const rest = parts.length === 0 ? "It is absent." : parts.length > MOST_PARTS ? `It is also in ${counted(parts.length - MOST_PARTS, "other module")}.` : "";
    return [make("h3", {}, title), ...rows, make("p", {}, rest)];
  });
  return [make("h2", {}, streams.node?.[1] ?? ""), ...(traces.length > 0 ? lists : [make("p", {}, "This node is left out of the diagram.")])];
}

/** The lists beside a diagram: what is followed, or else the modules in order of how much they change. @param {Streams} streams @param {boolean} isSearch */
function listChanges(streams, isSearch) {
  const { diagram } = streams;
  if (traced) {
    const back = row("← All modules", "", () => follow(streams, undefined));
    if (!traced.ribbon) return [back, ...listMovesOf(streams, traced.module ?? 0)];
    const { column = 0, ribbon } = traced;
    return [back, make("h2", {}, routeOf(streams, column, ribbon)), make("p", {}, `${loadOf(ribbon)}.`), ...listRiders(streams, ridersOf(diagram, ribbon), ribbon.nodes)];
  }
  if (isSearch) return streams.node ? listWayOfNode(streams) : [];
  const colourOfModule = streamColours(streams);
  const rows = diagram.changes.slice(0, MOST_MOVERS).map(([module, bar]) => row(streamName(streams, module), percent(bar), () => follow(streams, { module }), { bar, fill: colourOfModule(module) }));
  const about = make("p", {}, "This is the fraction of a module's flow that joins or leaves it, from one column to the next. A click shows those nodes.");
  return [make("section", { id: "changes" }, make("h2", {}, "Modules that change most"), about, ...rows)];
}
