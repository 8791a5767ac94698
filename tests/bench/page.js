// Measures the built page in Chromium. `docs/speed.md` has the method and the figures.

import { chromium } from "@playwright/test";
import { existsSync, readFileSync } from "node:fs";
import { chromiumOptions } from "../support/browser.js";
import { serve } from "../support/serve.js";
import { generatedRules } from "./rules.js";

const TYPING_PAUSE_MS = 70;
/** A key is held as a finger holds it. This script is silent meanwhile, and so does not compete for the cores. */
const KEY_HELD_MS = 80;
/** A new browser is busy with itself for so long. */
const BROWSER_START_MS = 3000;
const KEYWORDS = "he she his hers there the then them these those other another either neither mother father brother rather gather leather".replaceAll(" ", "%0A");
const { server, address } = await serve(0);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const mebibytes = (bytes) => Math.round(bytes / 2 ** 20);

/** Runs `measure` on a page in a browser of its own, so that memory starts from nothing. */
async function onPage(fragment, measure) {
  const browser = await chromium.launch(chromiumOptions);
  const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1280, height: 720 } });
  await page.goto(`${address}#${fragment}`);
  await page.waitForSelector("[data-state=ready]", { state: "attached" });
  await page.evaluate(() => {
    const status = document.querySelector("[data-testid=status]");
    /** Milliseconds from the next edit until the frame after the page has settled. */
    window.timeEdit = () => new Promise((resolve) => {
      let start;
      for (const kind of ["keydown", "paste"]) addEventListener(kind, (event) => (start ??= event.timeStamp), { capture: true, once: true });
      const watcher = new MutationObserver(() => {
        if (start === undefined || (status.dataset.state === "busy" && !status.textContent.startsWith("Saving"))) return;
        watcher.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      });
      watcher.observe(status, { attributes: true, characterData: true, childList: true, subtree: true });
    });
  });
  try {
    return await measure(page, browser);
  } finally {
    await browser.close();
  }
}

/** Types and deletes a letter after the caret has been moved by `keys`. */
async function keystrokes(design, keys) {
  return onPage(`design=${design}&keywords=${KEYWORDS}&text=another%20brother&step=5`, async (page) => {
    for (const key of keys) await page.getByTestId("keywords").press(key);
    await page.waitForTimeout(BROWSER_START_MS);
    const times = [];
    for (let turn = 0; turn < 31; turn += 1) {
      await page.waitForTimeout(TYPING_PAUSE_MS);
      await page.evaluate(() => void (window.timed = window.timeEdit()));
      await page.keyboard.press(turn % 2 ? "Backspace" : "s", { delay: KEY_HELD_MS });
      times.push(await page.evaluate(() => window.timed));
    }
    return { median_ms: Math.round(median(times)), worst_ms: Math.round(Math.max(...times)) };
  });
}

/** The frames a second while it plays so many steps a second. */
function playing(design, speed) {
  return onPage(`design=${design}&keywords=${KEYWORDS}&text=${"another%20brother%20".repeat(40)}`, async (page) => {
    await page.waitForTimeout(BROWSER_START_MS);
    await page.getByLabel("Speed").selectOption(speed);
    await page.getByTestId("play").click();
    const times = await page.evaluate(async () => {
      const times = [];
      while (times.length <= 180) times.push(await new Promise(requestAnimationFrame));
      return times;
    });
    const gaps = times.slice(1).map((time, index) => time - times[index]);
    return { frames_a_second: Math.round((1000 * gaps.length) / (times.at(-1) - times[0])), worst_gap_ms: Math.round(Math.max(...gaps)) };
  });
}

/** The most memory that the page's process has held; none where the system does not tell. */
async function peakResident(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const files = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => `/proc/${id}/status`).filter(existsSync);
  return files.length > 0 ? Math.max(...files.map((file) => Math.round(readFileSync(file, "utf8").match(/VmHWM:\s*(\d+)/)[1] / 1024))) : null;
}

const pasteOnce = (keywords, text) => onPage(`text=${text}`, async (page, browser) => {
  // As an argument, 20 MB of text would take the page's process 250 MiB before the paste.
  await page.route("**/pasted.txt", (route) => route.fulfill({ body: keywords }));
  await page.evaluate(async () => {
    window.clipboardData = new DataTransfer();
    window.clipboardData.setData("text/plain", await (await fetch("pasted.txt")).text());
  });
  await page.getByTestId("keywords").selectText();
  const { ms, longest } = await page.evaluate(async () => {
    await new Promise((resolve) => setTimeout(resolve, 300));
    let longest = 0;
    new PerformanceObserver((list) => list.getEntries().forEach((task) => (longest = Math.max(longest, task.duration)))).observe({ type: "longtask" });
    const timed = window.timeEdit();
    setTimeout(() => document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData: window.clipboardData, cancelable: true })));
    const ms = await timed;
    await new Promise((resolve) => setTimeout(resolve, 1000));
    return { ms, longest };
  });
  const worker = await page.workers()[0].evaluate("wasm_bindgen.initSync().memory.buffer.byteLength");
  const unbuilt = await page.locator(".memory .hotspot").evaluateAll((bars) => bars.map((bar) => bar.dataset.tip).filter((tip) => !/: [\d,]+ bits?/.test(tip)));
  const read = await page.getByTestId("keywords-summary").textContent();
  return { read, ms: Math.round(ms), longest_task_ms: longest, worker_mib: mebibytes(worker), process_mib: await peakResident(browser), unbuilt };
});

/** The run of three that took the middle time. */
async function paste(keywords, text = "ushers") {
  const runs = [await pasteOnce(keywords, text), await pasteOnce(keywords, text), await pasteOnce(keywords, text)];
  return runs.toSorted((a, b) => a.ms - b.ms)[1];
}

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const report = (name, figures) => console.log(name.padEnd(34), JSON.stringify(figures));

const designs = ["classic", "bit-split", "split-ac", "p-ac", "bidirectional"];
for (const design of designs) report(`keystroke, ${design}`, await keystrokes(design, ["Control+End"]));
// A letter in the first keyword renumbers nearly every state.
for (const design of designs) report(`first line, ${design}`, await keystrokes(design, ["Control+Home", "End"]));
for (const design of designs) report(`playing, ${design}`, await playing(design, "60"));
for (const design of designs) report(`playing with motion, ${design}`, await playing(design, "1.25"));
if (process.env.ACSCOPE_CORPUS) {
  report("community rules", await paste(readFileSync(`${process.env.ACSCOPE_CORPUS}/snort3-community/snort3-community.rules`, "utf8")));
} else {
  console.log("community rules: skipped, since ACSCOPE_CORPUS is not set");
}
const [small, large] = [await paste(generatedRules(5000)), await paste(generatedRules(50_000))];
report("5,000 rules", small);
report("50,000 rules", large);
report("ten times the rules", { time_ratio: +(large.ms / small.ms).toFixed(1), memory_ratio: +(large.worker_mib / small.worker_mib).toFixed(1) });
report("one keyword of 64 KiB", await pasteOnce("abcdefg".repeat(9400).slice(0, 65_536), "abcdefga"));
report("a to 2,000 a, on 4,000 a", await pasteOnce(lines(2000, (index) => "a".repeat(index + 1)), "a".repeat(4000)));
report("200,000 with a shared prefix", await pasteOnce(lines(200_000, (index) => `shared-prefix-${index}`), "shared-prefix-12345"));
server.close();
