// Lint in the editor and on its tab, and what a change costs.

import { readFileSync, writeFileSync } from "node:fs";
import { graveFaults } from "./support/axe.js";
import { cli, expect, test } from "./support/page.js";

const rule = (content, sid, more = "") => `alert tcp any any -> any 80 (msg:"<i>${sid}</i>"; content:"${content}"; ${more}sid:${sid};)\n`;
const OLD = rule("first-rule", 1) + rule("second-rule", 2);
const NEW = rule("first-rule", 1) + rule("|00|", 3) + rule("a-much-longer-one", 4) + rule("too-long", 5, "depth:3; ");
const DIFF = { tab: "review", "review.part": "diff" };
const rows = (app, table) => app.id(`table-${table}`).locator("tbody tr");

test("findings stand on their lines, follow an edit, and stay silenced after a reload", async ({ app, page }) => {
  await app.open({ tab: "review", keywords: NEW });
  await expect(rows(app, "findings")).toHaveText([/1:5.*impossible-content/, /1:3.*short-fast-pattern/]);
  await expect(page.locator(".row.warning[title*='only 1 byte']")).toHaveCount(1);
  expect(await graveFaults(page)).toEqual([]);
  await app.press("Silence");
  await app.reload();
  await expect(rows(app, "findings")).toHaveText([/1:3/]);
  await app.fill("keywords", OLD);
  await expect(app.id("answer")).toContainText("No findings.");
});

test("two files give the command line's diff, in each form, and outlast a reload", async ({ app, page }, testInfo) => {
  const [old, next] = Object.entries({ "old.rules": OLD, "new.rules": NEW }).map(([name, text]) => {
    writeFileSync(testInfo.outputPath(name), text);
    return testInfo.outputPath(name);
  });
  await app.open(DIFF);
  await app.pick("old-rules-file", { "old.rules": OLD });
  await app.pick("new-rules-file", { "new.rules": NEW });
  await app.reload();
  await expect(rows(app, "rules")).toHaveText([/1:4.*added/, /1:3.*added/, /1:5.*not loaded/, /1:2.*removed/]);
  await expect(page.locator("i")).toHaveCount(0);
  const save = async (form) => String((await app.download(() => app.choose("Save", form))).bytes);
  const { total_bytes, rules } = cli("diff", old, next);
  expect(JSON.parse(await save("JSON"))).toMatchObject({ total_bytes, rules });
  expect(JSON.parse(await save("SARIF")).runs[0].results).toHaveLength(2);
  expect(await save("Markdown")).toContain("&lt;i&gt;4&lt;/i&gt;");
});

test("today's rules are kept as the old ones, and an edit is the change", async ({ app }) => {
  await app.open({ ...DIFF, keywords: OLD });
  await app.click("keep-rules");
  await expect(app.id("answer")).toContainText("No rule differs");
  await app.fill("keywords", OLD.replace("second-rule", "second-rules"));
  await expect(rows(app, "rules")).toHaveText([/1:2.*changed.*second-rules.*was.*second-rule/]);
});

test("version 2 of a workspace file opens, with the old rules", async ({ app }) => {
  await app.open();
  await app.pick("workspace-file", { "old.acscope": readFileSync(new URL("fixtures/workspace-2.acscope", import.meta.url)) });
  await expect(app.id("old-rules")).toContainText("old.rules");
  await expect(app.id("answer")).toContainText("3 rules added and 1 rule removed");
});
