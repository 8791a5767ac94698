// Files, captures and large input; and that nothing is lost.

import { readFileSync, readdirSync, truncateSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { cli, community, corpus, expect, test } from "./support/page.js";

const rule = (content, sid) => `alert tcp any any -> any 80 (msg:"About ${content}"; content:"${content}"; sid:${sid};)\n`;
const manyRules = (count) => Array.from({ length: count }, (_, index) => rule(`word-${index * 7919}`, index + 1)).join("");

test("several files load at once, can be searched and switched off, and outlast a reload", async ({ app, page }) => {
  await app.open();
  await app.pick("keywords-file", { "web.rules": rule("she", 11), "ftp.rules.gz": gzipSync(rule("hers", 22) + rule("us", 23)) });
  await expect(app.id("keywords-summary")).toContainText("3 keywords from 3 rules");
  await page.locator(".keyword-input").getByRole("button", { name: "List" }).click();
  await app.fill("keyword-search", "22");
  await expect(app.id("drawer").locator("tbody")).toContainText(/hers.*68 65 72 73.*ftp.rules, line 1: sid 22 “About hers”/);
  await expect(app.id("drawer").locator("tr[data-about]")).toHaveCount(1);
  await app.press("Options");
  await page.getByLabel("ftp.rules", { exact: true }).uncheck();
  await app.ready();
  await app.reload();
  await expect(app.id("keywords-summary")).toContainText("1 keyword from 1 rule");
});

test("a dropped file is read", async ({ app, page }) => {
  await app.open();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["one\ntwo\n"], "list.txt"));
    return transfer;
  });
  await app.id("stage").dispatchEvent("drop", { dataTransfer });
  await expect(app.id("keywords")).toHaveValue("one\ntwo\n");
});

test("a folder of real rules and a real capture give the command line's matches", async ({ app, page }) => {
  const [folder, capture] = [corpus("snort-2005"), corpus("captures/ftp-ethernet.pcapng")];
  const { matches } = cli("scan", folder, "--text", capture);
  await app.open();
  await app.id("keywords-file").setInputFiles(readdirSync(folder).filter((name) => name.endsWith(".rules")).map((name) => `${folder}/${name}`));
  await expect(app.id("keywords-summary")).toContainText("2,430 keywords from 3,107 rules");
  await app.id("text-file").setInputFiles(capture);
  await expect(page.locator(".matches")).toContainText(`${matches.length} matches in the capture`);
  const packet = matches.at(-1)[3];
  await page.locator(".matches tr.leads").filter({ has: page.getByRole("button", { name: new RegExp(`^${packet} `) }) }).click();
  await expect(app.id("play")).toHaveText("Pause");
  await app.click("end");
  expect(await app.matches()).toBe(matches.filter((match) => match[3] === packet).length);
});

test("a large paste is edited through a window, and is back after a reload or a fresh visit", async ({ app, page }) => {
  await app.open();
  await app.fill("keywords", `${manyRules(9000)}alert tcp (\n`);
  expect((await app.id("keywords").inputValue()).length).toBeLessThan(20_000);
  await app.press("Line 9001");
  await page.keyboard.type(rule("ushers", 0).trim());
  await app.ready();
  await expect(app.id("keywords-summary")).toContainText("9,001 keywords");
  await app.reload();
  await expect(app.id("keywords-summary")).toContainText("9,001 keywords");
  await app.open();
  await expect(app.id("keywords-summary")).toContainText("9,001 keywords");
  await app.fill("keywords", "he");
  await expect(app.id("keywords-summary")).toContainText("1 keyword");
  await app.press("Undo");
  await expect(app.id("keywords-summary")).toContainText("9,001 keywords");
});

test("a paste that crosses into Wasm in pieces keeps the character on a seam", async ({ app }) => {
  await app.open();
  await app.fill("keywords", "a😀b");
  await app.fill("text", `${"a".repeat(2 ** 21 - 1)}😀b`);
  await expect(app.page.locator(".text-input .pager")).toBeVisible();
  await app.ready();
  await app.click("end");
  expect(await app.matches()).toBe(1);
});

test("typed work outlasts an example, a link, and a link opened in a new visit", async ({ app, page }) => {
  await app.open();
  await app.fill("keywords", "my own");
  await app.choose("Examples", "A small Snort-style rule set");
  await app.press("Undo");
  await expect(app.id("keywords")).toHaveValue("my own");
  await page.evaluate(() => (location.hash = "keywords=theirs"));
  await expect(app.id("keywords")).toHaveValue("theirs");
  await app.open({ keywords: "another" });
  await app.press("Bring back the earlier input");
  await expect(app.id("keywords")).toHaveValue("my own");
});

