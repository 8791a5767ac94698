import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { inflateRawSync } from "node:zlib";
import { graveFaults } from "./support/axe.js";
import { cli, community, corpus, expect, test } from "./support/page.js";

const HARDWARE = ["split-ac", "bit-split", "p-ac"];
const EXPORT = "VHDL and memory images";
const input = { keywords: "and\ntest\ninstructions\ninstrument", text: "test instrument" };

/** The files of a zip, by their names without the folder. */
function unzipped(zip) {
  const files = {};
  for (let at = 0; zip.readUInt32LE(at) === 0x04034b50; ) {
    const named = at + 30 + zip.readUInt16LE(at + 26);
    const start = named + zip.readUInt16LE(at + 28);
    const name = basename(zip.toString("utf8", at + 30, named));
    at = start + zip.readUInt32LE(at + 18);
    files[name] = inflateRawSync(zip.subarray(start, at)).toString();
  }
  return files;
}

const words = (app) => app.id("drawer").locator("tbody td:last-child").allTextContents();

for (const design of HARDWARE) {
  test(`${design}: the download is the command line's, and the drawer shows its words`, async ({ app, page }, info) => {
    await app.open({ design, ...input, k: 3, bits: 2, threshold: 0.2 });
    const { name, bytes } = await app.download(() => app.choose("Share", EXPORT));
    expect(name).toBe(`${design}-vhdl.zip`);
    const files = unzipped(bytes);

    mkdirSync(info.outputDir, { recursive: true });
    for (const [name, text] of Object.entries(input)) writeFileSync(info.outputPath(name), text);
    const options = `--design ${design} --as vhdl --set k=3 --set bits=2 --set threshold=0.2`.split(" ");
    const written = cli("export", info.outputPath("keywords"), "--text", info.outputPath("text"), "--out", info.outputPath("out"), ...options);
    expect(files).toEqual(Object.fromEntries(written.files.map((path) => [basename(path), readFileSync(path, "utf8")])));

    const lines = await page.locator(".ledger button").all();
    expect(lines.length).toBeGreaterThan(3);
    for (const line of lines) {
      await line.click();
      await app.ready();
      await expect(line).toHaveAttribute("aria-pressed", "true");
      const image = await page.getByRole("combobox", { name: "Memory", exact: true }).locator("option:checked").textContent();
      const [shown, stored] = [await words(app), files[`${image}.mem`].split("\n")];
      const firsts = await app.id("drawer").locator("tbody td:first-child").allTextContents();
      expect(shown.length).toBeGreaterThan(0);
      expect(shown).toEqual(firsts.map((address) => stored[parseInt(address, image.endsWith("translation") ? 16 : 10)]));
    }
    expect(await graveFaults(page)).toEqual([]);
  });
}

test("the rows follow the keywords and the design", async ({ app, page }) => {
  await app.open({ design: "bit-split", keywords: "he\nshe" });
  await page.getByRole("button", { name: "Keyword lengths" }).press("Enter");
  await app.ready();
  expect(await words(app)).toEqual(["2", "3"]);
  await app.fill("keywords", "hers");
  expect(await words(app)).toEqual(["4"]);
  await app.click("design-classic");
  await expect(app.id("drawer")).toContainText("no such rows");
  await expect(page.locator(".ledger button")).toHaveCount(0);
  await expect(page.getByText(EXPORT)).toHaveCount(0);
});

test("a broken design is refused", async ({ app, page }) => {
  await app.open({ design: "p-ac", broken: "on" });
  await app.choose("Share", EXPORT);
  await expect(page.getByText("a broken design is not exported")).toBeVisible();
});

test("on a phone the rows come into sight", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.open({ design: "split-ac" });
  await app.press("Output lists");
  await expect(app.id("drawer").locator("tbody tr").first()).toBeInViewport();
});

test("any of thousands of memories can be opened, and all are exported", async ({ app, page }) => {
  const rules = community();
  await app.open({ design: "bit-split" });
  await app.id("keywords-file").setInputFiles(rules);
  await app.ready();
  await app.press("Partial-match vectors");
  const memory = page.getByRole("spinbutton", { name: "Memory", exact: true });
  await memory.fill("2001");
  await memory.press("Enter");
  await app.ready();
  await expect(app.id("drawer")).toContainText("g250_m1_vectors");
  const files = unzipped((await app.download(() => app.choose("Share", EXPORT))).bytes);
  expect(files["g250_m1_vectors.mem"]).toContain((await words(app)).join("\n"));
});

test("Compare fits the circuits to a device as the command line does, and a reload keeps it", async ({ app, page }) => {
  await app.open({ tab: "compare", "compare.part": "fit", select: "fast-pattern" });
  await app.id("keywords-file").setInputFiles(corpus("snort-2005/web-cgi.rules"));
  await page.getByRole("combobox", { name: "Device" }).selectOption("ice40");
  await expect(app.id("scope")).toContainText("rules");
  await app.ready();
  await app.reload();
  const { fit } = cli("fit", corpus("snort-2005/web-cgi.rules"), "--select", "fast-pattern", "--device", "ice40");
  await expect(app.id("table-fit").locator("tbody td:nth-child(5)")).toHaveText(fit.map((row) => row.blocks.toLocaleString("en")));
  await expect(app.id("answer")).toContainText("These are estimates");
  await expect(app.id("compare-ram")).toHaveCount(0);
});

test("four pipelines are drawn side by side, find each match once, and pay for a copy of the tables", async ({ app }) => {
  await app.open({ design: "p-ac", text: "she ushers his heirs to the shed", pipelines: 4, step: "end" });
  await expect(app.id("stage")).toContainText("copy 1");
  await expect(app.page.locator(".ledger")).toContainText("Copies of the tables");
  expect(await app.matches()).toBe(10);
});
