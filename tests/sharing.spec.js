// What leaves the page: links, embeds and figures; and that all that a release stored still opens.

import { readFileSync } from "node:fs";
import { expect, test } from "./support/page.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("a copied link opens at this very step, in the course's notation", async ({ app, page }) => {
  await app.open({ step: 4, "view.labels": "prefix", "view.origin": 1 });
  await app.choose("Share", "Copy a link to this step");
  await expect(app.id("notice")).toContainText("copied");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto("about:blank");
  await page.goto(link);
  await expect(app.id("narration")).toContainText("state “she”. Matches: “she” at 2–4");
});

test("a file is named as what keeps a link from being made", async ({ app }) => {
  await app.open();
  await app.pick("text-file", { "tiny.txt": "ushers" });
  await app.choose("Share", "Copy a link to this step");
  await expect(app.id("notice")).toContainText("tiny.txt is a file");
});

test("an embed shows only the stage and the transport", async ({ app, page }) => {
  await app.open({ step: 3 });
  await app.choose("Share", "Copy code to embed it");
  await expect(app.id("notice")).toContainText("copied");
  const code = await page.evaluate(() => navigator.clipboard.readText());
  await page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body: `<link rel=icon href=data:,>${code}` }));
  await page.goto("course.html");
  const frame = page.frameLocator("iframe");
  await expect(frame.getByTestId("narration")).toContainText("state 4");
  await frame.getByTestId("step").click();
  await expect(frame.getByTestId("narration")).toContainText("Matches");
  await expect(frame.getByTestId("keywords")).toBeHidden();
  await expect(frame.getByTestId("design-classic")).toBeHidden();
});

test("each figure is saved in its format", async ({ app }) => {
  await app.open({ step: 4 });
  for (const [item, name, mark] of [
    ["Picture as SVG", "classic.svg", "<svg"],
    ["Picture as PNG", "classic.png", "PNG"],
    ["Picture as TikZ", "classic.tex", "\\begin{tikzpicture}"],
    ["Graph as DOT", "classic.dot", "digraph"],
    ["Animated SVG", "classic-run.svg", "Fall back to state 2"],
    ["CSV", /^classic-.*\.csv$/, "hers"],
    ["LaTeX", /^classic-.*\.tex$/, "hers"],
  ]) {
    const file = await app.download(() => app.choose("Share", item));
    expect(file.name).toMatch(name);
    expect(file.bytes.includes(mark), item).toBe(true);
  }
});

test("steps, a lesson and a fragment are saved for slides, under a chosen name", async ({ app, page }) => {
  const fill = async (label, value) => {
    await page.locator("summary", { hasText: "Share" }).click();
    await page.getByRole("textbox", { name: label, exact: true }).fill(value);
    await page.keyboard.press("Escape");
  };
  await app.open({ design: "naive" });
  await fill("Name", "week-5");
  await fill("Steps", "2-4");
  const slides = await app.download(() => app.choose("Share", "These steps for Beamer"));
  expect([slides.name, String(slides.bytes).match(/\\only</g).length]).toEqual(["week-5.tex", 3]);
  const fragment = await app.download(() => app.choose("Share", "TikZ for \\input"));
  expect([fragment.name, fragment.bytes.includes("\\documentclass")]).toEqual(["week-5.tex", false]);
  await fill("Steps", "2-400");
  await app.choose("Share", "These steps for Beamer");
  await expect(app.id("notice")).toContainText("the last step is 32");

  await app.open({ tab: "learn", "learn.lesson": "kmp" });
  const lesson = await app.download(() => app.choose("Share", "This lesson for Beamer"));
  expect([lesson.name, lesson.bytes.includes("{How\\ far\\ is\\ safe?}")]).toEqual(["kmp.tex", true]);
});

/** Each fixture holds this work. */
async function expectTheWork(app, keywords) {
  await expect(app.id("keywords-summary")).toContainText(keywords);
  await expect(app.id("design-p-ac")).toHaveAttribute("aria-current", "page");
  await expect(app.page.locator("input[name=k]")).toHaveValue("3");
  await expect(app.id("step-count")).toHaveAttribute("data-step", "5");
  await app.click("end");
  expect(await app.matches()).toBe(3);
}

test("version 1 of a compressed link opens", async ({ app, page }) => {
  await page.goto(`./#${fixture("link-1.txt").toString().trim()}`);
  await expectTheWork(app, "404 keywords");
});

test("version 1 of a workspace file opens", async ({ app }) => {
  await app.open();
  await app.pick("workspace-file", { "old.acscope": fixture("workspace-1.acscope") });
  await expectTheWork(app, "4 keywords");
});

test("version 1 of the browser's storage opens", async ({ app, page }) => {
  await page.route("**/blank.html", (route) => route.fulfill({ contentType: "text/html", body: "<link rel=icon href=data:,>" }));
  await page.goto("blank.html");
  await page.evaluate(async ({ local, records, parts }) => {
    Object.assign(localStorage, local);
    const request = indexedDB.open("acscope", 1);
    request.onupgradeneeded = () => {
      for (const [name, entries, wrap] of [["records", records, String], ["parts", parts, (text) => new Blob([text])]]) {
        const store = request.result.createObjectStore(name);
        for (const [key, value] of Object.entries(entries)) store.put(wrap(value), key);
      }
    };
    await new Promise((resolve) => (request.onsuccess = resolve));
    request.result.close();
  }, JSON.parse(fixture("storage-1.json")));
  await app.open();
  await expectTheWork(app, "4 keywords");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  await app.click("tab-learn");
  await expect(app.id("lesson-trie")).toContainText("2 of");
  await expect(app.id("exercise-outputs")).toContainText("2 solved");
});
