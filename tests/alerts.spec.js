// From match to alert: the funnel, one rule's steps, better fast patterns, and the price of a cap.

import { writeFileSync } from "node:fs";
import { graveFaults } from "./support/axe.js";
import { cli, corpus, expect, test } from "./support/page.js";

const rule = (options) => `alert tcp any any -> any any (msg:"<i>Admin</i>"; ${options} sid:1;)`;
const rows = (app, table) => app.id(`table-${table}`).locator("tbody tr");
const verdict = (app) => app.id("rule-verdict").getAttribute("data-verdict");

async function example(app) {
  await app.open();
  await app.click("tab-alerts", "rules-example");
}

test("an explanation follows the rule and the payload as they are typed, and a link holds it", async ({ app, page }) => {
  await app.open({ tab: "alerts", "alerts.part": "explain", keywords: rule('content:"admin"; depth:8;'), text: "login as user admin", step: "end" });
  await expect(app.id("narration")).toHaveText("“admin” is at 14, but depth 8 ends the search at 8.");
  expect(await verdict(app)).toBe("silent");
  await app.fill("text", "admin");
  expect(await verdict(app)).toBe("fires");
  await app.fill("keywords", rule('content:"admin"; geoip:src,IS;'));
  expect(await verdict(app)).toBe("undecided");
  await app.fill("keywords", rule('content:"id="; content:"root"; within:4;'));
  await app.fill("text", "uid=guest&id=root");
  await app.click("start", "step", "step", "step", "step");
  await expect(app.id("narration")).toContainText("finds the next “id=” at 10");
  const link = page.url();
  await page.goto("about:blank");
  await page.goto(link);
  await expect(app.id("narration")).toContainText("finds the next “id=” at 10");
  await expect(page.locator("i")).toHaveCount(0);
  expect(await graveFaults(page)).toEqual([]);
});

test("the example leads from the funnel to a reason, and on to an edit of that packet", async ({ app, page }) => {
  await example(app);
  await expect(rows(app, "alerts")).toHaveText([/1:4/, /1:1/, /1:2/]);
  expect(await graveFaults(page)).toEqual([]);
  await rows(app, "wasted").filter({ hasText: "1:3" }).getByRole("button", { name: "Why not?" }).click();
  await expect(app.id("narration")).toContainText("21");
  await app.fill("alerts.packet", "999");
  await expect(page.getByRole("alert")).toContainText("999");
  await app.fill("alerts.rule", "2");
  await app.fill("alerts.packet", "");
  await app.press("Edit this rule and payload");
  await expect(app.id("text")).toHaveValue(/^login as user admin/);
  expect(await verdict(app)).toBe("fires");
});

test("suggestions on the saved example are the command line's", async ({ app }, testInfo) => {
  await example(app);
  const [rules, capture] = ["shop.rules", "shop.pcap"].map((name) => testInfo.outputPath(name));
  writeFileSync(rules, await app.id("keywords").inputValue());
  writeFileSync(capture, (await app.download(() => app.press("Save it"))).bytes);
  await app.press("Wasted wake-ups");
  const { suggestions } = cli("alerts", rules, "--text", capture, "--suggest");
  expect(suggestions.length).toBeGreaterThan(1);
  await expect(rows(app, "rewritten")).toContainText(suggestions.map((one) => one.rewritten));
});

test("the ET rules raise Suricata's alert, also after a cancel", async ({ app, page }) => {
  await app.open({ tab: "alerts" });
  await app.id("text-file").setInputFiles(corpus("traffic/http-apt.pcap"));
  await app.ready();
  await app.id("rules-file").setInputFiles(corpus("et-open/et-open.tar.gz"));
  await expect(app.id("keywords-summary")).toContainText("24,827 rules", { timeout: 60_000 });
  await app.id("cancel").click();
  await page.getByRole("button", { name: "Go on" }).click();
  await expect(rows(app, "alerts")).toHaveText([/1:2013504/], { timeout: 90_000 });
});

test("with a capture open, the sweep of caps has their wake-ups too", async ({ app }) => {
  await example(app);
  const capture = await app.download(() => app.press("Save it"));
  await app.pick("text-file", { [capture.name]: capture.bytes });
  await app.click("tab-compare");
  await app.press("Sweeps");
  await app.press("Length cap");
  const wakeUps = await rows(app, "price").locator("td:nth-child(4)").evaluateAll((cells) => cells.map((cell) => Number(cell.dataset.value)));
  expect(wakeUps).toEqual(wakeUps.toSorted((one, other) => other - one));
  expect(wakeUps[0]).toBeGreaterThan(wakeUps.at(-1));
});
