// The view with each node in its place.
import assert from "node:assert/strict";
import { test } from "node:test";
import { attributes, choose, cutTexts, follow, range, resize, saved, withPage, write } from "./browser.js";

/** The dots of each colour, as their places in the picture. */
const dotsByColour = (page) =>
  page.locator(".dots").evaluateAll((paths) => {
    const dots = {};
    for (const path of paths) (dots[path.getAttribute("stroke")] ??= []).push(...[...path.getAttribute("d").matchAll(/M([\d.]+) ([\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]));
    return Object.values(dots);
  });
const sizes = async (page) => (await dotsByColour(page)).map((dots) => dots.length).sort((a, b) => a - b);

function withTowns(check) {
  write("start.tree", ["1:1:1", "1:1:2", "1:2:1", "1:2:2", "2:1", "2:2", "2:3"].map((path, node) => `${path} 0.1 "" ${node + 1}\n`).join(""));
  write("nodes", "id,name,longitude,latitude\n1,a,0,59\n2,b,0,60\n3,c,2,59\n4,d,2,60\n5,e,4,61\n6,f,4,60\n7,g,,\n");
  const flags = ["-c", "start.tree", "--no-infomap", "--node-table", "nodes", "--positions", "longitude,latitude"];
  return withPage("1 2 5\n2 3 5\n3 4 5\n4 5 1\n5 6 1\n6 7 1\n", flags, async (page) => {
    await follow(page, "#places");
    await check(page);
  });
}

test("nodes are in their places, in the colours of their modules on the chosen level", async () => {
  await withTowns(async (page) => {
    assert.deepEqual(await sizes(page), [2, 4]);
    const square = (await dotsByColour(page)).find((dots) => dots.length === 4);
    const [xs, ys] = [0, 1].map((axis) => square.map((dot) => dot[axis]));
    // At this latitude two degrees of longitude are as long as one of latitude.
    assert.ok(Math.abs(Math.max(...xs) - Math.min(...xs) - (Math.max(...ys) - Math.min(...ys))) < 1);
    assert.ok((await dotsByColour(page)).flat().some(([x, y]) => x > Math.max(...xs) && y < Math.min(...ys)));
    assert.match(await page.textContent("#caption"), /level 1.*leaves out 1 node without a position/);
    await choose(page, "#level", 1);
    assert.deepEqual(await sizes(page), [2, 2, 2]);
    assert.match((await saved(page)).words, /longitude latitude.*Modules: 1:1\. c 1:2\. b 2\. e.*level 2/);
    await resize(page, 400);
    assert.deepEqual(await cutTexts(page), []);
  });
});

test("a click selects a dot, a search marks one, and a drag zooms in", async () => {
  await withTowns(async (page) => {
    const { x, y } = await page.locator("#map").boundingBox();
    const [top] = (await dotsByColour(page)).flat().sort((a, b) => a[1] - b[1]);
    await page.mouse.click(x + top[0], y + top[1]);
    assert.equal(await page.textContent(".selection"), "The ring marks e.");
    await page.fill("#search", "g");
    assert.equal(await page.textContent(".selection"), "g has no position.");
    await page.mouse.move(x + top[0] - 30, y + top[1] + 30);
    await page.mouse.down();
    await page.mouse.move(x + top[0] + 30, y + top[1] - 10);
    await page.mouse.up();
    assert.deepEqual(await sizes(page), [1]);
    await page.click("#up");
    assert.deepEqual(await sizes(page), [2, 4]);
  });
});

test("100,000 nodes are all drawn, as a few elements", async () => {
  write("nodes", `id,x,y\n${range(100_000, (node) => `${node},${node % 400},${Math.floor(node / 400)}\n`).join("")}`);
  await withPage(range(100_000, (node) => `${node} ${node - (node % 50)}\n`).join(""), ["-2", "--node-table", "nodes", "--positions", "x,y"], async (page) => {
    await follow(page, "#places");
    const dots = await page.locator(".dots").evaluateAll((paths) => paths.reduce((sum, path) => sum + path.getAttribute("d").split("M").length - 1, 0));
    assert.equal(dots, 100_000);
    assert.ok((await page.locator("#map *").count()) < 300);
    assert.match(await page.textContent(".legend"), /1,980 more, in paler colours/);
    assert.equal(new Set(await attributes(page, ".dots", "stroke")).size, 20 + 34);
    const path = await page.$(".dots");
    await page.fill("#search", "99999");
    assert.equal(await page.textContent(".selection"), "The ring marks 99999.");
    assert.ok(await path.evaluate((element) => element.isConnected));
  });
});
