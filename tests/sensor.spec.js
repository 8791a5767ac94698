// Compare's sensor: its figures are the command line's, and each automaton opens in the explorer.

import { graveFaults } from "./support/axe.js";
import { cli, community, expect, test } from "./support/page.js";

const rule = (content, sid, port) => `alert tcp any any -> any ${port} (msg:"<i>${content}</i>"; flow:to_server; content:"${content}"; sid:${sid};)\n`;
const RULES = rule("Abc", 1, "$HTTP_PORTS") + rule("aBCd", 2, "$HTTP_PORTS") + rule("other", 3, 21);
const SENSOR = { tab: "compare", "compare.part": "sensor" };
const rows = (app, table) => app.id(`table-${table}`).locator("tbody tr");

test("the summary of the community rules is the command line's, to the letter", async ({ app, page }) => {
  await app.open(SENSOR);
  await app.id("compare-file").setInputFiles(community());
  await expect(app.id("sensor-summary")).toContainText("search engine (ac_bnfa)", { timeout: 60_000 });
  expect(await app.id("sensor-summary").textContent()).toBe(cli("sensor", community()).summary.trimEnd());
  await page.getByRole("button", { name: /^http2: / }).click();
  await page.getByRole("button", { name: /^http2 http_uri to server, header: / }).click();
  await expect(rows(app, "automaton").first()).toBeInViewport();
  expect(await graveFaults(page)).toEqual([]);
});

test("a click lists an automaton's rules and opens it, and Undo brings the rules back", async ({ app, page }) => {
  await app.open({ ...SENSOR, "compare.options": "HTTP_PORTS=80" });
  await app.fill("keywords", RULES);
  await page.getByRole("button", { name: /^tcp pkt_data to port 80: .* 5 states/ }).click();
  await expect(rows(app, "automaton")).toHaveText([/1:1.*<i>Abc<\/i>.*the only content/, /1:2/]);
  const table = (await app.id("table-layouts").locator("tbody td").nth(1).getAttribute("data-value")) * 8;
  await app.press("Open this automaton in the explorer");
  await app.click("end");
  expect(await app.matches()).toBe(3);
  // Port 21's automaton has one state and one edge more: three words.
  expect(await app.number("memory-total", "paper-bits")).toBe((table - 3 * 32) / 2);
  await app.press("Undo");
  await expect(rows(app, "automaton")).toHaveCount(2);
});

test("one more rule and a changed option show what they add, and outlast a reload", async ({ app, page }) => {
  await app.open({ ...SENSOR, keywords: RULES });
  await app.fill("compare-add", rule("others", 4, 21).trim());
  await expect(rows(app, "change").last()).toContainText(/tcp pkt_data to port 21.*\+1.*\+1/);
  await app.fill("compare-add", rule("others", 4, "$NO_PORTS").trim());
  await expect(app.id("answer")).toContainText("does not load the added rule: the variable $NO_PORTS is not defined");
  await app.fill("compare-add", "");
  await page.getByLabel("search_method").selectOption("ac_full");
  await app.ready();
  await app.reload();
  await expect(app.id("sensor-summary")).toContainText("search engine (ac_full)");
  await expect(rows(app, "change").first()).toContainText(/in all.*\+/);
});

test("a configuration file sets the sensor's options and variables", async ({ app, page }) => {
  await app.open({ ...SENSOR, keywords: RULES });
  const yaml = 'mpm-algo: ac-ks\ndetect:\n  sgh-mpm-context: full\nvars:\n  port-groups:\n    HTTP_PORTS: "8081"\n';
  await app.pick("sensor-configuration", { "suricata.yaml": yaml });
  await expect(app.id("answer")).toContainText("Suricata 8.0 loads 3 rules. With ac-ks");
  await expect(app.id("table-groups")).toContainText("TCP port 8081");
  await expect(page.getByLabel("mpm-algo")).toHaveValue("");
});

test("without rules, a small set is one click away", async ({ app }) => {
  await app.open(SENSOR);
  await app.press("Try a small rule set");
  await expect(app.id("answer")).toContainText("Suricata 8.0 loads 9 rules.");
});
