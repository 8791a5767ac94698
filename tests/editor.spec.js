// The rules editor: what stands beside each line, and editing anywhere in a large text.

import { expect, test } from "./support/page.js";

const rule = (content, sid) => `alert tcp any any -> any 80 (content:"${content}"; sid:${sid};)`;
const row = (page, number) => page.locator(".row").filter({ has: page.locator(".number", { hasText: new RegExp(`^${number}$`) }) });

async function savedRules(app) {
  const { bytes } = await app.download(() => app.choose("Share", "Save a workspace file"));
  const start = bytes.indexOf("\n") + 1;
  return bytes.toString("utf8", start, start + JSON.parse(bytes.subarray(0, start)).parts[0].size);
}

test("at half the window each rule has its fast pattern, its states or its message beside it", async ({ app, page }) => {
  await app.open({ keywords: [rule("she", 1), rule("shell", 2), rule("|4g|", 3), rule("<b>", 4)].join("\n") });
  await app.press("Widen the editor");
  expect((await page.locator(".keyword-input").boundingBox()).width).toBeGreaterThan(600);
  await expect(page.locator(".row .margin")).toHaveText([/^The fast pattern “she” .*\+3$/, "“shell”+2", /hex digit!$/, /“<b>” .*\(short-fast-pattern\)\+3$/], { useInnerText: false });
  await expect(row(page, 2).locator(".words")).toBeVisible();
  await expect(row(page, 4).locator(".sought")).toHaveText('"<b>"');
});

test("a large text scrolls as one, and is edited where the caret is", async ({ app, page }) => {
  const lines = Array.from({ length: 3000 }, (_, index) => rule(`wörd${index}`, index + 1));
  await app.open();
  await app.pick("keywords-file", { "large.rules": lines.join("\n") });
  await page.locator(".editor.numbered").evaluate((editor) => (editor.scrollTop = editor.scrollHeight / 2));
  const { x, y, height } = await row(page, 1503).locator(".source").boundingBox();
  await page.mouse.click(x + 20, y + height / 2);
  for (let presses = 0; presses < 60; presses += 1) await page.keyboard.press("ArrowDown", { delay: 20 });
  await page.keyboard.press("Home");
  await page.keyboard.type("# ");
  await expect(row(page, 1563).locator(".comment")).toBeVisible();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("\n#end");
  await expect(row(page, 3001).locator(".number")).toBeInViewport();
  await app.ready();
  expect(await savedRules(app)).toBe([...lines.with(1562, `# ${lines[1562]}`), "#end"].join("\n"));
});

test("typing lands nowhere once the caret is scrolled far out of sight", async ({ app, page }) => {
  const text = Array.from({ length: 3000 }, (_, index) => rule(`word${index}`, index + 1)).join("\r\n");
  await app.open();
  await app.pick("keywords-file", { "large.rules": text });
  await app.id("keywords").press("Control+Home");
  // The jump scrolls in the next frame, which would undo a scroll that came before it.
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await page.locator(".editor.numbered").evaluate((editor) => (editor.scrollTop = editor.scrollHeight));
  await expect(row(page, 3000)).toBeVisible();
  await page.keyboard.type("x");
  expect(await savedRules(app)).toBe(text);
});
