// The main job: type, watch, step, and come back by a link.

import { readFileSync } from "node:fs";
import { DESIGNS, cli, community, expect, test } from "./support/page.js";

test("the first screen teaches with no click and no scrolling", async ({ app, page }) => {
  await app.open();
  await expect(app.id("keywords")).toHaveValue("he\nshe\nhis\nhers");
  await expect(app.id("memory-total")).toHaveAttribute("data-paper-bits", "10240");
  await expect(app.id("stage").locator("text", { hasText: /^9$/ })).toBeVisible();
  await expect(app.id("play")).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight])).toEqual([1280, 720]);
});

for (const design of DESIGNS) {
  test(`${design}: type, step, go back, play to the end, reload`, async ({ app, page }) => {
    await app.open();
    await app.click(`design-${design}`);
    const bits = await app.number("memory-total", "bits");
    await app.fill("keywords", "ab\nbab\nabcab\nzebra");
    await app.id("keywords").pressSequentially("\nc");
    await app.fill("text", "abcabab");
    expect(await app.number("memory-total", "bits")).not.toBe(bits);

    await app.click("step");
    const [sentence, picture] = [await app.id("narration").textContent(), await app.id("stage").textContent()];
    await app.click("step");
    await expect(app.id("narration")).not.toHaveText(sentence);
    await app.click("back");
    await expect(app.id("narration")).toHaveText(sentence);
    expect(await app.id("stage").textContent()).toBe(picture);

    await page.getByLabel("Speed").selectOption("20");
    await app.id("play").click();
    await expect(app.id("step-count")).toHaveAttribute("data-step", await app.id("step-count").getAttribute("data-steps"));
    await expect(app.id("play")).toHaveText("Play");
    expect(await app.matches()).toBe(6);

    await app.click("back");
    const before = await app.id("narration").textContent();
    await app.reload();
    await expect(app.id("narration")).toHaveText(before);
    await expect(app.id(`design-${design}`)).toHaveAttribute("aria-current", "page");
    await app.click("start");
    expect(await app.matches()).toBe(0);
  });

  test(`${design}: every step of the Build phase has a sentence and a lit line`, async ({ app, page }) => {
    await app.open({ design, keywords: "he\nshe\nshelter" });
    await app.click("phase-build");
    const [steps, sentences] = [await app.number("step-count", "steps"), new Set()];
    for (let step = 1; step <= steps; step += 1) {
      await page.keyboard.press("ArrowRight");
      await app.ready();
      sentences.add(await app.id("narration").textContent());
      await expect(app.id("code").locator("[aria-current]").first()).toBeVisible();
    }
    expect(await app.step()).toBe(steps);
    expect(sentences.size).toBeGreaterThan(Math.max(3, steps * 0.8));
  });

  test(`${design}: breaking it is labelled, marks the wrong result and is mended on your own input`, async ({ app, page }) => {
    await app.open({ design });
    await app.fill("keywords", "mine");
    await app.click("break-it", "end");
    await expect(app.id("broken")).toContainText("Broken on purpose");
    await expect(page.locator(".matches .wrong").first()).toContainText(/missed|false match/);
    await app.press("Mend it");
    await expect(page.locator(".matches .wrong")).toHaveCount(0);
    await expect(app.id("keywords")).toHaveValue("mine");
  });
}

test("the community rules, pasted, give the command line's ledgers, and every view steps", async ({ app }) => {
  const cost = cli("cost", community());
  await app.open();
  await app.fill("keywords", readFileSync(community(), "utf8"));
  await expect(app.id("keywords-summary")).toContainText("Snort 3 rules: 4,759 keywords from 4,004 rules");
  await app.click("sample");
  const totals = new Set();
  for (const design of DESIGNS) {
    await app.click(`design-${design}`, "start", "step", "step");
    expect(await app.number("memory-total", "bits")).toBe(cost.designs[design].total_bits);
    expect(await app.id("stage").locator("rect").count()).toBeGreaterThan(10);
    await app.click("end");
    totals.add(await app.matches());
  }
  expect(totals.size).toBe(1);
  expect([...totals][0]).toBeGreaterThan(0);
});

test("the paper's link opens at its step, and a tab keeps the place in the text", async ({ app }) => {
  await app.open({ design: "p-ac", keywords: "apple\npast", text: "appastxyz", k: 5, step: 6, unknown: 1 });
  expect([await app.step(), await app.matches()]).toEqual([6, 0]);
  await app.click("step");
  await expect(app.id("narration")).toContainText("past");
  await app.click("design-bit-split");
  expect([await app.step(), await app.matches()]).toEqual([7, 1]);
});

