// The package in Node.js.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { InfomapError, inspect, run } from "../dist/package/index.js";
import { file, inShell, planted, project, rowsOf, scratch } from "./command.js";

const TRIANGLES = [[1, 2], [2, 3], [3, 1], [3, 4], [4, 5], [5, 6], [6, 4]];
const tutorial = (name) => file(`examples/tutorial/${name}.csv`);
const failure = (promise) => promise.then(() => assert.fail("the call succeeded"), (error) => error);
/** Takes away the difference between `--markov-time 2` and `markovTime: 2`. */
const unspelt = (text) => text.toLowerCase().replace(/: true|[-:"' ]/g, "");
const modulesOf = ({ rows }) => rows.map(({ path, name, id }) => `${path} ${name ?? id}`).sort();

/** The command line of the result must give the same files and the same summary. */
async function assertSameAsCommand(network, options) {
  const result = await run(network, { output: ["tree", "ftree", "clu", "nodes", "modules"], ...options });
  const theirs = inShell(result.command, [network, ...Object.values(options).filter((value) => value.data)]);
  const withoutHeaders = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, rowsOf(text)]));
  assert.deepEqual(withoutHeaders(result.files), withoutHeaders(theirs.files), result.command);
  assert.equal(unspelt(result.summary), unspelt(theirs.summary.replace(/^Wrote .*\n/m, "")));
  const tree = rowsOf(Object.entries(result.files).find(([name]) => name.endsWith(".tree"))[1]).filter(Boolean);
  assert.deepEqual(result.rows.map(({ path, id }) => `${path.join(":")} ${id}`), tree.map((row) => row.replace(/:?\d+ .* /, " ")));
  return result;
}

test("the examples give the rows of the command", async () => {
  const cases = [
    ...["fig3a", "fig3b", "fig3b_sparse", "fig3c", "journeys"].map((name) => [file(`examples/${name}.net`), {}]),
    [file("examples/fig3a.net"), { clusterData: file("examples/fig3a_layers.clu"), noInfomap: true, multilayerRelaxRate: 0.4 }],
    [file("examples/journeys.net"), { twoLevel: true, directed: true, numTrials: 5, seed: 2n ** 63n }],
    [tutorial("ferries"), { nodeTable: tutorial("harbours"), validate: true, bootstrap: 10 }],
    [tutorial("ferries"), { overlapping: true, markovTime: "auto", directed: false }],
    [tutorial("ferries_later"), { update: { name: "old.tree", data: (await run(tutorial("ferries"))).files["ferries.tree"] } }],
    [tutorial("visits"), { columns: ["path=visitor", "time=when", "node=room"], maxGap: "6h" }],
    [tutorial("plots"), { inputFormat: "bipartite", columns: "site,species,count", nodeTable: tutorial("sites"), knownGroups: "habitat" }],
    [tutorial("correlations"), { knn: 8 }],
    // Products of the sizes of this network do not fit in 32 bits.
    [{ name: "large.txt", data: planted(300_000) }, { directed: true, output: ["tree"] }],
  ];
  for (const [network, options] of cases) await assertSameAsCommand(network, options);
});

test("every format is read as the command reads it, or refused with its message", async () => {
  let read = 0;
  for (const kind of ["binary", "everyday", "refused"]) {
    for (const network of readdirSync(join(project, "tests/data", kind)).map((name) => file(`tests/data/${kind}/${name}`))) {
      const error = await run(network).then(() => undefined, (error) => error);
      if (error) assert.throws(() => inShell(`infomap ${network.name} out/`, [network]), ({ stderr }) => unspelt(stderr) === unspelt(`error: ${error.message}\n`), error.message);
      else read += Boolean(await assertSameAsCommand(network, {}));
    }
  }
  assert.ok(read > 30);
});

test("text, bytes, blobs and links give the same map", async () => {
  const text = TRIANGLES.map((link) => link.join(" ")).join("\n");
  const bytes = new TextEncoder().encode(text);
  for (const input of [text, bytes, bytes.buffer, new Blob([text]), TRIANGLES, TRIANGLES.map(([from, to]) => ({ to, from }))]) {
    const result = await run(input);
    assert.deepEqual(modulesOf(result), ["1 1", "1 2", "1 3", "2 4", "2 5", "2 6"]);
    assert.deepEqual([result.codelength.toFixed(5), result.modulesByLevel], ["2.32073", [2]]);
  }
});

