// The Race tab: everyone runs and agrees, the check can fail, and a slow contestant holds nothing up.

import { graveFaults } from "./support/axe.js";
import { community, expect, test } from "./support/page.js";

const QUICK = { tab: "race", "race.lap": 2 };
const row = (app, table, name) => app.id(`table-${table}`).locator("tbody tr", { hasText: name });
const value = async (line, column) => Number(await line.locator("td").nth(column).getAttribute("data-value"));

test("everyone agrees on a short text, and the results outlast a change of view", async ({ app, page }) => {
  await app.open(QUICK);
  await expect(app.id("scope")).toContainText("4 keywords on your text of 6 bytes, repeated to 1.00 MiB");
  await expect(app.id("verdict")).toContainText("All 24 contestants found the same matches");
  const speed = await value(row(app, "race", "Wu-Manber"), 1);
  expect(speed).toBeGreaterThanOrEqual(await value(row(app, "race", "Wu-Manber"), 2));
  await app.press("Speed and memory");
  const { bytes } = await app.download(() => page.getByRole("button", { name: "Save CSV" }).click());
  expect(Number(String(bytes).match(/^Wu-Manber,\d+,(.*)\r$/m)[1])).toBe(speed);
  await app.press("Standings");
  await app.click("race-again");
  expect(await value(row(app, "race", "Wu-Manber"), 1)).not.toBe(speed);
});

test("a broken design fails the check until it is mended", async ({ app }) => {
  await app.open({ ...QUICK, broken: "on" });
  await expect(app.id("verdict")).toHaveAttribute("data-fits", "false");
  await expect(row(app, "race", "Classic")).toContainText("differs");
  await app.press("Turn Break it off");
  await expect(app.id("verdict")).toHaveAttribute("data-fits", "true");
});

test("missing keywords and a bad lap are explained, and generated input needs neither keywords nor text", async ({ app, page }) => {
  await app.open({ ...QUICK, keywords: "", text: "" });
  await expect(page.getByRole("alert")).toContainText("There are no keywords to race on");
  await page.getByRole("combobox", { name: "Keywords", exact: true }).selectOption("100");
  await app.ready();
  await expect(app.id("scope")).toContainText("100 generated keywords on 1.00 MiB of clean text, since yours is empty");
  expect(await value(row(app, "race", "Classic"), 7)).toBe(0);
  await page.getByRole("combobox", { name: "Text", exact: true }).selectOption("dense");
  await app.ready();
  expect(await value(row(app, "race", "Classic"), 7)).toBeGreaterThan(0);
  await page.getByRole("spinbutton", { name: "Lap" }).fill("0");
  await expect(page.getByRole("alert")).toContainText("from 1 to 500");
});

test("a chip's speed is its bytes a cycle at the stated clock", async ({ app, page }) => {
  await app.open({ ...QUICK, "race.part": "chip", pipelines: 2 });
  expect(await value(row(app, "cycles", "P-AC"), 2)).toBeCloseTo(8.8, 1);
  await page.getByRole("spinbutton", { name: "Clock" }).fill("100");
  await app.ready();
  expect(await value(row(app, "cycles", "Split-AC"), 2)).toBeCloseTo(0.8);
});

test("each core gets a worker, which is ended afterwards", async ({ app, page }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 3 }));
  await app.open({ ...QUICK, "race.part": "cores", "race.text": "dense" });
  await expect(app.id("verdict")).toContainText(/add up to the same matches.*3 workers/, { timeout: 60_000 });
  await expect.poll(() => page.workers().length).toBe(1);
});

test("on the community rules the naive search gets a prefix, and a race can be stopped", async ({ app, page }) => {
  test.slow();
  await app.open({ ...QUICK, "race.text": "dense" });
  await app.id("keywords-file").setInputFiles(community());
  await app.id("cancel").click();
  await expect(page.getByRole("alert")).toContainText("Stopped");
  await expect(app.id("answer")).not.toContainText("Running");
  await app.press("Go on");
  await expect(app.id("verdict")).toHaveAttribute("data-fits", "true");
  await expect(row(app, "race", "Naive")).toContainText(/first .*same/);
  await expect(row(app, "race", "Regex")).toContainText("Not run");
});

for (const colorScheme of ["light", "dark"]) {
  test(`every view is accessible and stays within a phone, in the ${colorScheme} theme`, async ({ app, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width: 390, height: 844 });
    await app.open(QUICK);
    for (const part of await page.getByRole("navigation", { name: "Results" }).getByRole("button").all()) {
      await part.click();
      await app.ready();
      await expect(app.id("verdict")).toHaveAttribute("data-fits", "true", { timeout: 60_000 });
      expect(await graveFaults(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    }
  });
}
