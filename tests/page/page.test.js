// Drives the HTML map in headless Chromium. INFOMAP names the binary, and CHROMIUM the browser if it is not on the PATH.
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

/** Clusters a network and runs `check` on its page, which must stay quiet and offline. */
async function withPage(network, flags, check) {
  writeFileSync(join(folder, "input"), network);
  execFileSync(infomap, [join(folder, "input"), folder, "-o", "html", "--silent", ...flags]);
  const page = await browser.newPage();
  const address = pathToFileURL(join(folder, "input.html")).href;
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
    assert.deepEqual(await texts(page, ".label"), ["ijk", "ilm"]);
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

test("a search lists every module that holds a node, with its share", async () => {
  await withPage(example("fig3c.net"), ["-d"], async (page) => {
    await page.fill("#search", "I");
    assert.deepEqual(await texts(page, ".row"), ["1. i · j · k50%", "2. i · l · m50%"]);
    assert.equal(await page.locator(".share").count(), 2);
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
    // 12,000 modules are kept, each with 3 nodes and its share by flow of 60,000 more.
    const [, leftOut] = (await page.textContent("#panel")).match(/The ([\d,]+) smallest nodes are left out/);
    assert.ok(Number(leftOut.replace(",", "")) >= 200_000 - 12_000 * 6, leftOut);
  });
});

test("maps without modules or without links draw too", async () => {
  for (const [network, flags, discs] of [["1 2\n2 3\n", ["--no-infomap"], 3], ["*Vertices 2\n", [], 2], ["1 1\n", ["-d"], 1]]) {
    await withPage(network, flags, async (page) => assert.equal(await page.locator(".disc").count(), discs));
  }
});
