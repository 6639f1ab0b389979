// Drives the HTML pages in headless Chromium. INFOMAP names the binary, and CHROMIUM the browser if it is not on the PATH.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const project = fileURLToPath(new URL("../..", import.meta.url));
const infomap = process.env.INFOMAP ?? join(project, "target/release/infomap");
const folder = mkdtempSync(join(tmpdir(), "infomap-page-"));
let browser;

before(async () => {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
});
after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

const run = (...words) => execFileSync(infomap, words, { cwd: folder });

/** Clusters a network and runs `check` on its page. */
async function withPage(network, flags, check) {
  writeFileSync(join(folder, "input"), network);
  run("input", ".", "-o", "html,tree", "--silent", ...flags);
  await visit("input.html", check);
}

/** The page must stay quiet and offline. */
async function visit(file, check) {
  const page = await browser.newPage();
  const address = pathToFileURL(join(folder, file)).href;
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url() === address || faults.push(request.url()));
  await page.goto(address);
  await check(page);
  assert.deepEqual(faults, []);
  await page.close();
}

const example = (name) => readFileSync(join(project, "examples", name));
const texts = (page, selector) => page.locator(selector).allTextContents();

test("the paper's example shows two modules, which open and close", async () => {
  await withPage(example("fig3c.net"), ["-d"], async (page) => {
    assert.deepEqual(await texts(page, ".label"), ["1.ijk3 nodes", "2.ilm3 nodes", "i"]);
    assert.deepEqual(await texts(page, ".shared title"), ["i\n50% in 1. i · j · k\n50% in 2. i · l · m"]);
    assert.equal(await page.locator(".membership").count(), 2);
    assert.equal(await page.locator(".link").count(), 1);
    assert.match(await page.textContent("#summary"), /2\.01141 bits.*H1\.24 bits.*A1\.33/);
    await page.locator(".disc").nth(1).click();
    await page.waitForSelector("#up:enabled");
    assert.deepEqual(await texts(page, ".label"), ["i", "l", "m"]);
    await page.click("#up");
    await page.waitForSelector("#up:disabled");
    assert.equal(await page.locator(".disc").count(), 2);
  });
});

test("a search lists every module that holds a node, with its fraction", async () => {
  await withPage(example("fig3c.net"), ["-d"], async (page) => {
    await page.fill("#search", "I");
    assert.deepEqual(await texts(page, ".row"), ["1. i · j · k50%", "2. i · l · m50%"]);
    assert.equal(await page.locator(".fraction").count(), 2);
    await page.fill("#search", "m");
    assert.deepEqual(await texts(page, ".row"), ["2. i · l · m100%"]);
    await page.click(".row");
    await page.waitForSelector("#up:enabled");
    await page.fill("#search", "nobody");
    assert.match(await page.textContent("#panel"), /No node matches/);
  });
});

test("area follows flow", async () => {
  await withPage("1 2 4\n3 4 1\n", [], async (page) => {
    const [large, small] = await page.locator(".disc circle").evaluateAll((discs) => discs.map((disc) => disc.r.baseVal.value));
    assert.ok(Math.abs(large / small - 2) < 1e-4);
  });
});

test("the legend gives the scales of the picture", async () => {
  await withPage("1 2 4\n2 3 4\n3 1 4\n4 5 4\n5 6 4\n6 4 4\n3 4 1\n", [], async (page) => {
    const [discShare, bandShare] = (await texts(page, ".legend text")).map(parseFloat);
    const [disc, sample] = [await page.locator(".disc circle").first().getAttribute("r"), await page.getAttribute(".sample-disc", "rx")];
    assert.ok(Math.abs((sample / disc) ** 2 - discShare / 50) < 1e-6);
    // The band starts and ends at two points that are its width apart, and carries 4% of the flow.
    const corners = (await page.getAttribute(".link", "d")).match(/-?[\d.]+(e-?\d+)?/g).map(Number);
    const width = Math.hypot(corners[0] - corners.at(-2), corners[1] - corners.at(-1));
    assert.ok(Math.abs((await page.getAttribute(".sample-band", "height")) / width - bandShare / 4) < 1e-4);
    assert.ok((await savedTags(page)).includes("ellipse"));
  });
});

