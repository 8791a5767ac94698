// Homework from the lecturer's link to the gradebook.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { App, cli, expect, test } from "./support/page.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const LINK = `./#${fixture("homework-1.txt").trim().split("#")[1]}`;

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

async function begin(app, link, id) {
  await app.page.goto("about:blank");
  await app.page.goto(link);
  await app.id("student").fill(id);
  await app.click("begin");
  await expect(app.id("homework")).toBeVisible();
}

test("a lecturer's link gives each student a variant, whose file is marked by the key", async ({ app, page }) => {
  await app.open({ tab: "learn" });
  await app.press("Set homework");
  await page.getByLabel("Title").fill("<b>Week 5</b>");
  for (const kind of ["Set the failure links", "Give the outputs"]) await page.getByLabel(kind).uncheck();
  await page.getByLabel("Seed").fill("7");
  await page.getByLabel("Ids for worksheets").fill("s001\ns002");
  await expect(app.id("variant")).toHaveCount(1);
  const sheet = await app.download(() => app.press("Worksheet"));
  const key = await app.download(() => app.press("Key"));
  expect([sheet.name, key.name, sheet.bytes.includes("<b>")]).toEqual(["homework-7.html", "homework-7-key.html", false]);
  const answers = String(key.bytes).split("<article>").slice(1).map((part) => [...part.matchAll(/<b>(\d+)<\/b>/g)].map((found) => found[1]));
  expect(answers[0]).not.toEqual(answers[1]);
  await app.press("Copy the students' link");
  await expect(app.id("notice")).toContainText("copied");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).not.toContain("s001");

  const files = {};
  for (const id of ["S001", "s002"]) {
    await begin(app, link, id);
    await expect(app.id("homework")).toContainText("<b>Week 5</b>");
    // The second student copies from the first.
    for (const [index, value] of answers[0].entries()) await app.id("blank").nth(index).getByRole("textbox").fill(value);
    await expect(app.id("verdict")).toHaveCount(0);
    const file = await app.download(() => app.click("hand-in"));
    files[file.name] = file.bytes;
  }
  await app.click("learn-home");
  await app.press("Mark hand-ins");
  await app.pick("hand-in-files", files);
  const rows = String((await app.download(() => app.press("Save the marks as CSV"))).bytes).split("\r\n");
  const shared = answers[0].filter((value, index) => value === answers[1][index]).length;
  expect([rows[1].split(",", 3), rows[2].split(",", 3)]).toEqual([["S001", "9", "9"], ["s002", String(shared), "9"]]);
  await expect(app.id("table-mistakes")).toContainText("border");

  await app.click("learn-home");
  await app.press("Set homework");
  await expect(page.getByLabel("Seed")).toHaveValue("7");
});

test("answers outlast a reload, Back and a closed tab, and are each student's own", async ({ app, page, context }) => {
  await begin(app, LINK, "s001");
  await app.id("blank").first().locator("select").selectOption("0");
  await app.click("homework-next");
  await app.id("stage").getByRole("button", { name: /^State 2 / }).click();
  await app.click("homework-next");
  const ticks = app.id("blank").first().getByRole("checkbox");
  await ticks.first().check();
  await ticks.last().check();
  await expect(ticks.first()).not.toBeChecked();
  await app.reload();
  await expect(app.id("answered")).toHaveText("s001: 3 of 9 answered");
  await expect(app.id("play")).toHaveCount(0);
  await page.goBack();
  await app.id("student").fill("s002");
  await app.click("begin");
  await expect(app.id("answered")).toHaveText("s002: 0 of 9 answered");

  const later = new App(await context.newPage());
  await begin(later, LINK, " S001");
  await expect(later.id("answered")).toHaveText("s001: 3 of 9 answered");
  await later.download(() => later.click("hand-in"));
  await expect(later.id("notice")).toContainText("6 blanks still empty");
});

test("a folder that is dropped on any tab is marked as the command line marks it", async ({ app, page }, { outputDir }) => {
  const folder = `${outputDir}/class`;
  const handIn = fixture("hand-in-1.json");
  const files = { "a.json": handIn, "a (1).json": handIn, "cut.json": handIn.slice(0, 200), "notes.txt": "late", "other.json": handIn.replace('"42"', '"43"') };
  for (let number = 2; number <= 30; number += 1) files[`${number}.json`] = handIn.replace("s001", `s${number}`);
  mkdirSync(folder, { recursive: true });
  for (const [name, contents] of Object.entries(files)) writeFileSync(`${folder}/${name}`, contents);

  await app.open();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) await session.send("Input.dispatchDragEvent", { type, x: 600, y: 300, data });
  await expect(app.id("totals")).toContainText("30 students marked");
  await expect(app.id("table-set-aside").locator("tbody tr")).toHaveText([/repeats class\/a.json/, /cut short/, /not a hand-in/, /differs in its seed/]);
  const rows = String((await app.download(() => app.press("Save the marks as CSV"))).bytes).trim().split("\r\n").slice(1);
  expect(rows.map((row) => row.split(",", 2))).toEqual(cli("mark", folder).marks.map((one) => [one.student, String(one.points)]));

  await page.getByLabel("The students' link").fill(LINK.replace("seed=42", "seed=43"));
  await expect(app.id("totals")).toContainText("33 files not marked");
});

test("faulty choices and a link that was cut short say what is wrong", async ({ app, page }) => {
  await app.open({ tab: "learn", "learn.open": "setting" });
  await page.getByLabel("Keywords", { exact: true }).fill("he she c++");
  await expect(page.getByRole("alert")).toContainText("“c++” cannot be");
  await expect(page.getByRole("button", { name: "Copy the students' link" })).toBeDisabled();
  await page.getByLabel("Keywords", { exact: true }).fill("abab, ba");
  await expect(app.id("variant").first()).toContainText("the same answers");
  await page.goto(LINK.slice(0, -30));
  await expect(page.getByRole("alert")).toContainText("cut short");
});
