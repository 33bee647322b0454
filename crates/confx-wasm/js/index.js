// For browsers and bundlers: the WebAssembly is fetched from beside this file.
import init from "./bindings.js";

await init({ module_or_path: new URL("bindings_bg.wasm", import.meta.url) });

export { convert, detect, formats, parse, stringify } from "./bindings.js";
