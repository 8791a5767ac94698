// The one place that knows where the module and its workers come from.

(async () => {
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

  /** The one-file build carries the module gzipped, in base64. */
  const fetchModule = async () => {
    const packed = embedded("module");
    if (!packed) return fetch("acscope-page_bg.wasm");
    const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
  };

  const workerAddress = () => {
    const parts = [embedded("bindings"), embedded("worker")].filter((part) => typeof part === "string");
    return parts.length > 0 ? URL.createObjectURL(new Blob(parts, { type: "text/javascript" })) : "worker.js";
  };

  try {
    const response = await fetchModule();
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    // The page and its workers run the same module, which is compiled once.
    const module = await WebAssembly.compile(await response.arrayBuffer());
    const address = workerAddress();
    globalThis.acscopeStartWorker = () => {
      const worker = new Worker(address);
      worker.postMessage(module);
      return worker;
    };
    await wasm_bindgen({ module_or_path: module });
  } catch (error) {
    tell(`The engines could not be loaded: ${error instanceof Error ? error.message : error}.`);
  }
})();