test("Next match and a click on a match jump anywhere in 100 MB", async ({ app, page }, info) => {
  const text = Buffer.alloc(100e6, "the quick brown fox ");
  [60e6, 99_999_990].forEach((offset) => text.write("needle", offset));
  writeFileSync(info.outputPath("large.txt"), text);
  await app.open({ keywords: "needle", form: "table" });
  await app.id("text-file").setInputFiles(info.outputPath("large.txt"));
  await app.id("cancel").click();
  await expect(app.id("stage")).toContainText("Stopped");
  await app.click("resume", "next-match");
  expect(await app.step()).toBe(60_000_006);
  await page.locator(".matches tr.leads").last().click();
  await expect(app.id("narration")).toContainText("99999990..99999996");
});

test("matches are counted by keyword, the noisiest first", async ({ app, page }) => {
  await app.open({ keywords: "b\na", text: `b${"a".repeat(1500)}` });
  await app.press("By keyword");
  await expect(page.locator(".matches tbody tr")).toHaveText(["a1,500", "b1"]);
});

test("input past a limit is refused by name, and the page goes on", async ({ app }, info) => {
  await app.open();
  await app.pick("keywords-file", { "bomb.rules.gz": Buffer.concat(Array(4096).fill(gzipSync(Buffer.alloc(1 << 20, "a")))) }, "error");
  await expect(app.id("stage")).toContainText("limit of 64.0 MiB");
  await app.press("Bring back the earlier input");
  writeFileSync(info.outputPath("huge.bin"), "");
  truncateSync(info.outputPath("huge.bin"), 257 << 20);
  await app.id("text-file").setInputFiles(info.outputPath("huge.bin"));
  await expect(app.id("stage")).toContainText("limit of 256 MiB");
  await app.fill("text", "she");
});

test("where storage is blocked the page says so and goes on", async ({ app, page }) => {
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("blocked", "SecurityError");
    };
  });
  await app.open();
  await app.fill("keywords", "us");
  await expect(app.id("notice")).toContainText("not being saved");
  await app.click("end");
  expect(await app.matches()).toBe(1);
});

test("a worker that dies is restarted, with the input kept", async ({ app, page }) => {
  await app.open();
  await app.fill("keywords", "us\nsh");
  await page.workers()[0].evaluate(() => void setTimeout(() => {
    throw new WebAssembly.RuntimeError("unreachable");
  }));
  await expect(app.id("notice")).toContainText("ran out of memory");
  await app.click("end");
  expect(await app.matches()).toBe(2);
});

test("a workspace file holds input that is too large for a link", async ({ app }) => {
  await app.open({ design: "p-ac", k: 3 });
  await app.pick("keywords-file", { "community.rules": readFileSync(community()) });
  await app.pick("text-file", { "bytes.bin": Buffer.from([0, 255, 10, 71, 69, 84]) });
  await app.click("end");
  const before = [await app.matches(), await app.number("memory-total", "bits")];
  const file = await app.download(() => app.choose("Share", "Save a workspace file"));
  await app.open({ keywords: "other" });
  await app.pick("workspace-file", { [file.name]: file.bytes });
  expect([await app.matches(), await app.number("memory-total", "bits")]).toEqual(before);
});

test("a table is read by its column in one click, and the choice goes with it", async ({ app, page }) => {
  await app.open({ text: "ushers" });
  await app.pick("keywords-file", { "words.csv": "id;word\r\n1;she\r\n2;hers\r\n3;his\r\n" });
  await expect(app.id("diagnostic")).toContainText("looks like a table");
  await page.getByRole("button", { name: /Read the column .word/ }).click();
  await expect(app.id("match-count")).toHaveAttribute("data-total", "2");
  await app.reload();
  await expect(app.id("match-count")).toHaveAttribute("data-total", "2");
  await app.fill("keywords", "ushers");
  await expect(app.id("rule-choices")).toHaveCount(0);
});

test("in the Unicode alphabet a character is one edge, and whole words are told apart", async ({ app, page }) => {
  await app.open({ keywords: "кот\n苹果", text: "скот, кот и 苹果", step: "end" });
  await page.getByLabel("Alphabet").selectOption("unicode");
  await page.getByLabel("Words", { exact: true }).selectOption("whole");
  await expect(app.id("match-count")).toHaveAttribute("data-total", "2");
  await expect(page.locator(".matches")).toContainText("12..14");
  await expect(app.id("stage").locator("text", { hasText: /^果$/ }).first()).toBeVisible();
});
