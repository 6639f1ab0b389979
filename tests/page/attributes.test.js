// The colours and the names that attributes give to modules, and the names that a user gives.
import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, follow, saved, texts, withPage, write } from "./browser.js";

test("attributes colour modules and nodes, and whole names appear on hover", async () => {
  const long = "Denver, CO: Denver International";
  write("nodes", `id,name,soil,height\n1,a,wet,1\n2,b,wet,2\n3,"${long}",<b>dry,6\n4,d,<b>dry,9\n5,e,<b>dry,9\n6,f,,\n`);
  await withPage("1 2\n2 3\n3 1\n3 4\n4 5\n5 6\n6 4\n", ["--node-table", "nodes"], async (page) => {
    assert.deepEqual(await texts(page, "#colouring option"), ["Colour by module", "Colour by soil", "Colour by height"]);
    await choose(page, "#colouring", 1);
    assert.equal((await texts(page, ".disc title"))[0], `1. ${long} · a · b\n3 nodes\n50% of all flow\nsoil: wet 66.7%, <b>dry 33.3%`);
    assert.equal(await page.locator(".slice").count(), 3);
    assert.deepEqual((await texts(page, ".legend text")).slice(-4), ["soil:", "<b>dry", "wet", "no value"]);
    await page.click(".disc");
    await page.waitForSelector("#up:enabled");
    const fills = await page.locator(".disc circle").evaluateAll((discs) => discs.map((disc) => disc.getAttribute("fill")));
    assert.ok(fills[0] !== fills[1] && fills[1] === fills[2], String(fills));
    await page.click("#up");
    await page.waitForSelector("#up:disabled");
    await choose(page, "#colouring", 2);
    assert.deepEqual((await texts(page, ".disc title")).map((tip) => tip.split("\n").at(-1)), ["height: 3 on average", "height: 9 on average"]);
  });
});

const triangles = "1 2\n2 3\n3 1\n3 4\n4 5\n5 6\n6 4\n";
const withAttribute = (values, flags, check) => {
  write("nodes", `id,kind\n${values.map((value, node) => `${node + 1},${value}\n`).join("")}`);
  return withPage(triangles, ["--node-table", "nodes", ...flags], check);
};
const keyOf = async (page) => (await texts(page, ".legend text")).join("|").split("kind:|")[1].split("|");

test("bars have the attribute's colours, and Back keeps those", async () => {
  await withAttribute(["a", "a", "a", "a", "b", "b"], [], async (page) => {
    await choose(page, "#colouring", 1);
    await follow(page, ".disc >> nth=1");
    const fills = () => page.locator(".disc > circle").evaluateAll((discs) => discs.map((disc) => getComputedStyle(disc).fill));
    const [discs, bars] = [await fills(), await page.locator("#children .bar").evaluateAll((all) => all.map((bar) => getComputedStyle(bar).backgroundImage))];
    assert.ok(discs[0] !== discs[1] && discs.every((fill, place) => bars[place].includes(fill)), String(bars));
    await page.goto("about:blank");
    await page.goBack();
    assert.deepEqual([await page.inputValue("#colouring"), await fills()], ["Colour by kind", discs]);
    assert.match((await saved(page)).words, /kind: a b/);
  });
});

test("the labels of the legend differ, and are finite", async () => {
  const department = (field) => `Department of Computer Science and Engineering: ${field}`;
  for (const values of [[2019, 2020, 2021], [1e39, 1.7e308, -1.7e308], ["Theory", "Systems", "Graphics"].map(department)]) {
    await withAttribute([...values, ...values].map((value, place) => (typeof value === "number" && place > 2 ? value + 0.5 : value)), [], async (page) => {
      await choose(page, "#colouring", 1);
      assert.doesNotMatch(await page.innerHTML("#map"), /NaN|Infinity/);
      await follow(page, ".disc");
      const key = await keyOf(page);
      assert.ok(key.length >= 3 && new Set(key).size === key.length, String(key));
      assert.doesNotMatch(await page.innerHTML("#map"), /NaN|Infinity/);
    });
  }
});

test("an attribute names the modules, by what sets them apart", async () => {
  await withAttribute(["common", "common", "bog", "common", "common", "<i>shore"], ["--label-by", "kind"], async (page) => {
    assert.deepEqual(await texts(page, ".label"), ["1.bog3 nodes", "2.<i>shore3 nodes"]);
    assert.match(await page.textContent("#caption"), /named after their most distinctive kind/);
  });
  await withAttribute([7, 7, 7, 3, 3, 3], ["--label-by", "kind"], async (page) => assert.deepEqual(await texts(page, ".row .name"), ["1. kind 7", "2. kind 3"]));
});

test("a renamed module has its name in the picture, in the lists and in the saved figure", async () => {
  await withPage(triangles, [], async (page) => {
    const rename = async (name, key) => {
      await page.click(".rename >> nth=1");
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.press("Delete");
      await page.keyboard.type(name);
      await page.keyboard.press(key);
      return (await texts(page, "#children .name"))[1];
    };
    assert.equal(await rename("<b>Coast", "Enter"), "2. <b>Coast");
    assert.equal(await rename("Mistake", "Escape"), "2. <b>Coast");
    await page.reload();
    assert.match((await saved(page)).words, /2\.<b>Coast3 nodes.*or by hand/);
    assert.equal(await rename("", "Enter"), "2. 4 · 5 · 6");
  });
});