test("links keep their names, their weights and ids of any size", async () => {
  const named = await run([["Oslo", "007", 3], ["007", "<b>", 1]], { directed: false });
  assert.deepEqual(named.rows.map(({ name, flow }) => [name, flow]), [["007", 0.5], ["Oslo", 0.375], ["<b>", 0.125]]);
  assert.equal(named.command, null);
  assert.deepEqual((await run([[2n ** 60n + 1n, 7]])).rows.map(({ id }) => id), [7, 2n ** 60n + 1n]);
});

test("a name cannot become a flag or a command, and two files may share it", async () => {
  const name = "-a b'$(touch x).csv";
  const result = await assertSameAsCommand({ ...tutorial("ferries"), name }, { comment: "#;" });
  assert.ok("-a b'$(touch x).tree" in result.files);
  const { files } = await run({ ...tutorial("ferries"), name: "data.csv" }, { nodeTable: { ...tutorial("harbours"), name: "data.csv" }, output: ["nodes"] });
  assert.equal(files["data_nodes.csv"], (await run(tutorial("ferries"), { nodeTable: tutorial("harbours"), output: ["nodes"] })).files["ferries_nodes.csv"]);
});

test("errors keep their kind, file, line, options and columns", async () => {
  const bad = await failure(run({ name: "bad.txt", data: "1 2 1\n2 3 1\n3 1 -4\n" }));
  assert.ok(bad instanceof InfomapError);
  assert.deepEqual([bad.kind, bad.file, bad.line], ["InvalidInput", "bad.txt", 3]);
  const unclear = await failure(inspect(tutorial("visits")));
  assert.deepEqual([unclear.options.includes("columns"), unclear.columns.map(({ heading }) => heading)], [true, ["when", "visitor", "room"]]);
  const cases = [
    [TRIANGLES, { markovTim: 2 }, "UnknownOption", /did you mean markovTime\?/],
    [TRIANGLES, { numTrials: -1 }, "InvalidOptions", /numTrials/],
    [TRIANGLES, { summaryJson: "-" }, "InvalidOptions", /only in the installed command/],
    [TRIANGLES, { output: ["layers"] }, "InvalidOptions", /layers/],
    [TRIANGLES, { output: ["multilayer"] }, "InvalidOptions", /layers|multilayer/],
    [[[1, 2, 3, 4]], {}, "InvalidInput", /index 0 has more than/],
    [[[1, 2, 1], [2, 3, NaN]], {}, "InvalidInput", /skipMissing: true/],
    [[1, 2], {}, "InvalidInput", /neither an array nor an object/],
    [[], {}, "InvalidInput", /the links/],
    [42, {}, "InvalidInput", /expected the text or the bytes/],
  ];
  for (const [input, options, kind, message] of cases) await assert.rejects(run(input, options), { kind, message });
});

test("a run reports its progress, and ends if the listener throws", async () => {
  const heard = [];
  await run(planted(20_000), { numTrials: 2 }, (progress) => heard.push(progress));
  assert.deepEqual([...new Set(heard.map(({ step }) => step))].slice(0, 4), ["reading", "computing flow", "searching", "finding modules"]);
  assert.ok(heard.some(({ done }) => done > 0 && done < 1) && heard.at(-1).trials === 2);
  await assert.rejects(run(TRIANGLES, {}, () => assert.fail("enough")), /enough/);
});

test("the packed package works and has types outside the checkout, also after it has run out of memory", () => {
  const cwd = join(scratch, "elsewhere");
  mkdirSync(cwd);
  const call = (program, ...words) => execFileSync(program, words, { cwd, encoding: "utf8", stdio: "pipe" }).trim();
  writeFileSync(join(cwd, "package.json"), '{"type": "module"}');
  call("npm", "install", "--offline", "--no-audit", `./${call("npm", "pack", "--silent", join(project, "web/dist/package"))}`);
  writeFileSync(
    join(cwd, "use.ts"),
    `import { type InfomapError, run } from "infomap-rs";
    // @ts-expect-error
    await run("1 2", { flowModel: "sideways" }).catch(() => {});
    const large = Array.from({ length: 1_000_000 }, (_, node) => node + " " + (node + 1)).join("\\n");
    console.log(await run(large).catch((error: InfomapError) => error.kind), (await run(${JSON.stringify(TRIANGLES)}, { markovTime: 1 })).rows.length);`,
  );
  call(join(project, "web/node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "use.ts");
  assert.equal(call("node", "--wasm-max-mem-pages=800", "use.js"), "OutOfMemory 6");
});
