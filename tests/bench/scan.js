// Runs the native benchmark's workloads in Chromium, and prints both: `node bench/scan.js FOLDER ROUNDS [--json]`.

import { chromium } from "@playwright/test";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromiumOptions } from "../support/browser.js";
import { serve } from "../support/serve.js";

const [folder, rounds, json] = [process.argv[2], Number(process.argv[3]), process.argv.includes("--json")];
const native = JSON.parse(readFileSync(join(folder, "native.json"), "utf8"));
writeFileSync(join(folder, "index.html"), "<!doctype html><title>Benchmark</title>");
writeFileSync(join(folder, "worker.js"), 'importScripts("contest.js");');
const { server, address } = await serve(0, folder);
const browser = await chromium.launch(chromiumOptions);
const page = await browser.newPage();
await page.goto(address);

async function startWorker() {
  const [worker] = await Promise.all([page.waitForEvent("worker"), page.evaluate(() => void (globalThis.workers ??= []).push(new Worker("worker.js")))]);
  await worker.evaluate(`(async () => {
    while (typeof wasm_bindgen === "undefined") await new Promise((resolve) => setTimeout(resolve, 10));
    await (globalThis.contest = wasm_bindgen)({ module_or_path: "contest_bg.wasm" });
    globalThis.words = async (set) => (await fetch(set + ".words")).text();
    globalThis.text = async (name) => new Uint8Array(await (await fetch(name + ".text")).arrayBuffer());
    globalThis.lengths = async (name) => (await fetch(name + ".lengths")).json();
  })()`);
  return worker;
}

const [first, wasm] = [await startWorker(), { rows: [], builds: [] }];
for (const { keywords } of native.builds) {
  console.error(`wasm: ${keywords}`);
  await first.evaluate(async (set) => void (globalThis.field = new globalThis.contest.Field(await globalThis.words(set))), keywords);
  for (const { text, checksum } of native.rows.filter((row) => row.keywords === keywords)) {
    const row = JSON.parse(await first.evaluate(async ([name, rounds]) => globalThis.field.scan(await globalThis.text(name), await globalThis.lengths(name), rounds), [text, rounds]));
    if (row.checksum !== checksum) throw new Error(`Wasm and native differ on ${keywords}, ${text}`);
    wasm.rows.push({ ...row, keywords, text });
  }
  wasm.builds.push({ keywords, ms: JSON.parse(await first.evaluate((rounds) => globalThis.field.build(rounds), rounds)) });
  await first.evaluate(() => globalThis.field.free());
}

/** One worker on 64 MB of prose against two on a half each, timed by the page from asking until all have answered. */
async function twoWorkers() {
  for (const worker of [first, await startWorker()]) {
    await worker.evaluate(async () => {
      const share = new globalThis.contest.Share(await globalThis.words("snort3-community"), await globalThis.text("prose"), 32);
      globalThis.onmessage = ({ data }) => postMessage(share.count(...data));
    });
  }
  return page.evaluate(async (rounds) => {
    const [least, counts] = [[Infinity, Infinity], new Set()];
    for (let turn = 0; turn < 2 * rounds + 2; turn += 1) {
      const [parts, start] = [1 + (turn % 2), performance.now()];
      const ask = (worker, part) => new Promise((resolve) => {
        worker.onmessage = ({ data }) => resolve(data);
        worker.postMessage([part, parts]);
      });
      counts.add((await Promise.all(globalThis.workers.slice(0, parts).map(ask))).reduce((sum, count) => sum + count));
      least[parts - 1] = Math.min(least[parts - 1], performance.now() - start);
    }
    if (counts.size > 1) throw new Error("one worker and two count differently");
    return { one_ms: Math.round(least[0]), two_ms: Math.round(least[1]), ratio: +(least[0] / least[1]).toFixed(2) };
  }, rounds);
}
wasm.two_workers = await twoWorkers();
await browser.close();
server.close();

const rounded = (number) => +number.toFixed(2);

const geomean = (ratios) => rounded(Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length));

function summed({ rows, builds, ...rest }) {
  const toVectorscan = rows.filter((row) => row.vectorscan).map((row) => row.acscope / row.vectorscan);
  const ratios = rows.map((row) => row.acscope / Math.max(row["aho-corasick"], row.daachorse));
  const buildRatio = ({ ms }) => rounded(Math.min(ms["aho-corasick"], ms["aho-corasick-nfa"]) / ms.classic);
  return {
    geomean_ratio: geomean(ratios),
    worst_ratio: rounded(Math.min(...ratios)),
    ...(toVectorscan.length > 0 && { vectorscan_geomean_ratio: geomean(toVectorscan), vectorscan_worst_ratio: rounded(Math.min(...toVectorscan)) }),
    ...rest,
    rows: rows.map((row, index) => ({ ...row, ratio: rounded(ratios[index]) })),
    builds: builds.map((build) => ({ ...build, ratio: buildRatio(build) })),
  };
}

const report = { wasm: summed(wasm), native: summed(native) };
if (json) console.log(JSON.stringify(report));
for (const [where, { rows, builds, ...totals }] of json ? [] : Object.entries(report)) {
  console.log(`\n${where}: MB/s, and ours over the faster crate's`);
  console.table(rows, ["keywords", "text", "matches", "acscope", "aho-corasick", "daachorse", ...(where === "native" ? ["vectorscan"] : []), "ratio"]);
  console.log(`${where}: milliseconds to build, and aho-corasick's quickest over our classic automaton's`);
  console.table(builds.map(({ keywords, ms, ratio }) => ({ keywords, ...Object.fromEntries(Object.entries(ms).map(([name, time]) => [name, +time.toPrecision(3)])), ratio })));
  console.log(JSON.stringify(totals));
}
