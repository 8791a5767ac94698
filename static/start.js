// The one place that knows where the module and its workers come from.

(async () => {
  const script = document.currentScript;
  const folder = new URL(".", (script instanceof HTMLScriptElement && script.src) || "file:///");
  const parts = globalThis.acscopeParts;

  /** @param {string} message */
  const tell = (message) => {
    const line = document.getElementById("loading");
    if (line) line.textContent = message;
  };

  if (typeof WebAssembly !== "object" || typeof Worker !== "function") {
    tell("This page needs WebAssembly and web workers. This browser lacks them, or has them switched off.");
    return;
  }

  /** @param {string} id */
  const embedded = (id) => document.getElementById(id)?.textContent;

  /** @param {Promise<Response> | Response} answer */
  const compile = async (answer) => {
    const response = await answer;
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return WebAssembly.compile(await response.arrayBuffer());
  };

  /** The one-file build carries the module gzipped, in base64. */
  const fetchModule = () => {
    const packed = embedded("module");
    if (!packed) return fetch(new URL("acscope-page_bg.wasm", folder));
    const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
  };

  const workerAddress = () => {
    const scripts = [embedded("bindings"), embedded("worker")].filter((text) => typeof text === "string");
    return scripts.length > 0 ? URL.createObjectURL(new Blob(scripts, { type: "text/javascript" })) : new URL("worker.js", folder);
  };

  /** Those that were started before the rest of the module came. @type {Worker[]} */
  const waiting = [];

  const fetchRest = async () => {
    if (!parts || parts.rest) return;
    parts.rest = await compile(fetch(parts.address));
    waiting.splice(0).forEach((worker) => worker.postMessage(parts.rest));
  };

  try {
    if (parts) parts.address = new URL("rest.wasm", folder).href;
    // The page and its workers run the same module, which is compiled once. A link may lead to any part of it.
    const [module] = await Promise.all([compile(fetchModule()), location.hash && fetchRest()]);
    const address = workerAddress();
    globalThis.acscopeStartWorker = () => {
      const worker = new Worker(address);
      worker.postMessage(module);
      if (parts?.rest) worker.postMessage(parts.rest);
      else if (parts) waiting.push(worker);
      return worker;
    };
    await wasm_bindgen({ module_or_path: module });
  } catch (error) {
    tell(`The engines could not be loaded: ${error instanceof Error ? error.message : error}.`);
    return;
  }

  // Without these two the page still works: it asks for the rest when it needs it, and needs the network.
  await fetchRest().catch(() => {});
  if (script?.dataset.offline) await navigator.serviceWorker?.register(script.dataset.offline).catch(() => {});
})();
