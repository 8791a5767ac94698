// The succinct automaton and the double array: their pictures show the bits and cells that a step reads.

import { expect, test } from "./support/page.js";

test("a succinct step shows its rank, its select, and the vector as it is stored", async ({ app, page }) => {
  await app.open({ design: "succinct", step: 4 });
  await expect(app.id("stage")).toContainText("first[e] + rank(V[e], 4) = 1 + 1 = 2");
  await app.click("step");
  await expect(app.id("stage")).toContainText("the pair around it is state 1");
  await page.getByRole("combobox", { name: "Picture" }).selectOption("compressed");
  await expect(app.id("stage")).toContainText("V[r]: 1 one in 10 places");
});

test("a row of the double array collides, slides on and fits", async ({ app }) => {
  await app.open({ design: "double-array", keywords: "ab\nad\nae\nba\nbe\nda\ndb\nde\nec", phase: "build", step: 4 });
  await expect(app.id("stage")).toContainText("b×");
  await app.click("step");
  await expect(app.id("narration")).toContainText("fits at BASE 4");
  await expect(app.id("stage")).not.toContainText("×");
});

for (const width of [1280, 1024, 390]) {
  test(`every tab is in sight at a width of ${width}`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 720 });
    await app.open();
    await app.choose("Examples", "A small Snort-style rule set");
    for (const tab of await page.getByRole("navigation", { name: "Designs and tools" }).getByRole("button").all()) {
      await expect(tab).toBeInViewport({ ratio: 1 });
    }
  });
}