test("keys move the transport outside the inputs, and none is lost in a rush", async ({ app, page }) => {
  await app.open({ text: "ushers ushers" });
  for (const [keys, step] of [[Array(5).fill("ArrowRight"), 5], [["Home", "Shift+ArrowRight", "PageDown"], 5], [["Home"], 0]]) {
    for (const key of keys) await page.keyboard.press(key);
    await app.ready();
    expect(await app.step()).toBe(step);
  }
  await app.id("text").press("End");
  expect(await app.step()).toBe(0);
  await app.id("scrubber").fill("7");
  await app.ready();
  expect(await app.matches()).toBe(3);
});

test("a bad line gets its number and cause, and the others load", async ({ app, page }) => {
  await app.open();
  const rule = (content) => `alert tcp any any -> any any (content:"${content}"; sid:1;)`;
  await app.fill("keywords", [rule("she"), rule("|4g|"), rule("<script>")].join("\n"));
  await expect(app.id("diagnostic")).toContainText(/Line 2: .*hex/);
  await expect(app.id("keywords-summary")).toContainText("2 keywords");
  await app.press("Line 2");
  expect(await page.evaluate(() => document.activeElement.value.slice(document.activeElement.selectionStart, document.activeElement.selectionEnd))).toBe(rule("|4g|"));
});

test("a setting out of range says so, and mending it brings the picture back", async ({ app, page }) => {
  await app.open({ design: "p-ac", k: 99 }, "error");
  await expect(app.id("stage")).toContainText("from 1 to 16");
  await page.locator("input[name=k]").fill("3");
  await app.ready();
});

test("pointing at a match lights its keyword on the stage", async ({ app, page }) => {
  await app.open({ step: "end" });
  const onStage = app.id("stage").locator("rect[data-about~=k1]").first();
  await expect(onStage).toHaveCSS("filter", "none");
  await page.locator(".matches tr[data-about=k1]").hover();
  await expect(onStage).not.toHaveCSS("filter", "none");
});

test("dragging the threshold moves bytes between RAM and CAM", async ({ app, page }) => {
  await app.open({ design: "split-ac", keywords: "bat\nbatch\ncat" });
  expect(await app.number("memory-total", "paper-bits")).toBe(1280);
  const handle = await app.id("stage").locator(".handle").first().boundingBox();
  await page.mouse.move(handle.x + handle.width / 2, handle.y + handle.height / 2);
  await page.mouse.down();
  await page.mouse.move(handle.x + handle.width / 2, 700, { steps: 4 });
  await page.mouse.up();
  await app.ready();
  await expect(app.id("memory-total")).not.toContainText("CAM");
  expect(page.url()).toContain("threshold=0.00");
});

test("two designs share one tape and one transport", async ({ app }) => {
  await app.open({ design: "classic", beside: "p-ac" });
  await app.click("step", "step");
  await expect(app.id("stage").locator("figcaption")).toHaveText([/Classic step 2/, /P-AC step 2/]);
  await expect(app.id("narration").locator("p")).toHaveCount(2);
  await expect(app.id("tape")).toHaveCount(1);
});

test("every layout scans and has its own ledger and tables", async ({ app, page }) => {
  await app.open({ step: "end" });
  await app.press("Tables");
  const ids = await page.getByLabel("Layout", { exact: true }).locator("option").evaluateAll((all) => all.map((one) => one.value));
  const totals = new Set();
  for (const id of ids) {
    await page.getByLabel("Layout", { exact: true }).selectOption(id);
    await app.ready();
    expect(await app.matches()).toBe(3);
    await expect(app.id("drawer").locator("tbody tr").first()).toBeVisible();
    totals.add(await app.number("memory-total", "bits"));
  }
  expect([ids.length, totals.size]).toEqual([8, 8]);
});

test("every example opens and finds a match", async ({ app, page }) => {
  await app.open();
  const examples = page.locator(".menu", { hasText: "Examples" });
  for (let index = 0; index < (await examples.locator("button").count()); index += 1) {
    await examples.locator("summary").click();
    await examples.locator("button").nth(index).click();
    await app.click("end");
    expect(await app.matches(), page.url()).toBeGreaterThan(0);
  }
});
