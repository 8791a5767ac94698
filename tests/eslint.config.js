import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/node_modules", "**/test-results"] },
  js.configs.recommended,
  {
    files: ["static/**"],
    languageOptions: { sourceType: "script", globals: { ...globals.browser, ...globals.worker, wasm_bindgen: "readonly", RELEASE: "readonly", FILES: "readonly" } },
  },
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
