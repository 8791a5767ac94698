// There is room for the work, and all of it can be read.

import { readFileSync } from "node:fs";
import { illegible } from "./support/legibility.js";
import { DESIGNS, expect, test } from "./support/page.js";

const RULES = encodeURIComponent(readFileSync(new URL("../static/examples/alerts.rules", import.meta.url), "utf8"));

const VIEWS = [
  ...[...DESIGNS, "regex"].map((design) => `design=${design}&step=4`),
  "design=bit-split&beside=p-ac&phase=build&step=3&view.predict=on",
  "design=succinct&step=4&view.picture=compressed",
  "design=succinct&beside=double-array&phase=build&step=4",
  "tab=compare&rules.cap=3",
  "tab=compare&compare.part=fit",
  "tab=compare&compare.part=experiment",
  "tab=compare&compare.part=groups",
  "tab=race&race.lap=1&race.part=chip&keywords=",
  ...["funnel", "explain", "waste"].map((part) => `tab=alerts&alerts.part=${part}&alerts.traffic=example&step=3&keywords=${RULES}`),
  ...["lint", "diff"].map((part) => `tab=review&review.part=${part}&keywords=${RULES}`),
  "tab=learn",
  "tab=learn&learn.lesson=table&learn.page=2&learn.answer=1",
  "tab=learn&learn.exercise=vectors&learn.marked=1",
  "tab=learn&learn.open=check",
  "tab=learn&learn.open=setting",
  "tab=learn&learn.open=marking",
  "tab=learn&learn.open=homework&learn.homework.kinds=counts&learn.homework.seed=1&learn.homework.version=1&learn.student=s001",
];

for (const [width, height] of [[1280, 720], [1920, 1080], [390, 844]]) {
  test(`no text overlaps, is cut off or is under 11 pixels at ${width} by ${height}`, async ({ app, page }) => {
    await page.setViewportSize({ width, height });
    await app.open({ step: 1 });
    for (const view of VIEWS) {
      await page.evaluate((view) => (location.hash = view), view);
      await app.ready();
      await expect.poll(() => illegible(page), { message: view, timeout: 10_000 }).toEqual([]);
      if (width === 1280 && view.endsWith("step=4")) await expect(app.id("code").locator("li").last()).toBeInViewport({ ratio: 0.9 });
    }
  });
}

test("the check of legibility finds each kind of fault", async ({ app, page }) => {
  await app.open({ step: 1 });
  await page.addStyleTag({ content: "h1 { width: 20px; overflow: hidden; } .remark { font-size: 9px; } .tabs button { margin-right: -50px; } .tape { width: 50%; }" });
  expect(new Set((await illegible(page)).map((fault) => fault.split(":")[0]))).toEqual(new Set(["cut off", "9 pixels", "overlap", "shrunk"]));
});

test("tables leave a hardware picture whole, and a message covers no control", async ({ app, page }) => {
  await app.open({ design: "split-ac" });
  const { height } = await app.id("stage").boundingBox();
  await app.press("Tables");
  expect((await app.id("stage").boundingBox()).height).toBeCloseTo(height, 0);
  await app.fill("keywords", "mine");
  await app.choose("Examples", "A small Snort-style rule set");
  const [speed, notice] = await Promise.all([page.getByLabel("Speed").boundingBox(), app.id("notice").boundingBox()]);
  expect(speed.y + speed.height).toBeLessThan(notice.y);
});

test("a pane is resized by dragging and by keys, and keeps its size", async ({ app, page }) => {
  await app.open({ step: 1 });
  const edge = page.getByRole("separator", { name: "Size of the inputs" });
  const width = async () => Math.round((await page.locator(".inputs").boundingBox()).width);
  const before = await width();
  const { x, y } = await edge.boundingBox();
  await page.mouse.move(x + 4, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 104, y + 100, { steps: 2 });
  await page.mouse.up();
  await edge.press("ArrowRight");
  await app.reload();
  expect([await width(), await app.step()]).toEqual([before + 124, 1]);
  await edge.dblclick();
  expect(await width()).toBe(before);
});

test("version 1 of the preferences opens, and sizes show in bytes or bits", async ({ app, page }) => {
  await app.open();
  await page.evaluate((stored) => void Object.assign(localStorage, stored), JSON.parse(readFileSync(new URL("fixtures/preferences-1.json", import.meta.url))));
  await app.reload();
  expect((await page.locator(".figures").boundingBox()).width).toBe(300);
  await expect(app.id("memory-total")).toHaveText("1.26 KiB or 10.1 Kibit");
  await app.click("size-unit");
  await app.reload();
  await expect(app.id("memory-total")).toHaveText("10.1 Kibit or 1.26 KiB");
});

test("a first visit says what to press, until something is typed", async ({ app }) => {
  await app.open();
  await expect(app.id("welcome")).toContainText("Press Play");
  await app.fill("keywords", "mine");
  await app.open({ design: "classic" });
  await expect(app.id("welcome")).toHaveCount(0);
});

test("on a phone a table's buttons and the Tables drawer are in sight", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.open({ tab: "compare", "compare.part": "p-ac" });
  const { x, width } = await page.getByRole("button", { name: "Apply", exact: true }).first().boundingBox();
  expect(x + width).toBeLessThanOrEqual(390);
  await app.click("design-bit-split");
  await app.press("Tables");
  await app.id("drawer").locator("tbody tr").first().click({ trial: true });
  await expect(app.id("drawer")).toBeInViewport({ ratio: 0.9 });
});
