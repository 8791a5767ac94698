import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./support/browser.js";

const port = Number(process.env.ACSCOPE_PORT ?? 8731);

export default defineConfig({
  testMatch: "*.spec.js",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  reporter: "list",
  use: {
    // A sub-path, since the site must work from one.
    baseURL: `http://127.0.0.1:${port}/some/folder/`,
    serviceWorkers: "block",
    viewport: { width: 1280, height: 720 },
    launchOptions: chromiumOptions,
  },
  webServer: { command: `node support/serve.js ${port}`, port },
});
