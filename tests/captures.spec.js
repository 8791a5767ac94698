// Captures as a sensor sees them: streams, several files, archives and the packet list.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, realpathSync } from "node:fs";
import { cli, community, corpus, expect, test } from "./support/page.js";

const total = async (app) => Number((await app.id("capture-matches").locator("b").textContent()).replace(/\D/g, ""));
const streams = (page) => page.getByLabel("Put TCP streams together");

test("a sample flow shows a saved state carry a keyword across two packets", async ({ app, page }) => {
  await app.open({ keywords: "attack" });
  await app.click("sample-capture");
  await expect(streams(page)).toBeChecked();
  await expect(app.id("capture-matches")).toHaveText("2 matches in the capture");
  for (let step = 0; step < 3; step++) await app.click("step");
  await expect(page.locator(".narration")).toContainText(/save/);
  await streams(page).uncheck();
  await expect(app.id("capture-matches")).toHaveText("1 match in the capture");
  await expect(app.id("streams-would-add")).toHaveText("Streams would add 1 match across packets.");
  await app.press("Streams");
  await app.reload();
  await expect(app.id("capture-matches")).toHaveText("2 matches in the capture");
});

test("a folder of real traffic gives the command line's totals, with streams and without", async ({ app, page }) => {
  const folder = corpus("traffic");
  const apart = cli("scan", community(), "--text", folder, "--count");
  await app.open();
  await app.id("keywords-file").setInputFiles([community(), ...readdirSync(folder).sort().filter((name) => /cap/.test(name)).map((name) => `${folder}/${name}`)]);
  await expect(app.id("capture-matches")).toContainText("in the capture");
  await app.ready();
  expect(await total(app)).toBe(apart.count);
  await expect(app.id("account")).toContainText(`${apart.packets.scanned.toLocaleString("en")} scanned`);
  await expect(app.id("streams-would-add")).toContainText(`add ${apart.streams_would_add.toLocaleString("en")} matches`);
  await streams(page).check();
  await app.ready();
  expect(await total(app)).toBe(cli("scan", community(), "--text", folder, "--count", "--streams").count);
});

test("an archive of captures that is dropped on the stage becomes the text", async ({ app }) => {
  const archive = execFileSync("tar", ["-cz", "-C", corpus("captures"), "ftp-ethernet.pcapng"]);
  await app.open({ keywords: "USER" });
  const dataTransfer = await app.page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "traffic.tar.gz"));
    return transfer;
  }, [...archive]);
  await app.id("stage").dispatchEvent("drop", { dataTransfer });
  await expect(app.id("capture-matches")).toHaveText("1 match in the capture");
  await expect(app.id("keywords")).toHaveValue("USER");
});

test("a folder of captures leaves the keywords alone, and names its other files", async ({ app, page }) => {
  await app.open({ keywords: "USER" });
  const browser = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await browser.send("Input.dispatchDragEvent", { type, x: 640, y: 300, data: { items: [], files: [realpathSync(corpus("traffic"))], dragOperationsMask: 1 } });
  }
  await expect(page.locator(".text-input")).toContainText("with no capture left out: traffic/LICENSE");
  await expect(app.id("keywords")).toHaveValue("USER");
});

test("two captures are scanned together, and their packets are filtered", async ({ app, page }) => {
  const capture = readFileSync(corpus("captures/ftp-ethernet.pcapng"));
  const rows = page.locator(".matches tr.leads");
  await app.open({ keywords: "USER\nPASS" });
  await app.pick("text-file", { "first.pcapng": capture, "second.pcapng": capture });
  await expect(app.id("text-summary")).toContainText("Read as 2 captures");
  await page.getByLabel("Matching").check();
  await expect(rows).toHaveCount(4);
  await app.fill("packet-search", "port 21 USER");
  await expect(rows).toHaveCount(2);
  await rows.last().click();
  await expect(page.locator(".banner")).toContainText("in second.pcapng");
  await app.fill("packet-search", "192.0.2.99");
  await expect(page.locator(".matches")).toContainText("No packet fits the filter.");
});
