// Work outlasts a reload, a second tab, Back, a lesson and a demonstration.

import { mkdirSync, writeFileSync } from "node:fs";
import { App, expect, test } from "./support/page.js";

const LARGE = Array.from({ length: 900 }, (_, index) => `${"word ".repeat(15)}${index}\n`).join("");
const recent = (app) => app.id("recent").locator("button").allTextContents();

async function append(app, text) {
  await app.id("keywords").press("Control+Home");
  await app.page.keyboard.insertText(text);
  await app.ready();
}

test("two tabs on one stored input never write over each other", async ({ app, context }) => {
  await app.open();
  await app.pick("keywords-file", { "large.txt": LARGE });
  const second = new App(await context.newPage());
  await second.open();
  await append(app, "first\n");
  await second.click("design-p-ac");
  await app.reload();
  await expect(app.id("keywords")).toHaveValue(/^first\nword/);

  await append(second, "second\nand more\n");
  for (const [tab, count] of [[second, "902"], [app, "901"]]) {
    await tab.reload();
    await expect(tab.id("keywords-summary")).toContainText(`${count} keywords`);
  }
});

test("reloading and typing goes on with one recent work, under its file's name", async ({ app }) => {
  await app.open();
  await app.pick("keywords-file", { "large.txt": LARGE });
  await app.pick("keywords-file", { "small.txt": "one\n" });
  for (const letter of "abc") {
    await app.reload();
    await append(app, letter);
  }
  await expect(app.id("keywords-summary")).toContainText("small.txt");
  expect(await recent(app)).toEqual(["small.txt · ushers", "large.txt · ushers", "Forget all of these"]);
});

test("leaving before a large input is stored is asked about", async ({ app, page }) => {
  const isWarned = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  await app.open();
  await page.evaluate(() => {
    const read = Blob.prototype.arrayBuffer;
    const opened = new Promise((resolve) => (globalThis.letRead = resolve));
    Blob.prototype.arrayBuffer = function () {
      return opened.then(() => read.call(this));
    };
  });
  await app.pick("keywords-file", { "large.txt": LARGE }, "busy");
  expect(await isWarned()).toBe(true);
  await page.evaluate(() => globalThis.letRead());
  await app.ready();
  expect(await isWarned()).toBe(false);
});

test("typed work is behind a lesson after a reload, and behind a link to one", async ({ app }) => {
  await app.open();
  await app.fill("keywords", "my own");
  await app.click("tab-learn", "lesson-trie");
  await app.reload();
  await app.click("design-classic");
  await expect(app.id("keywords")).toHaveValue("my own");
  await app.open({ tab: "learn", "learn.lesson": "outputs" });
  await app.click("design-classic");
  await expect(app.id("keywords")).toHaveValue("my own");
});

test("Back and Forward turn a lesson's pages and change tabs, and undo no edit", async ({ app, page }) => {
  await app.open();
  await app.click("tab-learn", "lesson-trie", "lesson-next");
  await page.goBack();
  await expect(app.id("lesson")).toHaveAttribute("data-page", "1");
  await page.goForward();
  await expect(app.id("lesson")).toHaveAttribute("data-page", "2");
  await app.click("design-classic", "tab-compare");
  await app.fill("keywords", "later");
  await page.goBack();
  await expect(app.id("stage")).toBeVisible();
  await expect(app.id("keywords")).toHaveValue("later");
});

test("a double click marks an exercise and keeps its answers, and another starts unmarked", async ({ app }) => {
  await app.open({ tab: "learn", "learn.exercise": "bits" });
  const blanks = app.id("blank").getByRole("textbox");
  await blanks.first().fill("7");
  await blanks.first().press("Enter");
  await expect(blanks.nth(1)).toBeFocused();
  await expect(app.id("score")).toBeEmpty();
  await app.id("mark").dblclick();
  await expect(app.id("score")).toContainText("right");
  await expect(blanks.first()).toHaveValue("7");
  await app.press("Another");
  await expect(app.id("score")).toBeEmpty();
  await expect(blanks.first()).toHaveValue("");
});

test("a graph that was dragged aside comes back for other keywords", async ({ app, page }) => {
  await app.open({ step: 1 });
  const { x, y } = await page.locator(".viewport .ground").boundingBox();
  await page.mouse.move(x + 20, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + 700, y + 400, { steps: 3 });
  await page.mouse.up();
  await expect(page.locator(".viewport.moved")).toHaveCount(1);
  await app.fill("keywords", "other");
  await expect(page.locator(".viewport.moved")).toHaveCount(0);
});

test("a filter is in sight on every tab, and a click clears it", async ({ app }) => {
  await app.open();
  const whole = await app.number("memory-total", "bits");
  await app.click("tab-compare");
  await app.fill("compare-cap", "2");
  await app.click("design-classic");
  await app.reload();
  await expect(app.id("filtered")).toContainText("3 keywords cut to 2 bytes");
  expect(await app.number("memory-total", "bits")).toBeLessThan(whole);
  await app.press("Clear: Cut to 2 bytes");
  expect(await app.number("memory-total", "bits")).toBe(whole);
});

test("a dropped folder gives its files", async ({ app, page }, info) => {
  const folder = info.outputPath("lists");
  mkdirSync(`${folder}/deeper`, { recursive: true });
  writeFileSync(`${folder}/a.txt`, "he\nshe\n");
  writeFileSync(`${folder}/deeper/b.txt`, "hers\n");
  await app.open();
  const browser = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await browser.send("Input.dispatchDragEvent", { type, x: 640, y: 300, data: { items: [], files: [folder], dragOperationsMask: 1 } });
  }
  await expect(app.id("keywords-summary")).toContainText("3 keywords");
  await app.press("Options");
  await expect(page.getByLabel("lists/deeper/b.txt")).toBeChecked();
});
