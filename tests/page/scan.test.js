// The page of a scan.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { example, folder, run, saved, texts, visit, write } from "./browser.js";

test("a scan marks its plateaus, unless they are one giant module", async () => {
  write("toy", example("fig3a.net"));
  run("scan", "toy", ".", "--vary", "multilayer-relax-rate=0..1/11");
  await visit("toy_scan.html", async (page) => {
    assert.match(await page.textContent("#summary"), /Plateaus0 to 0\.7$/);
    assert.equal((await saved(page)).tags.filter((tag) => tag === "polyline").length, 6);
  });
  run("scan", "toy", ".", "--vary", "markov-time=1");
  await visit("toy_scan.html", async (page) => assert.equal(await page.locator("circle").count(), 5));
});

test("unsorted values are plotted as sorted ones are", async () => {
  write("toy", example("fig3a.net"));
  const tables = [];
  for (const values of ["0,0.5,0.9,1", "1,0,0.9,0.5"]) {
    run("scan", "toy", ".", "--vary", `multilayer-relax-rate=${values}`);
    await visit("toy_scan.html", async (page) => tables.push(await texts(page, "td")));
  }
  assert.deepEqual(tables[1], tables[0]);
  assert.ok(new Set(tables[0].filter((_, place) => place % 5 === 3)).size > 2);
});

test("a distance that ends a plateau is not shown as the limit", async () => {
  write("toy", example("fig3a.net"));
  run("scan", "toy", ".", "--vary", "multilayer-relax-rate=0,0.1,0.2");
  write("edited.html", readFileSync(`${folder}/toy_scan.html`, "utf8").replace(/"distance_to_previous":0(\.0)?\b/, '"distance_to_previous":0.100048'));
  await visit("edited.html", async (page) => {
    assert.ok((await texts(page, "td")).includes("0.101"));
    assert.match(await page.textContent("#summary"), /Plateausnone/);
  });
});
