import { test as base, expect } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export { expect };

/** The designs that find plain keywords. */
export const DESIGNS = ["classic", "bit-split", "split-ac", "p-ac", "bidirectional", "succinct", "double-array"];

/** The page as a user handles it. */
export class App {
  /** @param {import("@playwright/test").Page} page */
  constructor(page) {
    this.page = page;
  }

  id(name) {
    return this.page.getByTestId(name);
  }

  async ready(state = "ready") {
    await this.page.waitForFunction((state) => document.querySelector("[data-testid=status]")?.dataset.state === state, state);
  }

  /** Loads the page afresh, at a link with these parameters. */
  async open(parameters = {}, state = "ready") {
    const fragment = Object.entries(parameters).map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&");
    await this.page.goto("about:blank");
    await this.page.goto(fragment ? `./#${fragment}` : "./");
    await this.ready(state);
  }

  async reload() {
    await this.page.reload();
    await this.ready();
  }

  async click(...names) {
    for (const name of names) {
      await this.id(name).click();
      await this.ready();
    }
  }

  async press(label) {
    await this.page.getByRole("button", { name: label, exact: true }).first().click();
    await this.ready();
  }

  async fill(name, text) {
    await this.id(name).fill(text);
    await this.ready();
  }

  /** @param {Record<string, string | Buffer>} files */
  async pick(name, files, state = "ready") {
    const each = Object.entries(files).map(([name, bytes]) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(bytes) }));
    await this.id(name).setInputFiles(each);
    await this.ready(state);
  }

  /** Clicks an item of a menu. */
  async choose(menu, item) {
    await this.page.locator("summary", { hasText: menu }).click();
    await this.press(item);
  }

  /** What an action downloads. */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  async number(name, attribute) {
    return Number(await this.id(name).getAttribute(`data-${attribute}`));
  }

  matches() {
    return this.number("match-count", "count");
  }

  step() {
    return this.number("step-count", "step");
  }
}

/** A test fails on any console error, and on any request to another origin. */
export const test = base.extend({
  app: async ({ page, baseURL }, use) => {
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("request", (request) => /^http/.test(request.url()) && !request.url().startsWith(baseURL) && faults.push(request.url()));
    await use(new App(page));
    expect(faults).toEqual([]);
  },
});

/** A path in the real data. Without `ACSCOPE_CORPUS` the test is skipped; in CI it fails. */
export function corpus(path) {
  const root = process.env.ACSCOPE_CORPUS;
  if (process.env.CI) expect(root, "CI must set ACSCOPE_CORPUS").toBeTruthy();
  test.skip(!root, "ACSCOPE_CORPUS is not set");
  return join(root, path);
}

export const community = () => corpus("snort3-community/snort3-community.rules");

/** The JSON that the command line prints. */
export function cli(...words) {
  const target = process.env.CARGO_TARGET_DIR ?? fileURLToPath(new URL("../../target", import.meta.url));
  return JSON.parse(execFileSync(join(target, "debug/acscope"), [...words, "--json"], { stdio: "pipe", maxBuffer: 1 << 28 }));
}
