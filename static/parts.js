// In the packaged site the module comes in two parts: what the first screen runs, and the rest. `cargo xtask dist` puts
// this script before the bindings, for the page and its workers alike.

globalThis.acscopeParts = {
  // A worker's own address is in the release's folder; the page says where that is.
  address: new URL("rest.wasm", location.href).href,
  rest: undefined,

  /** @param {() => WebAssembly.Exports} exports */
  imports(exports) {
    // The rest is fetched right after the first screen. A click that comes sooner has to wait for it here.
    const fetchNow = () => {
      const request = new XMLHttpRequest();
      request.open("GET", this.address, false);
      request.overrideMimeType("text/plain; charset=x-user-defined");
      request.send();
      if (request.status !== 200) throw new Error(`the server answered ${request.status}`);
      return new WebAssembly.Module(Uint8Array.from(request.responseText, (character) => character.charCodeAt(0)));
    };

    /**
     * Joins the rest, which puts the real functions in the slots of their stand-ins, and calls the one that was meant.
     * @param {number} slot
     * @param {unknown[]} values
     */
    const join = (slot, values) => {
      const tables = Object.values(exports()).filter((one) => one instanceof WebAssembly.Table).filter((one) => slot < one.length);
      const before = tables.map((table) => table.get(slot));
      new WebAssembly.Instance(this.rest ?? fetchNow(), { primary: exports() });
      return tables.find((table, index) => table.get(slot) !== before[index])?.get(slot)(...values);
    };
    return { placeholder: new Proxy({}, { get: (_, slot) => (/** @type {unknown[]} */ ...values) => join(Number(slot), values) }) };
  },
};
