// For browsers and bundlers: the WebAssembly is fetched from beside this file.
import init from "./bindings.js";

await init({ module_or_path: new URL("bindings_bg.wasm", import.meta.url) });

export { check, convert, detect, format, formats, highlight, parse, stringify, translate } from "./bindings.js";
