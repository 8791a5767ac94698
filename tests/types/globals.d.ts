/** What wasm-bindgen's generated script defines. */
declare const wasm_bindgen: {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  initSync(options: { module: WebAssembly.Module }): unknown;
};

declare var acscopeStartWorker: () => Worker;

/** See `static/parts.js`; it is missing where the module is whole. */
declare var acscopeParts:
  | { address: string; rest: WebAssembly.Module | undefined; imports(exports: () => WebAssembly.Exports): WebAssembly.Imports }
  | undefined;

/** See `static/offline.js`. */
declare const RELEASE: string;
declare const FILES: string[];
