// The one place that knows where the two modules and the workers come from.

(async () => {
  const script = document.currentScript;
  const folder = new URL(".", (script instanceof HTMLScriptElement && script.src) || "file:///");

  /** @param {string} message */
  const tell = (message) => {
    const line = document.getElementById("loading");
    if (line) line.textContent = message;
  };

  if (typeof WebAssembly !== "object" || typeof Worker !== "function") {
    tell("This page needs WebAssembly and web workers. This browser lacks them, or has them switched off.");
    return;
  }

  /** The one-file build carries each file in an element of the same name. @param {string} name */
  const embedded = (name) => document.getElementById(name)?.textContent;

  /** @param {string} text */
  const fromBase64 = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

  /** An embedded module is gzipped. @param {string} packed */
  const unpack = (packed) => new Response(new Blob([fromBase64(packed)]).stream().pipeThrough(new DecompressionStream("gzip")));

  /** @param {string} name */
  const compile = async (name) => {
    const packed = embedded(name);
    const response = packed ? unpack(packed) : await fetch(new URL(name, folder));
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return WebAssembly.compile(await response.arrayBuffer());
  };

  const scripts = [embedded("acscope-worker.js"), embedded("worker.js")].filter((text) => typeof text === "string");
  const workerAddress = scripts.length > 0 ? URL.createObjectURL(new Blob(scripts, { type: "text/javascript" })) : new URL("worker.js", folder);

  /** It is compiled once for all workers. @type {Promise<WebAssembly.Module> | undefined} */
  let engines;

  globalThis.acscopeStartWorker = () => {
    const worker = new Worker(workerAddress);
    engines ??= compile("acscope-worker_bg.wasm");
    engines.then(
      (module) => worker.postMessage(module),
      (error) => {
        engines = undefined;
        worker.dispatchEvent(new ErrorEvent("error", { message: `they could not be loaded: ${error.message}` }));
      },
    );
    return worker;
  };

  globalThis.acscopeFirstScreen = () => {
    const recording = embedded("first-screen");
    return recording ? fromBase64(recording) : undefined;
  };

  try {
    await wasm_bindgen({ module_or_path: await compile("acscope-page_bg.wasm") });
  } catch (error) {
    tell(`The page could not be loaded: ${error instanceof Error ? error.message : error}.`);
    return;
  }

  // Without this the page still works, but needs the network. It comes last, so that no file is fetched twice at once.
  await new Promise((resolve) => setTimeout(resolve, 100));
  await engines?.catch(() => {});
  if (script?.dataset.offline) await navigator.serviceWorker?.register(script.dataset.offline).catch(() => {});
})();
