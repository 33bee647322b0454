// For Node. With no top-level await, `require` can load it as well as `import`.
import { readFileSync } from "node:fs";
import { initSync } from "./bindings.js";

initSync({ module: readFileSync(new URL("bindings_bg.wasm", import.meta.url)) });

export { check, convert, detect, format, formats, highlight, parse, stringify, translate } from "./bindings.js";
