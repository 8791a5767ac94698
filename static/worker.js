// A worker gets its compiled module from the page. Requests that come before it wait, and the module then takes over.

if (typeof wasm_bindgen === "undefined") importScripts("acscope-worker.js");

/** @type {MessageEvent[]} */
const early = [];

self.onmessage = (event) => {
  if (!(event.data instanceof WebAssembly.Module)) return void early.push(event);
  wasm_bindgen.initSync({ module: event.data });
  for (const { data } of early.splice(0)) self.dispatchEvent(new MessageEvent("message", { data }));
};
