// The diagrams of layers and of compared maps.
import assert from "node:assert/strict";
import { test } from "node:test";
import { changing, clique, cutTexts, follow, range, resize, run, saved, texts, visit, withPage, write } from "./browser.js";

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
  write("<b>.tree", tree([0.4, 0.3, 0.2, 0.1]));
  write("later.tree", tree([0.2, 0.1, 0.4, 0.3]));
  run("compare", "<b>.tree", "later.tree", "--html", "compared.html");
  await visit("compared.html", async (page) => {
    const blocks = await page.locator(".block").evaluateAll((all) => all.map((block) => [block.x.baseVal.value, block.y.baseVal.value, block.getAttribute("fill")]));
    const fills = blocks.sort((a, b) => a[0] - b[0] || a[1] - b[1]).map((block) => block[2]);
    assert.ok(fills[0] !== fills[1] && fills[0] === fills[2] && fills[1] === fills[3], String(fills));
    assert.deepEqual(await texts(page, "td"), ["<b>, later", "1.000", "1.000", "0.000"]);
    assert.equal(await page.locator("img, b").count(), 0);
    const { tags } = await saved(page);
    assert.ok(tags[0] === "svg" && !tags.includes("parsererror") && tags.filter((tag) => tag === "path").length === 2);
  });
});

/** In the second of three seasons, the node "mover" goes from the group of a to that of b. */
const groupsIn = (season) => ["a", "b", "c"].map((group) => [...range(5, (node) => `${group}${node}`), ...(group === (season === 0 ? "a" : "b") ? ["mover"] : [])]);
const SEASONS = ["spring", "summer", "autumn"];

async function checkMoves(page) {
  assert.deepEqual(await texts(page, "#map .note"), SEASONS);
  assert.match(await page.textContent(".ribbon.moving title"), /^From .*a0.*\(spring\) to .*b0.*\(summer\)\n1 node moves, with .*:\nmover$/);
  assert.deepEqual((await texts(page, "#changes .row")).map((row) => row.match(/([abc])0/)[1] + (row.endsWith(`c20%`) ? " stays" : "")), ["a", "b", "c stays"]);
  await page.click("#changes .row");
  assert.match(await page.textContent("#panel"), /Nodes that leave itmover/);
  await page.keyboard.press("Escape");
  await page.focus(".ribbon.moving");
  await page.keyboard.press("Space");
  assert.deepEqual((await texts(page, ".row .name")).slice(1), ["mover"]);
  await page.click(".row >> nth=1");
  assert.equal(await page.inputValue("#search"), "mover");
  assert.deepEqual((await texts(page, "#panel :is(h3, .name)")).map((cell) => cell.replace(/.*([abc])0.*/, "$1")), ["spring", "a", "summer", "b", "autumn", "b"]);
  assert.ok((await page.locator(".trace").count()) >= 3);
  assert.match((await saved(page)).words, /The line follows mover/);
  await resize(page, 400);
  assert.deepEqual(await cutTexts(page), []);
}

test("the layers say which nodes move, and where", async () => {
  const links = SEASONS.flatMap((season, place) => groupsIn(place).map((group) => clique(group, `${season},`)));
  await withPage(`layer,source,target\n${links.join("")}`, [], async (page) => {
    await follow(page, "#view");
    assert.deepEqual((await texts(page, ".label tspan:first-child")).slice(0, 3).map((name) => /^\d\. /.test(name)), [true, true, true]);
    await checkMoves(page);
    await page.focus(".block");
    await changing(page, () => page.keyboard.press("Enter"));
    assert.equal(await page.locator("#trail button").count(), 2);
  });
});

test("compared maps say which nodes move, and where", async () => {
  SEASONS.forEach((season, place) => {
    write(`${season}.csv`, `source,target\n${groupsIn(place).map((group) => clique(group)).join("")}`);
    run(`${season}.csv`, ".", "--silent");
  });
  run("compare", ...SEASONS.map((season) => `${season}.tree`), "--html", "compared.html");
  await visit("compared.html", checkMoves);
});

test("a module that is small in one layer keeps its block, and the axis shows dates", async () => {
  const size = (month, group) => (group < 11 || (group === 11 && month !== 2) ? 40 : 2);
  const links = [1, 2, 3].flatMap((month) => range(14, (group) => clique(range(size(month, group), (node) => `g${group}n${node}`), `2024-0${month}-01,`)));
  await withPage(`layer,source,target\n${links.join("")}`, ["-2", "--multilayer-relax-rate", "0.9"], async (page) => {
    await follow(page, "#view");
    assert.deepEqual(await texts(page, "#map .note"), ["2024-01-01", "2024-02-01", "2024-03-01"]);
    const blocks = await texts(page, ".block title");
    assert.deepEqual([/g11n/, /smaller modules/].map((name) => blocks.filter((block) => name.test(block)).length), [3, 3]);
    assert.equal(await page.locator(".ribbon.moving").count(), 0);
  });
});

test("headings keep the part of the file names that differs", async () => {
  const files = range(5, (time) => `ferries_between_all_harbours_markov_time_${time + 1}.tree`);
  files.forEach((file) => write(file, '1:1 0.5 "a" 1\n2:1 0.5 "b" 2\n'));
  run("compare", ...files, "--html", "compared.html");
  await visit("compared.html", async (page) => {
    assert.deepEqual((await texts(page, "#map .note")).map((title) => title.slice(-13)), range(5, (time) => `markov_time_${time + 1}`));
    await resize(page, 400);
    assert.deepEqual((await texts(page, "#map .note")).map((title) => title.at(-1)), [..."12345"]);
  });
});
