// Memory against speed, sweeps and groupings of one's own, and counters.

import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { DESIGNS, cli, corpus, expect, test } from "./support/page.js";

const rows = (app, table) => app.id(`table-${table}`).locator("tbody tr");
const column = (app, table, number) =>
  rows(app, table).locator(`td:nth-child(${number})`).evaluateAll((all) => all.map((cell) => Number(cell.dataset.value)));

function written(name, content) {
  const path = test.info().outputPath(name);
  writeFileSync(path, content);
  return path;
}

test("Compare opens on memory against speed, and a row leads to its design", async ({ app, page }) => {
  await app.open();
  await app.click("tab-compare");
  await expect(app.id("answer")).toContainText("The keywords themselves take 96 bits. The smallest matcher is");
  expect(await rows(app, "frontier").count()).toBeGreaterThan(DESIGNS.length);
  expect((await column(app, "frontier", 3)).every((speed) => speed > 0)).toBe(true);
  const [bits] = await column(app, "frontier", 2);
  await expect(page.getByRole("img", { name: /^Double array: .* MB\/s/ })).toBeVisible();
  await rows(app, "frontier").first().getByRole("button", { name: "Open" }).click();
  await app.ready();
  expect(await app.number("memory-total", "bits")).toBe(bits);
});

test("an older link that gives only a budget still asks whether the rules fit", async ({ app }) => {
  await app.open({ tab: "compare", "compare.ram": "1 Kibit" });
  await expect(app.id("verdict")).toContainText("Yes");
  await app.press("Memory and speed");
  await app.reload();
  await expect(app.id("table-frontier")).toBeVisible();
});

test("a student reproduces Figure 5 with one click, varies it and saves it as pgfplots", async ({ app, page }) => {
  test.slow();
  const rules = corpus("snort-2005/web-cgi.rules");
  await app.open({ tab: "compare", "compare.part": "experiment" });
  await app.id("compare-file").setInputFiles(rules);
  await expect(app.id("scope")).toContainText("rules");
  await app.press("Split-AC's Figure 5");
  await expect(page.getByRole("img", { name: "The paper, max-states=128 threshold=0.05: 141 blocks" })).toBeVisible();
  await app.fill("compare-vary", "max-states=48,96; threshold=0.2");
  const { points } = cli("sweep", rules, "--select", "first", "--set", "grouping=header", "--vary", "max-states=48,96", "--vary", "threshold=0.2");
  expect(await column(app, "points", 10)).toEqual(points.map((point) => point.blocks));
  await page.getByRole("combobox", { name: "Plot" }).selectOption("cam-tags");
  await app.ready();
  const plot = await app.download(() => page.getByRole("button", { name: /^Save pgfplots/ }).click());
  expect(String(plot.bytes)).toContain(`coordinates { (48,${points[0].cam_tags}) (96,${points[1].cam_tags}) }`);
  await app.fill("compare-vary", "k=0");
  await expect(page.getByRole("alert")).toContainText("must be a whole number from 1 to 16");
});

test("a grouping is saved, changed, priced, and refused with its line", async ({ app, page }) => {
  await app.open({ tab: "compare", "compare.part": "groups" });
  const own = String((await app.download(() => app.press("Save Split-AC's own grouping"))).bytes);
  const mine = own.replace("\n1,1,", "\n1,2,");
  await app.pick("groups-file", { "mine.csv": mine });
  await expect(rows(app, "groupings")).toHaveCount(4);
  const { designs } = cli("cost", written("words", "he\nshe\nhis\nhers"), "--groups", written("mine.csv", mine));
  expect((await column(app, "groupings", 6))[3]).toBe(designs["split-ac"].total_bits);
  await app.pick("groups-file", { "bad.csv": "0 1\n2 9" });
  await expect(page.getByRole("alert")).toContainText("line 2: “9” is no keyword's number");
});

test("the counters of a scan stand beside its matches", async ({ app, page }) => {
  await app.open({ design: "split-ac" });
  await app.press("Counters");
  await expect(page.locator(".matches tr", { hasText: "CAM hits" }).first()).toContainText("2");
  await app.click("design-succinct");
  await expect(page.locator(".matches tr", { hasText: "failure steps" })).toContainText("1");
});

test("a report names its file's hash, and a command that gives the same figures", async ({ app }) => {
  const words = "alpha\nalps\nbeta\n";
  await app.open({ tab: "compare", "compare.part": "experiment", "compare.vary": "k=1..3", "compare.cap": 4, fill: 90 });
  await app.pick("compare-file", { "words.txt": words });
  const report = JSON.parse(String((await app.download(() => app.choose("Report", "JSON"))).bytes));
  expect(report.provenance.files).toEqual([{ file: "words.txt", bytes: 16, sha256: createHash("sha256").update(words).digest("hex") }]);
  const [, command, , ...flags] = report.provenance.run[0].command.split(" ");
  expect(cli(command, written("words.txt", words), ...flags.slice(0, -1)).experiment).toEqual(report.experiment);
});
