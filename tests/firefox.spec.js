// The main job in the system's own Firefox, through WebDriver BiDi.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { onPath } from "./support/browser.js";
import { DESIGNS, cli, community, expect, test } from "./support/page.js";
import { DIST } from "./support/serve.js";

async function inFirefox(address, job) {
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: onPath("firefox-esr", "firefox"), timeout: 100_000 });
  try {
    const [page, faults] = [await browser.newPage(), []];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(String(error)));
    await page.setViewport({ width: 1280, height: 720 });
    const id = (name) => `[data-testid=${name}]`;
    const ready = () => page.waitForSelector(`${id("status")}[data-state=ready]`, { timeout: 100_000 });
    const click = async (...names) => {
      for (const name of names) await page.click(id(name)).then(ready);
    };
    const data = (name, key) => page.$eval(id(name), (element, key) => Number(element.dataset[key]), key);
    await page.goto(address).then(ready);
    await job({ page, id, ready, click, data });
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
}

test.describe.configure({ timeout: 300_000 });

test("Firefox: type, step, go back, play and reload in every view, then load real rules", async ({ baseURL }) => {
  await inFirefox(baseURL, async ({ page, id, ready, click, data }) => {
    await page.$eval(id("text"), (text) => text.select());
    await page.type(id("text"), "his ushers").then(ready);
    for (const design of DESIGNS) {
      await click(`design-${design}`, "start", "step", "step", "back");
      expect(await data("step-count", "step")).toBe(1);
      await click("end", "back", "play");
      await page.reload().then(ready);
      expect([await data("match-count", "count"), (await page.$$(`${id("stage")} rect`)).length > 10]).toEqual([4, true]);
    }
    await (await page.$(id("keywords-file"))).uploadFile(community());
    await page.waitForFunction((summary) => document.querySelector(summary).textContent.includes("4,759"), { timeout: 100_000 }, id("keywords-summary")).then(ready);
    expect(await data("memory-total", "bits")).toBe(cli("cost", community()).designs[DESIGNS.at(-1)].total_bits);
  });
});

test("Firefox: the one file works from a disk", async () => {
  await inFirefox(pathToFileURL(join(DIST, "acscope.html")).href, async ({ click, data }) => {
    await click("design-bit-split", "end");
    expect(await data("match-count", "count")).toBe(3);
  });
});

test("Firefox: Space plays after a click, Back turns a page, and a large text is edited at its end", async ({ baseURL }) => {
  await inFirefox(baseURL, async ({ page, id, ready, click }) => {
    const says = (name, words) => page.waitForFunction((selector, words) => document.querySelector(selector)?.textContent.includes(words), {}, id(name), words);
    await click("size-unit");
    await page.keyboard.press(" ");
    await says("play", "Pause");
    await says("size-unit", "In bits");

    await click("tab-learn", "lesson-trie", "lesson-next");
    await page.evaluate(() => history.back());
    await page.waitForSelector(`${id("lesson")}[data-page="1"]`);

    await click("design-classic");
    await (await page.$(id("keywords-file"))).uploadFile(community());
    await says("keywords-summary", "4,004 rules").then(ready);
    await page.focus(id("keywords"));
    await page.keyboard.down("Control");
    await page.keyboard.press("End");
    await page.keyboard.up("Control");
    await page.keyboard.type('alert tcp any any -> any any (content:"ushers";)');
    await says("keywords-summary", "4,760 keywords from 4,005 rules");
  });
});
