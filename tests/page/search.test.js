// The search for a node.
import assert from "node:assert/strict";
import { test } from "node:test";
import { changing, clique, example, follow, range, texts, withPage, write } from "./browser.js";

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

test("a large map keeps its largest parts and counts the rest", async () => {
  const stars = Array.from({ length: 200_000 }, (_, node) => `${node} ${node - (node % 10)}\n`).join("");
  await withPage(stars, ["-2"], async (page) => {
    assert.match(await page.textContent("#caption"), /of 20,000 modules.*19,988 are left out/);
    await page.fill("#search", "199999");
    // 12,000 modules are kept, each with 3 nodes and its part by flow of 60,000 more.
    const [, leftOut] = (await page.textContent("#panel")).match(/The ([\d,]+) smallest nodes are left out/);
    assert.ok(Number(leftOut.replace(",", "")) >= 200_000 - 12_000 * 6, leftOut);
    // Node 8 is left out, and many other ids have that digit.
    await page.fill("#search", "8");
    assert.match(await page.textContent("#panel"), /^No node on this page has exactly that name or id/);
    assert.equal(await page.locator(".fraction, .dimmed").count(), 0);
  });
});

const ring = `source,target,weight\n${range(80, (module) => clique(range(4, (node) => `m${module}n${node}`), "", `,${200 - module}`) + `m${module}n0,m${(module + 1) % 80}n1,1\n`).join("")}`;
const centres = (page) => page.locator(".disc > circle").evaluateAll((discs) => discs.map((disc) => disc.getBoundingClientRect()).map(({ x, y }) => [x, y]));

test("a module that is too small to be drawn is added beside its neighbours, and no disc moves", async () => {
  await withPage(ring, ["-2"], async (page) => {
    const before = await centres(page);
    await page.fill("#search", "m2n2");
    assert.deepEqual(await centres(page), before);
    await page.fill("#search", "m48n2");
    assert.deepEqual((await centres(page)).slice(0, -1), before);
    assert.match(await page.textContent(".disc:not(.dimmed):has(.fraction) title"), /^49\. m48n/);
    assert.equal(await page.locator(".link.added").count(), 1);
    await changing(page, () => page.press("#search", "Enter"));
    assert.match(await page.textContent("#trail"), /49\. m48n/);
    assert.match(await page.textContent(".disc:has(.fraction) title"), /^m48n2/);
  });
});

test("a search from another module leads to the node's own", async () => {
  await withPage(ring, ["-2"], async (page) => {
    await follow(page, ".disc");
    await page.fill("#search", "m70n3");
    assert.match(await page.textContent(".disc:has(.fraction) title"), /^71\. m70n/);
  });
});

test("a key that selects no other node leaves the picture alone", async () => {
  await withPage(ring, ["-2"], async (page) => {
    await page.fill("#search", "m7");
    await page.fill("#search", "m7n");
    const [disc, chosen] = [await page.$(".disc"), await page.textContent("#panel h2")];
    await page.fill("#search", chosen);
    assert.ok(await disc.evaluate((element) => element.isConnected));
  });
});

test("Up and Escape end the selection", async () => {
  await withPage(ring, ["-2"], async (page) => {
    for (const leave of [() => page.click("#up"), () => page.keyboard.press("Escape")]) {
      await follow(page, ".disc");
      await page.locator(".disc").first().click();
      assert.equal(await page.locator(".disc.dimmed").count(), 3);
      await changing(page, leave);
      assert.deepEqual([await page.locator(".dimmed").count(), await page.inputValue("#search")], [0, ""]);
    }
  });
});

test("a node's list has every level, and accents do not matter", async () => {
  write("start.tree", ["1:1:1:1", "1:1:1:2", "1:1:2:1", "1:2:1", "2:1", "2:2"].map((path, node) => `${path} 0.1 "" ${node + 1}\n`).join(""));
  await withPage('*Vertices 6\n1 "Département"\n*Edges\n1 2\n2 3\n3 4\n4 5\n5 6\n', ["-c", "start.tree", "--no-infomap"], async (page) => {
    await page.fill("#search", "departement");
    assert.equal(await page.textContent("#panel h2"), "Département");
    assert.deepEqual((await texts(page, ".row .name")).map((name) => name.split(".")[0]), ["1", "1:1", "1:1:1"]);
  });
});
