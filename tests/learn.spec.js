// Lessons, exercises, predictions and checks, as a student meets them.

import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "./support/page.js";

const classroom = new URL("../crates/classroom/", import.meta.url);
const LESSONS = readdirSync(new URL("lessons", classroom)).map((name) => name.replace(/^[\d-]+|\.toml$/g, ""));

for (const id of LESSONS) {
  test(`the lesson ${id} can be walked to its end`, async ({ app, page }) => {
    await app.open({ tab: "learn" });
    await app.click(`lesson-${id}`);
    for (let number = 1; ; number += 1) {
      await expect(app.id("lesson")).toHaveAttribute("data-page", String(number));
      if ((await app.id("answer").count()) > 0) {
        await expect(app.id("play")).toHaveCount(0);
        await app.id("answer").first().click();
        await expect(app.id("verdict")).toContainText(/^(Right|No)\. \S/);
        await expect(page.locator(".answers .right")).toHaveCount(1);
      }
      // A funnel has no steps.
      if ((await page.locator(".findings:is(.funnel, .waste)").count()) === 0) await app.click("step");
      await expect(app.id("notice")).toHaveCount(0);
      if ((await app.id("lesson-next").count()) === 0) break;
      await app.click("lesson-next");
    }
    await expect(app.id(id === "alerts" ? "rule-verdict" : "broken")).toBeVisible();
    await app.click("learn-home");
    await app.reload();
    await expect(app.id(`lesson-${id}`)).toHaveAttribute("data-done", "true");
  });
}

// The answers for seed 1, as the classroom's own tests pin them.
const pinned = readFileSync(new URL("tests/snapshots/exercises__a_seed_keeps_its_exercise.snap", classroom), "utf8");
const EXERCISES = [...pinned.matchAll(/^([\w-]+) 1: \[.*\] \[.*\] (.*)$/gm)].map(([, kind, answers]) => [kind, answers.split(", ")]);

async function answer(blank, value, rightly) {
  if ((await blank.locator("select").count()) > 0) {
    const values = await blank.locator("option").evaluateAll((options) => options.map((option) => option.value));
    await blank.locator("select").selectOption(rightly ? value : values.find((other) => other !== "" && other !== value));
  } else if ((await blank.getByRole("textbox").count()) > 0) {
    await blank.getByRole("textbox").fill(rightly ? value : String(Number(value) + 1));
  } else {
    for (const box of await blank.locator(".check").all()) await box.locator("input").setChecked(value.split(" ").includes(await box.textContent()) === rightly);
  }
}

test("the pinned answers cover every kind of exercise", async ({ app, page }) => {
  await app.open({ tab: "learn" });
  await expect(page.getByTestId(/^exercise-/)).toHaveCount(EXERCISES.length);
});

for (const [kind, answers] of EXERCISES) {
  test(`the exercise ${kind} is marked wrong with a reason, and right`, async ({ app, page }) => {
    for (const rightly of [false, true]) {
      await app.open({ tab: "learn", "learn.exercise": kind, "learn.seed": 1 });
      await expect(app.id("play")).toHaveCount(0);
      for (const [index, value] of answers.entries()) await answer(app.id("blank").nth(index), value, rightly);
      await app.click("mark");
      await expect(app.id("score")).toHaveText(`${rightly ? answers.length : 0} of ${answers.length} right`);
      await expect(page.locator(`[data-right=${rightly}]`)).toHaveText(answers.map(() => /^(Right|No)\. (?!This one is not).{20}/));
    }
    await app.reload();
    await expect(app.id("score")).toHaveText(`${answers.length} of ${answers.length} right`);
    await app.click("learn-home");
    await expect(app.id(`exercise-${kind}`)).toContainText("1 solved");
  });
}

test("the next state can be clicked in the picture", async ({ app }) => {
  await app.open({ tab: "learn", "learn.exercise": "next-state", "learn.seed": 1 });
  const [right] = EXERCISES.find(([kind]) => kind === "next-state")[1];
  await app.id("stage").getByRole("button", { name: new RegExp(`^State ${right} `) }).click();
  await app.ready();
  await app.click("mark");
  await expect(app.id("score")).toHaveText("1 of 1 right");
});

