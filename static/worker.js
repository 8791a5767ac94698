// A worker's first message is the compiled module. Its `main` sees that there is no window, and takes the rest.

if (typeof wasm_bindgen === "undefined") importScripts("acscope-page.js");

self.onmessage = (event) => {
  wasm_bindgen.initSync({ module: event.data });
};
