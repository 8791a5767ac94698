// What `cargo xtask dist` makes: light at first, whole offline and in one file, and private.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test } from "./support/page.js";
import { DIST, serve } from "./support/serve.js";

async function doTheMainJob(app) {
  await app.fill("keywords", "us\nshe");
  await app.click("design-p-ac", "end");
  expect(await app.matches()).toBe(2);
}

test("the first screen needs at most 600 KB compressed, and shows something meanwhile", async ({ app, page, baseURL }) => {
  const asked = new Set();
  const gates = {};
  page.on("request", (request) => request.url().startsWith(baseURL) && asked.add(request.url().slice(baseURL.length) || "index.html"));
  for (const name of ["page", "worker"]) {
    const opened = new Promise((resolve) => (gates[name] = resolve));
    await page.route(`**/acscope-${name}_bg.wasm`, (route) => opened.then(() => route.continue()));
  }
  await page.goto("./");
  await expect(page.getByText("Loading…")).toBeVisible();
  gates.page();
  await app.ready();
  await expect(app.id("stage").locator("text", { hasText: /^9$/ })).toBeVisible();
  await expect(app.id("memory-total")).toHaveAttribute("data-paper-bits", "10240");
  const needed = [...asked].filter((file) => !file.endsWith("worker_bg.wasm"));
  expect(needed.filter((file) => file.endsWith(".wasm"))).toHaveLength(1);
  expect(needed.reduce((sum, file) => sum + gzipSync(readFileSync(join(DIST, file))).length, 0)).toBeLessThanOrEqual(600_000);

  await app.id("step").click();
  await expect(app.id("status")).toContainText("Loading the engines");
  gates.worker();
  await expect(app.id("narration")).toContainText("stay at the root");
});

test("the engines are fetched again if they come damaged", async ({ app, page }) => {
  await page.route("**/acscope-worker_bg.wasm", (route) => route.fulfill({ body: "cut short" }), { times: 1 });
  await app.open();
  await doTheMainJob(app);
});

test("after one visit the site works with its server gone", async ({ browser }) => {
  const { server, address } = await serve(0);
  const page = await (await browser.newContext({ serviceWorkers: "allow" })).newPage();
  await page.goto(address);
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
  await page.goto("about:blank");
  server.closeAllConnections();
  await new Promise((resolve) => server.close(resolve));
  await page.goto(`${address}#design=p-ac&step=end`);
  await expect(page.getByTestId("match-count")).toHaveAttribute("data-count", "3");
  await page.context().close();
});

test("the one file works from a disk", async ({ app, page }) => {
  await page.goto(pathToFileURL(join(DIST, "acscope.html")).href);
  await app.ready();
  await doTheMainJob(app);
  await app.reload();
  expect(await app.matches()).toBe(2);
  await app.choose("Share", "Copy a link to this step");
  await expect(app.id("notice")).toContainText("a file on this computer");
});

test("the policy keeps the page from reaching another origin", async ({ page }) => {
  const { server, address } = await serve(0);
  const reached = [];
  server.on("request", (request) => reached.push(request.url));
  await page.goto("./");
  const outcome = await page.evaluate((address) => fetch(address, { mode: "no-cors" }).then(() => "sent", () => "refused"), address);
  server.close();
  expect([outcome, reached]).toEqual(["refused", []]);
});

for (const feature of ["WebAssembly", "Worker"]) {
  test(`a browser without ${feature} gets a message`, async ({ page }) => {
    await page.addInitScript((feature) => delete globalThis[feature], feature);
    await page.goto("./");
    await expect(page.getByRole("status")).toContainText("needs WebAssembly and web workers");
  });
}