test("a lesson borrows the stage and gives typed work back", async ({ app }) => {
  await app.open();
  await app.fill("keywords", "my own");
  await app.click("tab-learn", "lesson-trie", "lesson-next", "design-p-ac");
  await expect(app.id("keywords")).toHaveValue("my own");
  await expect(app.id("design-p-ac")).toHaveAttribute("aria-current", "page");
  await app.click("tab-learn");
  await expect(app.id("lesson")).toHaveAttribute("data-page", "2");
  await app.id("answer").first().click();
  await app.press("Explore");
  await expect(app.id("keywords")).toHaveValue("he\nshe\nhis\nhers");
  await app.press("Undo");
  await expect(app.id("keywords")).toHaveValue("my own");
});

test("a teacher's lesson file opens and travels in the link; a faulty one names its line", async ({ app, page }) => {
  const lesson = "title = 'Mine'\nsummary = ''\nminutes = 1\n[[page]]\ntitle = '<b>One</b>'\ntext = 'Look.'\nshow = { keywords = ['x'], text = 'xx', step = 1 }\n";
  await app.open({ tab: "learn" });
  await app.pick("lesson-file", { "bad.toml": `${lesson}ask = ` });
  await expect(page.getByRole("alert")).toContainText("line 8");
  await app.pick("lesson-file", { "mine.toml": lesson });
  await expect(app.id("lesson")).toContainText("<b>One</b>");
  await app.click("step");
  await app.reload();
  await expect(app.id("narration")).toContainText("State 1 (“x”) has no edge");
});

test("a prediction is judged, and takes the step", async ({ app, page }) => {
  await app.open({ step: 4 });
  await page.locator("summary", { hasText: "View" }).click();
  await page.getByLabel("Predict the next step").check();
  await page.keyboard.press("Escape");
  await app.press("the root");
  await expect(app.id("verdict")).toContainText("No. Falling back to the root forgets too much");
  await app.press("state 8 (“her”)");
  await expect(app.id("predictor")).toContainText("1 of 2 right");
  expect(await app.step()).toBe(6);
});

test("pasted results lead to the first step that differs", async ({ app, page }) => {
  await app.open({ tab: "learn", "learn.open": "check" });
  for (const [kind, pasted, says, step] of [
    ["", "she 1 4\nhers 2 6", "You miss “he” at 2..4", 4],
    ["", "she 1 4\nwhat", "Line 2", 4],
    ["", "she 1 4\nhe 2 4\nhers 2 6", "Right.", 7],
    ["failures", "0 0 0 1 0 0 3 0 3", "“she” ends in “he”", 27],
    ["counts", "0 1 0 1", "“he” occurs 1 time, and you count 0", 7],
  ]) {
    await page.getByLabel("It gives", { exact: true }).selectOption(kind);
    await app.fill("pasted", pasted);
    await app.click("check");
    await expect(app.id("finding")).toContainText(says);
    await expect(app.id("step-count")).toHaveAttribute("data-step", String(step));
  }
});

test("a worksheet and its key are saved as two files", async ({ app, page }) => {
  await app.open({ tab: "learn", "learn.exercise": "outputs", "learn.seed": 9 });
  const saved = [];
  page.on("download", (download) => saved.push(download));
  await app.press("Print");
  await expect.poll(() => saved.map((file) => file.suggestedFilename())).toEqual(["worksheet-9.html", "key-9.html"]);
  const texts = await Promise.all(saved.map(async (file) => readFileSync(await file.path(), "utf8")));
  expect(texts.map((text) => text.includes("Key to worksheet 9"))).toEqual([false, true]);
});

test("the lecture's pictures work on the user's own input", async ({ app, page }) => {
  await app.open({ keywords: "aab", text: "aaab", step: 3 });
  const choose = async (label, value) => {
    await page.getByRole("combobox", { name: label }).selectOption(value);
    await app.ready();
  };
  await choose("Picture", "sliding");
  await expect(app.id("narration")).toContainText("slide by 1 and keep 1");
  await choose("Picture", "depth");
  await expect(app.id("stage")).toContainText("2 bytes + 1 failure link");
  await app.click("phase-build");
  await choose("Picture", "avoiding");
  await choose("Length", "4");
  await app.click("end");
  await app.reload();
  await expect(app.id("narration")).toContainText("12 strings of length 4");
});
