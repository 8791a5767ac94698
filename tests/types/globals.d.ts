/** What wasm-bindgen's generated script defines. */
declare const wasm_bindgen: {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  initSync(options: { module: WebAssembly.Module }): unknown;
};

declare var acscopeStartWorker: () => Worker;
