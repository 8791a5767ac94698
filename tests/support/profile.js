// Records which functions a first visit runs: `node support/profile.js SITE OUT`, on a site whose module is instrumented.

import { chromium } from "@playwright/test";
import { readFileSync, writeFileSync } from "node:fs";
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

/** A busy machine: every deadline is missed, so yew yields between renders and the worker reports its progress. */
function missDeadlines() {
  const [now, later] = [Date.now, setTimeout];
  let lost = 0;
  Date.now = () => now() + (lost += 50);
  if (globalThis.document) globalThis.setTimeout = (task, ms = 0) => later(task, ms + 100);
}

for (const [name, width, colorScheme] of [["desk", 1280, "light"], ["phone", 390, "dark"], ["busy", 1280, "light"]]) {
  const page = await browser.newPage({ baseURL: address, viewport: { width, height: 720 }, colorScheme });
  if (name === "busy") {
    // The page and its workers all load the bindings.
    const body = `(${missDeadlines})();${readFileSync(join(site, "acscope-page.js"), "utf8")}`;
    await page.context().route("**/acscope-page.js", (route) => route.fulfill({ body, contentType: "text/javascript" }));
  }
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