test("all links are drawn where they fit, and otherwise the caption counts the rest", async () => {
  for (const [size, drawn, caption] of [[12, 66, /All 66 links between them are drawn/], [30, 150, /Of the 435 links.*285 are left out/]]) {
    const clique = Array.from({ length: size }, (_, to) => Array.from({ length: to }, (_, from) => `${from} ${to}\n`));
    await withPage(clique.flat().join(""), ["--no-infomap"], async (page) => {
      assert.equal(await page.locator(".link").count(), drawn);
      assert.match(await page.textContent("#caption"), caption);
      await page.locator(".disc").last().hover();
      assert.ok((await page.locator(".link.lit").count()) >= 5);
    });
  }
});

test("attributes colour modules and nodes, and whole names appear on hover", async () => {
  const long = "Denver, CO: Denver International";
  writeFileSync(join(folder, "nodes"), `id,name,soil,height\n1,a,wet,1\n2,b,wet,2\n3,"${long}",<b>dry,6\n4,d,<b>dry,9\n5,e,<b>dry,9\n6,f,,\n`);
  await withPage("1 2\n2 3\n3 1\n3 4\n4 5\n5 6\n6 4\n", ["--node-table", "nodes"], async (page) => {
    assert.deepEqual(await texts(page, "option"), ["Colour by module", "Colour by soil", "Colour by height"]);
    await page.selectOption("#colouring", { index: 1 });
    assert.equal((await texts(page, ".disc title"))[0], `1. ${long} · a · b\n3 nodes\n50% of all flow\nsoil: wet 66.7%, <b>dry 33.3%`);
    assert.equal(await page.locator(".slice").count(), 3);
    assert.deepEqual((await texts(page, ".legend text")).slice(-4), ["soil:", "<b>dry", "wet", "no value"]);
    await page.click(".disc");
    await page.waitForSelector("#up:enabled");
    const fills = await page.locator(".disc circle").evaluateAll((discs) => discs.map((disc) => disc.getAttribute("fill")));
    assert.ok(fills[0] !== fills[1] && fills[1] === fills[2], String(fills));
    await page.click("#up");
    await page.waitForSelector("#up:disabled");
    await page.selectOption("#colouring", { index: 2 });
    assert.deepEqual((await texts(page, ".disc title")).map((tip) => tip.split("\n").at(-1)), ["height: 3 on average", "height: 9 on average"]);
  });
});

test("hostile names stay text", async () => {
  const names = ["</script><script>alert(1)</script>", "<img src=x onerror=alert(2)>", "<!--<script>", "/* data */ \u2028 \"'&amp;", "__proto__"];
  const nodes = names.map((name, id) => ({ id, name }));
  const edges = names.map((_, id) => ({ source: id, target: (id + 1) % names.length }));
  await withPage(JSON.stringify({ format: "infomap-network", version: "1.0", nodes, edges }), [], async (page) => {
    await page.click(".disc");
    await page.waitForSelector("#up:enabled");
    assert.deepEqual(await texts(page, ".row .name"), names);
    for (const name of names) {
      await page.fill("#search", name);
      assert.equal(await page.locator("#panel h2").first().textContent(), name);
    }
    assert.equal(await page.locator("img, script").count(), 3);
  });
});

test("a large map keeps its largest parts and counts the rest", async () => {
  const stars = Array.from({ length: 200_000 }, (_, node) => `${node} ${node - (node % 10)}\n`).join("");
  await withPage(stars, ["-2"], async (page) => {
    assert.match(await page.textContent("#caption"), /of 20,000 modules.*19,988 are left out/);
    await page.fill("#search", "199999");
    // 12,000 modules are kept, each with 3 nodes and its part by flow of 60,000 more.
    const [, leftOut] = (await page.textContent("#panel")).match(/The ([\d,]+) smallest nodes are left out/);
    assert.ok(Number(leftOut.replace(",", "")) >= 200_000 - 12_000 * 6, leftOut);
  });
});

test("maps without modules or without links draw too", async () => {
  for (const [network, flags, discs] of [["1 2\n2 3\n", ["--no-infomap"], 3], ["*Vertices 2\n", [], 2], ["1 1\n", ["-d"], 1]]) {
    await withPage(network, flags, async (page) => assert.equal(await page.locator(".disc").count(), discs));
  }
});

