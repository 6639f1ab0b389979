// The map of modules: its discs, links and labels, and the ways through it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { changing, choose, clique, cutTexts, example, follow, range, resize, run, saved, texts, visit, withPage, write } from "./browser.js";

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
    assert.ok((await saved(page)).tags.includes("ellipse"));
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

test("maps without modules or without links draw too", async () => {
  for (const [network, flags, discs] of [["1 2\n2 3\n", ["--no-infomap"], 3], ["*Vertices 2\n", [], 2], ["1 1\n", ["-d"], 1]]) {
    await withPage(network, flags, async (page) => assert.equal(await page.locator(".disc").count(), discs));
  }
});

test("every disc has a label, however crowded the map", async () => {
  const names = Array.from({ length: 300 }, (_, node) => `a-rather-long-name-number-${node}`);
  const links = names.map((name, node) => `${name} ${names[node - (node % 5)]} 9\n${name} ${names[(node * 7) % 300]} 1\n`);
  await withPage(links.join(""), ["-2"], async (page) => {
    const labels = await texts(page, ".label");
    assert.equal(labels.filter((label) => label.length > 3).length, 48);
    assert.equal((await saved(page)).tags.filter((tag) => tag === "circle").length, 48);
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

test("a validated map gives its verdict", async () => {
  await withPage(example("journeys.net"), ["--validate"], async (page) => assert.match(await page.textContent("#verdict"), /^The map beats chance on each of its 2 levels of modules\.$/));
  await withPage(example("journeys.net"), [], async (page) => assert.ok(await page.isHidden("#verdict")));
});

test("a small module lists its most strongly linked modules, and a click goes there", async () => {
  const ring = range(80, (module) => clique(range(4, (node) => `m${module}n${node}`), "", `,${200 - module}`) + `m${module}n0,m${(module + 1) % 80}n1,${module === 70 ? 3 : 1}\n`);
  await withPage(`source,target,weight\n${ring.join("")}`, ["-2"], async (page) => {
    await follow(page, "#children .row >> nth=70");
    assert.deepEqual(await texts(page, "#neighbours .row"), ["72. m71n1 · m71n0 · m71n275%", "70. m69n1 · m69n0 · m69n225%"]);
    await follow(page, "#neighbours .row");
    assert.match(await page.textContent("#trail"), /72\. m71n1/);
  });
});

test("submodules have neighbours too", async () => {
  await withPage(example("journeys.net"), [], async (page) => {
    await follow(page, ".disc");
    await follow(page, ".disc");
    assert.match(await page.textContent("#neighbours .name"), /^1:\d\. Warsaw/);
  });
});

test("labels can be clicked, and the keyboard reaches discs and diamonds", async () => {
  const stars = range(40, (star) => range(4, (leaf) => `a-star-with-a-long-name-${star},leaf-${star}-${leaf},${star === 0 ? 90 : 1}\n`).join(""));
  await withPage(`source,target,weight\n${stars.join("")}`, ["-2"], async (page) => {
    const [number] = (await page.locator(".tag .outside").first().textContent()).split(" ");
    await follow(page, ".tag .outside");
    assert.ok((await page.textContent("#trail button:last-child")).startsWith(number));
  });
  await withPage(example("fig3c.net"), ["-d"], async (page) => {
    await page.focus(".disc >> nth=1");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    assert.equal(await page.inputValue("#search"), "i");
    await page.focus(".disc >> nth=1");
    await changing(page, () => page.keyboard.press("Space"));
    assert.match(await page.textContent("#trail"), /2\. i · l · m/);
  });
});

test("wide letters stay within their discs", async () => {
  const names = ["東京都千代田区丸の内一丁目", "大阪府大阪市北区梅田三丁目", "北海道札幌市中央区北五条西"].flatMap((name) => [name, `${name}駅`, `${name}港`]);
  await withPage(`source,target\n${range(3, (group) => clique(names.slice(3 * group, 3 * group + 3))).join("")}`, [], async (page) => {
    const widths = (selector) => page.locator(selector).evaluateAll((all) => all.map((one) => one.getBBox().width));
    const [discs, labels] = [await widths(".disc circle"), await widths(".label:not(.outside)")];
    assert.ok(labels.length === 3 && labels.every((width, place) => width < discs[place]), String(labels));
  });
});

test("nothing is cut off in a narrow window", async () => {
  const name = (node) => `An airport with a rather long name ${node}`;
  const links = range(30, (group) => clique(range(4, (node) => name(4 * group + node)), "", `,${Math.ceil(300 / (group + 1))}`) + `${name(4 * group)},${name((4 * group + 29) % 120)},1\n`);
  write("nodes", `name,region\n${range(120, (node) => `${name(node)},The region that is called ${node % 9}\n`).join("")}`);
  await withPage(`source,target,weight\n${links.join("")}`, ["-2", "--node-table", "nodes"], async (page) => {
    await choose(page, "#colouring", 1);
    for (const width of [1024, 820, 400]) {
      await resize(page, width);
      assert.deepEqual(await cutTexts(page), [], `at ${width}`);
      assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width);
    }
    await follow(page, ".disc");
    await page.fill("#search", name(1));
    assert.ok((await page.locator("#trail").boundingBox()).width > 200);
    for (const selector of ["#save", "#search", "#panel .row"]) {
      const box = await page.locator(selector).first().boundingBox();
      assert.ok(box.x + box.width <= 400 && box.y >= 0 && box.y + box.height < 600, selector);
    }
  });
});
