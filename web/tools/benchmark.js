// Times one default trial of the package beside one of @mapequation/infomap, which must be installed in PEER_DIR.
// Each run has a process of its own. Its time includes loading the package, and is the best of three.
// Ours is silent, and so leaves out the test against chance, which the other does not have.
//
// usage: node web/tools/benchmark.js PEER_DIR [-d] NETWORK [[-d] NETWORK...]
import { execFileSync } from "node:child_process";
import { basename, resolve } from "node:path";

const RUNS = 3;
const [peer, ...words] = process.argv.slice(2);
const ours = new URL("../dist/package/index.js", import.meta.url).href;

/** @param {string} call An expression that gives the text of the tree. @param {string} network */
function measure(call, network) {
  const script = `const text = (await import("node:fs")).readFileSync(process.argv[1], "utf8");
    const start = performance.now();
    const bits = Number((${call}).match(/^# codelength (\\S+)/m)[1]);
    console.log(JSON.stringify({ bits, seconds: (performance.now() - start) / 1000, mebibytes: process.resourceUsage().maxRSS / 1024 }));`;
  /** @returns {{ bits: number, seconds: number, mebibytes: number }} */
  const once = () => JSON.parse(execFileSync("node", ["--input-type=module", "--eval", script, resolve(network)], { cwd: peer, encoding: "utf8" }));
  return Array.from({ length: RUNS }, once).sort((a, b) => a.seconds - b.seconds)[0];
}

for (const [place, network] of words.entries()) {
  if (network === "-d") continue;
  const directed = words[place - 1] === "-d";
  const own = measure(`(await (await import("${ours}")).run(text, { directed: ${directed}, silent: true })).files["network.tree"]`, network);
  const theirs = measure(`(await (await import("@mapequation/infomap/node")).run(text, { args: "-o tree${directed ? " -d" : ""}" })).tree`, network);
  const times = `${own.seconds.toFixed(2)} s against ${theirs.seconds.toFixed(2)} s, speed-up ${(theirs.seconds / own.seconds).toFixed(1)}`;
  console.log(`${basename(network)}: ${times}; code ${(100 * (own.bits / theirs.bits - 1)).toFixed(2)}%; ${own.mebibytes.toFixed(0)} MiB against ${theirs.mebibytes.toFixed(0)}`);
}
