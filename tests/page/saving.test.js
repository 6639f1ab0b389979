// The saved figure.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { choose, example, follow, isFirefox, range, saved, withPage, write } from "./browser.js";

test("a figure explains what it shows, under a name for its view", async () => {
  await withPage("1 2 30\n2 3 30\n3 1 30\n4 5 30\n5 6 30\n6 4 30\n7 1 16\n7 2 15\n7 4 15\n7 5 15\n", ["-2", "--bootstrap", "100"], async (page) => {
    const top = await saved(page);
    assert.match(top.words, /^input, top modules.*Area and width show flow.*The pale rim is the flow outside the core/);
    await page.fill("#search", "7");
    const marked = await saved(page);
    assert.match(marked.words, /Rings show the fraction of 7 in each disc\. Grey discs lack it/);
    await follow(page, ".disc");
    const inner = await saved(page);
    assert.match(inner.words, /Links to other modules are not shown/);
    assert.deepEqual([top.name, marked.name, inner.name], ["input_top-modules.svg", "input_top-modules-with-7.svg", "input_module-1-1-2-7-with-7.svg"]);
  });
});

test("the button downloads the figure", { skip: isFirefox && "Playwright is not told of downloads in Firefox." }, async () => {
  await withPage(example("fig3c.net"), ["-d"], async (page) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    assert.equal(readFileSync(await download.path(), "utf8"), (await saved(page)).text);
  });
});

/** The fraction of the inked pixels of the page's picture that another program draws in a clearly different colour. */
async function differenceInOtherRenderer(page) {
  const HEADING = 36;
  const drawn = execFileSync("rsvg-convert", { input: (await saved(page)).text });
  const pictures = [await page.locator("#map").screenshot(), drawn].map((png) => [...png]);
  return page.evaluate(async ([pictures, heading]) => {
    const [own, other] = await Promise.all(pictures.map((bytes) => createImageBitmap(new Blob([new Uint8Array(bytes)]))));
    // Renderers smooth edges differently, so the pictures are compared at a quarter of their size.
    const [width, height] = [own.width >> 2, own.height >> 2];
    const [a, b] = await Promise.all([[own, 0], [other, heading]].map(async ([image, top]) => {
      const context = new OffscreenCanvas(width, height).getContext("2d");
      context.filter = "blur(1px)";
      context.drawImage(image, 0, top, own.width, own.height, 0, 0, width, height);
      return context.getImageData(2, 2, width - 4, height - 4).data;
    }));
    return a.filter((value, place) => Math.abs(value - b[place]) > 32).length / a.filter((value) => value < 240).length;
  }, [pictures, HEADING]);
}

test("another program draws each view as the browser does", async () => {
  write("nodes", `id,kind,x,y\n${range(6, (node) => `${node + 1},${node % 4 ? "wet" : "dry"},${node},${node * node}\n`).join("")}`);
  const links = [1, 2].flatMap((layer) => ["1 2", "2 3", "3 1", "4 5", "5 6", "6 4", "3 4 0.1"].map((link) => `${layer} ${link}\n`));
  await withPage(`*Intra\n${links.join("")}`, ["--node-table", "nodes", "--positions", "x,y"], async (page) => {
    for (const show of [() => {}, () => choose(page, "#colouring", 1), () => page.fill("#search", "3"), () => follow(page, "#view"), () => follow(page, "#places")]) {
      await show();
      const difference = await differenceInOtherRenderer(page);
      assert.ok(difference < 0.02, `${difference} after ${show}`);
    }
  });
});
