// Everyone can use it: with a screen reader, a keyboard, a clicker or a finger.

import { graveFaults } from "./support/axe.js";
import { expect, test } from "./support/page.js";

async function expectAccessible(page) {
  expect.soft(await graveFaults(page, ["wcag2a", "wcag2aa", "wcag21aa", "wcag22aa"]), page.url()).toEqual([]);
}

for (const colorScheme of ["light", "dark"]) {
  test.describe(colorScheme, () => {
    test.use({ colorScheme, reducedMotion: "reduce" });

    test("axe finds nothing serious on any tab", async ({ app, page }) => {
      test.slow();
      await app.open({ step: 4 });
      for (const tab of await page.locator(".tabs button").all()) {
        await tab.click();
        await app.ready();
        await expectAccessible(page);
      }
    });

    test("axe finds nothing serious in lessons, exercises and drawers", async ({ app, page }) => {
      for (const place of [
        { "learn.lesson": "table", "learn.page": 2, "learn.answer": 1 },
        { "learn.exercise": "vectors", "learn.marked": 1 },
        { "learn.exercise": "next-state" },
        { "learn.open": "check" },
        { "learn.open": "glossary" },
        { "learn.open": "setting" },
        { "learn.open": "marking" },
        { "learn.open": "homework", "learn.homework.kinds": "outputs", "learn.homework.seed": 1, "learn.homework.version": 1, "learn.student": "s001" },
      ]) {
        await app.open({ tab: "learn", ...place });
        await expectAccessible(page);
      }
      await app.open({ phase: "build", step: 27, "view.predict": "on" });
      await app.press("Tables");
      await expectAccessible(page);
    });
  });
}

test("the narration is a live region, and the transport is reached by keyboard with its focus shown", async ({ app, page }) => {
  await app.open();
  await expect(app.id("narration")).toHaveAttribute("aria-live", "polite");
  for (let presses = 0; !(await app.id("step").evaluate((step) => step === document.activeElement)); presses += 1) {
    expect(presses).toBeLessThan(60);
    await page.keyboard.press("Tab");
  }
  await expect(app.id("step")).toHaveCSS("outline-style", "solid");
  await page.keyboard.press("Enter");
  await expect(app.id("step-count")).toHaveAttribute("data-step", "1");
});

test("presenting enlarges the stage, follows a clicker and ends on Escape", async ({ app, page }) => {
  await app.open();
  const before = await app.id("stage").boundingBox();
  await app.press("Present");
  for (const key of ["PageDown", "PageDown", "PageDown", "PageUp"]) await page.keyboard.press(key);
  await expect(app.id("step-count")).toHaveAttribute("data-step", "2");
  expect((await app.id("stage").boundingBox()).width).toBeGreaterThan(before.width * 1.5);
  await page.keyboard.press("Escape");
  await expect(app.id("keywords")).toBeVisible();
});

test.describe("a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("no tab is wider than the screen, and the transport stays in reach", async ({ app, page }) => {
    await app.open();
    await app.id("text").tap();
    await expect(app.id("step")).toBeInViewport();
    await app.id("step").tap();
    await expect(app.id("step-count")).toHaveAttribute("data-step", "1");
    for (const tab of await page.locator(".tabs button").all()) {
      await tab.tap();
      await app.ready();
      expect(await page.evaluate(() => document.documentElement.scrollWidth), page.url()).toBeLessThanOrEqual(390);
    }
  });
});
