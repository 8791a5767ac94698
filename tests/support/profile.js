// Records which functions a first visit runs: `node support/profile.js SITE OUT`, on a site whose module is instrumented.

import { chromium } from "@playwright/test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromiumOptions } from "./browser.js";
import { App } from "./page.js";
import { serve } from "./serve.js";

const [site, out] = process.argv.slice(2);
const { server, address } = await serve(0, site);
const browser = await chromium.launch(chromiumOptions);

const READ_PROFILE = `{
  const { memory, __write_profile: write } = wasm_bindgen.initSync();
  const start = memory.grow(16) * 65536;
  Array.from(new Uint8Array(memory.buffer, start, write(start, 16 * 65536)));
}`;

// The slow visit takes the paths that report progress.
for (const [name, width, colorScheme, slowdown] of [["desk", 1280, "light", 1], ["phone", 390, "dark", 6]]) {
  const page = await browser.newPage({ baseURL: address, viewport: { width, height: 720 }, colorScheme });
  await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: slowdown });
  page.setDefaultTimeout(180_000);
  const app = new App(page);
  await app.open();
  await app.click("step", "play", "end");
  for (const [index, one] of [page, ...page.workers()].entries()) {
    writeFileSync(join(out, `${name}-${index}.profile`), Buffer.from(await one.evaluate(READ_PROFILE)));
  }
  await page.close();
}
await browser.close();
server.close();