/** The saved picture's elements by their tags, after parsing it as XML. */
async function savedTags(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  const text = readFileSync(await download.path(), "utf8");
  assert.doesNotMatch(text, /class=|var\(/);
  return page.evaluate((svg) => [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("*")].map((element) => element.tagName), text);
}

test("every disc has a label, however crowded the map", async () => {
  const names = Array.from({ length: 300 }, (_, node) => `a-rather-long-name-number-${node}`);
  const links = names.map((name, node) => `${name} ${names[node - (node % 5)]} 9\n${name} ${names[(node * 7) % 300]} 1\n`);
  await withPage(links.join(""), ["-2"], async (page) => {
    const labels = await texts(page, ".label");
    assert.equal(labels.filter((label) => label.length > 3).length, 48);
    assert.equal((await savedTags(page)).filter((tag) => tag === "circle").length, 48);
  });
});

test("what is outside a core is pale", async () => {
  const network = "1 2 30\n2 3 30\n3 1 30\n4 5 30\n5 6 30\n6 4 30\n7 1 16\n7 2 15\n7 4 15\n7 5 15\n";
  await withPage(network, ["-2", "--bootstrap", "100"], async (page) => {
    assert.match(await page.textContent("#summary"), /In cores, at 95%87\.3%, by 100 replicates/);
    assert.equal(await page.locator(".doubt").count(), 1);
    await page.click(".disc");
    await page.waitForSelector("#up:enabled");
    assert.deepEqual(await texts(page, ".disc:has(.doubt) title"), ["7\n12.7% of all flow\n0% of it in the core"]);
  });
  run("compare", "input.stree", "input.tree", "--html", "compared.html");
  await visit("compared.html", async (page) => assert.equal(await page.locator(".pale").count(), 1));
});

test("layers show as an alluvial diagram, few or many", async () => {
  for (const layers of [3, 100]) {
    const rows = Array.from({ length: layers }, (_, layer) => ["1 2", "2 3", "3 1", "4 5", "5 6", "6 4"].map((link) => `${layer} ${link}\n`));
    await withPage(`*Intra\n${rows.flat().join("")}`, [], async (page) => {
      await page.click("#view");
      await page.waitForSelector(".block");
      const columns = Math.min(layers, 60);
      assert.deepEqual([await page.locator(".block").count(), await page.locator(".ribbon").count()], [2 * columns, 2 * (columns - 1)]);
      assert.match(await page.textContent("#caption"), layers > 60 ? /60 of the 100 layers/ : /each layer/);
      await page.click(".block");
      await page.waitForSelector("#up:enabled");
    });
  }
});

test("a comparison keeps ribbons from crossing, colours along them, and names as text", async () => {
  const names = ["</script><img src=x onerror=alert(1)>", "b\u0001", "c", "d"];
  const tree = (flows) => flows.map((flow, node) => `${1 + (node >> 1)}:1 ${flow} "${names[node]}" ${node}\n`).join("");
  writeFileSync(join(folder, "<b>.tree"), tree([0.4, 0.3, 0.2, 0.1]));
  writeFileSync(join(folder, "later.tree"), tree([0.2, 0.1, 0.4, 0.3]));
  run("compare", "<b>.tree", "later.tree", "--html", "compared.html");
  await visit("compared.html", async (page) => {
    const blocks = await page.locator(".block").evaluateAll((all) => all.map((block) => [block.x.baseVal.value, block.y.baseVal.value, block.getAttribute("fill")]));
    const fills = blocks.sort((a, b) => a[0] - b[0] || a[1] - b[1]).map((block) => block[2]);
    assert.ok(fills[0] !== fills[1] && fills[0] === fills[2] && fills[1] === fills[3], String(fills));
    assert.deepEqual(await texts(page, "td"), ["<b>, later", "1.000", "1.000", "0.000"]);
    assert.equal(await page.locator("img, b").count(), 0);
    const tags = await savedTags(page);
    assert.ok(tags[0] === "svg" && !tags.includes("parsererror") && tags.filter((tag) => tag === "path").length === 2);
  });
});

test("a validated map gives its verdict", async () => {
  await withPage(example("journeys.net"), ["--validate"], async (page) => assert.match(await page.textContent("#verdict"), /^The map beats chance on each of its 2 levels of modules\.$/));
  await withPage(example("journeys.net"), [], async (page) => assert.ok(await page.isHidden("#verdict")));
});

test("a scan marks its plateaus, unless they are one giant module", async () => {
  writeFileSync(join(folder, "toy"), example("fig3a.net"));
  run("scan", "toy", ".", "--vary", "multilayer-relax-rate=0..1/11");
  await visit("toy_scan.html", async (page) => {
    assert.match(await page.textContent("#summary"), /Plateaus0 to 0\.7$/);
    assert.equal((await savedTags(page)).filter((tag) => tag === "polyline").length, 6);
  });
  run("scan", "toy", ".", "--vary", "markov-time=1");
  await visit("toy_scan.html", async (page) => assert.equal(await page.locator("circle").count(), 5));
});
