// A worker's first message is the compiled module. Its `main` sees that there is no window, and takes the requests.

if (typeof wasm_bindgen === "undefined") importScripts("acscope-page.js");

let hasStarted = false;

self.addEventListener("message", (/** @type {MessageEventInit & Event} */ event) => {
  if (!(event.data instanceof WebAssembly.Module)) return;
  event.stopImmediatePropagation();
  if (!hasStarted) wasm_bindgen.initSync({ module: event.data });
  else if (globalThis.acscopeParts) globalThis.acscopeParts.rest = event.data;
  hasStarted = true;
});
