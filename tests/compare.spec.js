// The Compare tab: its answers are the command line's, and they can be acted on and saved.

import { writeFileSync } from "node:fs";
import { graveFaults } from "./support/axe.js";
import { cli, community, expect, test } from "./support/page.js";

const rule = (content, sid, more = "") => `alert tcp any any -> any 80 ( msg:"About ${content}"; content:"${content}"; ${more}sid:${sid}; )\n`;
const RULES = rule("=1+1", 1, "metadata:policy lean drop; ") + rule("<script>", 2) + rule("ab", 3) + rule("/a/long/path/to/a/file", 4);
const rows = (app, table) => app.id(`table-${table}`).locator("tbody tr");
const values = (cells) => cells.evaluateAll((all) => all.map((cell) => Number(cell.dataset.value)));

test("a new user learns whether the community rules fit in 2 Mibit, and how they would", async ({ app }) => {
  test.slow();
  await app.open();
  await app.click("tab-compare");
  await app.press("Fit a budget");
  await app.id("compare-file").setInputFiles(community());
  await expect(app.id("scope")).toContainText("4,004 rules", { timeout: 60_000 });
  await app.ready();
  await expect(app.id("verdict")).toContainText(cli("fit", community()).verdict);
  await expect(app.id("verdict")).toContainText(/Yes: 4,004 rules fit in 2 Mibit.*Succinct/);
  await app.fill("compare-ram", "512 Kibit");
  await expect(app.id("verdict")).toContainText(/No: 4,004 rules do not fit in 512 Kibit/);
  await rows(app, "remedies").first().getByRole("button").click();
  await expect(app.id("verdict")).toContainText("Yes: 4,004 rules fit in 512 Kibit", { timeout: 60_000 });
});

test("a budget is read as it is typed, outlasts a reload, and leads to the design", async ({ app, page }) => {
  await app.open({ tab: "compare", "compare.part": "fit" });
  await app.fill("compare-ram", "2 Mi");
  await expect(page.getByRole("alert")).toContainText("RAM must be a size");
  await app.fill("compare-ram", "10 bytes");
  await app.reload();
  await expect(app.id("verdict")).toContainText("No: 4 keywords do not fit in 80 bits");
  await app.fill("compare-ram", "1 Kibit");
  const [best] = await values(rows(app, "fit").first().locator("td:nth-child(5)"));
  await app.id("verdict").getByRole("button").click();
  await app.ready();
  expect(await app.number("memory-total", "bits")).toBe(best);
});

test("a swept point tells its value, applies its setting and is saved", async ({ app, page }) => {
  await app.open({ tab: "compare", "compare.part": "p-ac" });
  const point = page.getByRole("button", { name: /^P-AC, k=2: .* total bits/ });
  const bits = Number((await point.getAttribute("data-tip")).match(/: ([\d,]+)/)[1].replaceAll(",", ""));
  const save = (format) => app.download(() => page.getByRole("button", { name: `Save ${format}` }).first().click());
  expect(String((await save("CSV")).bytes)).toContain(`P-AC,2,${bits}\r\n`);
  expect(String((await save("SVG")).bytes)).toContain("total bits</text>");
  expect(String((await save("PNG")).bytes.subarray(1, 4))).toBe("PNG");
  await point.click();
  await app.click("design-p-ac");
  await expect(page.getByRole("spinbutton").first()).toHaveValue("2");
  expect(await app.number("memory-total", "bits")).toBe(bits);
});

test("the designs sort, and a pinned baseline follows an edit", async ({ app }) => {
  await app.open({ tab: "compare", "compare.part": "designs" });
  await app.press("total bits");
  const totals = await values(rows(app, "designs").locator("td:nth-child(3)"));
  expect([totals.length, totals]).toEqual([14, totals.toSorted((one, other) => one - other)]);
  await app.press("Pin these totals as the baseline");
  await app.fill("keywords", "he\nshe");
  await expect(rows(app, "baseline").first()).toContainText(/classic.*−/);
});

test("the optimiser finds the same groups in the page as on the command line", async ({ app }) => {
  const keywords = Array.from({ length: 150 }, (_, index) => `${["/", "get "][index % 2]}${(index ** 5).toString(7 + index % 9)}`).join("\n");
  const path = test.info().outputPath("words");
  writeFileSync(path, keywords);
  await app.open({ tab: "compare", "compare.part": "designs", order: "optimised", keywords });
  for (const id of ["bit-split", "split-ac"]) {
    const [sorted, optimised] = ["sorted", "optimised"].map((order) => cli("cost", path, "--set", `order=${order}`).designs[id].total_bits);
    expect(await values(rows(app, "designs").filter({ hasText: id }).locator("td:nth-child(3)"))).toEqual([optimised]);
    expect(optimised).toBeLessThan(sorted);
  }
});

test("rules are filtered and switched off, and their list is saved", async ({ app, page }) => {
  await app.open({ tab: "compare", "compare.part": "change", keywords: RULES });
  await rows(app, "short").getByRole("button").click();
  await expect(app.id("scope")).toContainText("3 of 4 rules");
  await expect(rows(app, "savings").first()).toContainText(/classic.*−/);
  await page.getByRole("combobox", { name: "Policy" }).selectOption("lean");
  await expect(app.id("scope")).toContainText("1 of 4 rules");
  const list = await app.download(() => page.getByRole("button", { name: /^Save the gid:sid list/ }).click());
  expect(String(list.bytes)).toBe("1:2\n1:3\n1:4\n");
});

test("the report is the command line's, and keywords stay text in it", async ({ app, page }) => {
  await app.open({ tab: "compare", "compare.part": "costliest", keywords: RULES });
  await expect(rows(app, "keywords").nth(1)).toContainText("<script>");
  const save = async (format) => String((await app.download(() => app.choose("Report", format))).bytes);
  const path = test.info().outputPath("some.rules");
  writeFileSync(path, RULES);
  // Speeds are measured, and the two commands name the file differently.
  const repeatable = (report) => ({ ...report, frontier: report.frontier.frontier.length, provenance: report.provenance.files[0].sha256 });
  expect(repeatable(JSON.parse(await save("JSON")))).toEqual(repeatable(cli("report", path)));
  const report = await page.context().newPage();
  await report.setContent(await save("HTML"));
  await expect(report.getByRole("cell", { name: "<script>", exact: true })).toBeVisible();
  await expect(report.locator("script")).toHaveCount(0);
});

test("a sweep fills in, and can be cancelled and taken up again", async ({ app, page }) => {
  await app.open({ tab: "compare", "compare.part": "split-ac", order: "optimised" });
  await app.id("keywords-file").setInputFiles(community());
  await expect(app.id("scope")).toContainText("4,004 rules", { timeout: 60_000 });
  await app.id("cancel").click();
  await expect(page.getByRole("alert")).toContainText("Stopped");
  await page.getByText("The designs' settings").click();
  await page.getByRole("combobox", { name: "Order" }).selectOption("sorted");
  await app.ready();
  await expect(page.locator(".chart").first().getByRole("button")).toHaveCount(49);
});

for (const colorScheme of ["light", "dark"]) {
  test(`every part is accessible and stays within a phone, in the ${colorScheme} theme`, async ({ app, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width: 390, height: 844 });
    await app.open({ tab: "compare", keywords: RULES, "compare.ram": "1200", "compare.off": "2" });
    for (const part of await page.getByRole("navigation", { name: "Questions" }).getByRole("button").all()) {
      await part.click();
      await app.ready();
      expect(await graveFaults(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    }
  });
}
