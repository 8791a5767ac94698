// The regex design: patterns typed or taken from rules, their pictures, and what is refused.

import { graveFaults } from "./support/axe.js";
import { cli, community, expect, test } from "./support/page.js";

const THESIS = {
  design: "regex",
  format: "gaps",
  keywords: "a*bc*d\na*ef*d\npqr*st\np*q{2,4}u{3,5}vw*xy",
  text: "a-bc-ef-d-pq--u---vw-xy",
};
const MIXED = { design: "regex", keywords: "/AB.{12}CD/sR\n/(ab)+c/\n/(\\w+)=\\1/", text: "ababc" };

test("the worked example shows ten graphs, switches, forks and matches", async ({ app }) => {
  await app.open(THESIS);
  await expect(app.id("narration")).toContainText("10 graphs, 48 states and 2 counters");
  await expect(app.id("stage").getByRole("button", { name: /^Enlarge [GT]\d/ })).toHaveCount(10);
  await app.click("step");
  await expect(app.id("narration")).toContainText("Switching state 1 activates G1");
  await app.open({ ...THESIS, step: 12 });
  await expect(app.id("narration")).toContainText("T0 may start from 14 to 16");
  await expect(app.id("stage").locator("text", { hasText: "14–16" })).toBeVisible();
  await app.click("end");
  await app.reload();
  expect(await app.matches()).toBe(3);
});

test("the Build phase cuts, switches and forks", async ({ app }) => {
  for (const [step, says] of [[4, "is cut into p · * · q · {2,4} · u"], [9, "1 is a switching state"], [999, "That completes 10 graphs"]]) {
    await app.open({ ...THESIS, phase: "build", step });
    await expect(app.id("narration")).toContainText(says);
  }
});

test("plain keywords match as elsewhere, and a click reads them as patterns", async ({ app }) => {
  await app.open();
  await app.click("end", "design-regex");
  expect(await app.matches()).toBe(3);
  await app.fill("keywords", "s.e\nh.r\n.s");
  await app.click("end");
  expect(await app.matches()).toBe(0);
  await app.press("Read as PCRE");
  await app.click("end");
  expect(await app.matches()).toBe(4);
});

test("each pattern says where it runs, and is compared with a DFA", async ({ app }) => {
  await app.open(MIXED);
  await app.press("Show the refused patterns");
  await expect(app.id("stage")).toContainText("back-reference");
  await app.press("Show all patterns");
  for (const words of ["plain NFA", "{12}", "starting point: R"]) await expect(app.id("stage")).toContainText(words);
  await app.press("Compare P1 with a DFA");
  await expect(app.id("stage")).toContainText("This design needs 6 states and 1 counter");
  await expect(app.id("stage")).toContainText(/its DFA has \d,\d{3} states/);
});

test("a broken graph counts from anywhere, and the false match is marked", async ({ app }) => {
  await app.open({ design: "regex", format: "gaps", keywords: "ab*bc", text: "abc", step: 3 });
  expect(await app.matches()).toBe(0);
  await app.open({ design: "regex" });
  await app.click("break-it", "end");
  expect(await app.matches()).toBe(1);
  await expect(app.id("narration")).toContainText("False: “ab*bc”");
});

test("megabytes of one letter are scanned to the end", async ({ app }) => {
  await app.open({ design: "regex", format: "pcre", keywords: "a.{1000}b\n(a|aa)+b" });
  await app.pick("text-file", { "a.txt": "a".repeat(2 << 20) + "b" });
  await app.click("end");
  expect(await app.matches()).toBe(2);
});

test("the community rules' patterns cost what the command line says, and a sample matches them", async ({ app }) => {
  await app.open({ design: "regex" });
  await app.id("keywords-file").setInputFiles(community());
  await expect(app.id("narration")).toContainText("712 patterns");
  await app.ready();
  expect(await app.number("memory-total", "bits")).toBe(cli("cost", community(), "--design", "regex").designs.regex.total_bits);
  await app.click("sample", "end");
  expect(await app.matches()).toBeGreaterThan(0);
});

test("no picture has a serious fault of access", async ({ app, page }) => {
  for (const picture of ["", "patterns", "growth"]) {
    await app.open({ ...MIXED, step: 4, "view.picture": picture });
    expect(await graveFaults(page)).toEqual([]);
  }
});
