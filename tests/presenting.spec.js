// At a projector: the keys, a clicker, and a lesson on a course's page.

import { expect, test } from "./support/page.js";

test("Space plays after any click, and Escape closes a menu before it ends presenting", async ({ app, page }) => {
  await app.open({ text: "ushers ".repeat(40) });
  for (const click of [() => app.press("Present"), () => app.press("Tables"), () => app.id("scrubber").click()]) {
    await click();
    for (const label of ["Pause", "Play"]) {
      await page.keyboard.press("Space");
      await expect(app.id("play")).toHaveText(label);
    }
  }
  await expect(app.id("drawer")).toBeVisible();
  await page.locator("summary", { hasText: "View" }).click();
  await page.keyboard.press("Escape");
  await expect(page.locator(".menu[open]")).toHaveCount(0);
  await app.click("break-it");
  await expect(page.locator(".presenting")).toContainText("Broken on purpose");
});

test("a clicker turns a lesson's pages, past a question too", async ({ app, page }) => {
  await app.open({ tab: "learn", "learn.lesson": "trie" });
  for (const [key, number] of [["PageDown", 2], ["PageDown", 3], ["PageUp", 2]]) {
    await page.keyboard.press(key);
    await expect(app.id("lesson")).toHaveAttribute("data-page", String(number));
  }
});

test("an embedded lesson asks its question, and then has its transport", async ({ app }) => {
  await app.open({ tab: "learn", "learn.lesson": "trie", "learn.page": 2, embed: 1 });
  await app.id("answer").first().click();
  await expect(app.id("play")).toBeInViewport();
});

test("a wrong prediction gets the answer in any design", async ({ app }) => {
  await app.open({ design: "bit-split", "view.predict": "on" });
  await app.press("3 keywords");
  await expect(app.id("verdict")).toContainText(/^No\. .*0 keywords/);
});
