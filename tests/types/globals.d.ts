/** What wasm-bindgen's generated script defines. */
declare const wasm_bindgen: {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  initSync(options: { module: WebAssembly.Module }): unknown;
};

declare var acscopeStartWorker: () => Worker;
declare var acscopeFirstScreen: () => Uint8Array | undefined;

/** See `static/offline.js`. */
declare const RELEASE: string;
declare const FILES: string[];
