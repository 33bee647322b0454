// The part of wasm-bindgen's generated module that the two entry points use.
export default function init(source: { module_or_path: URL }): Promise<unknown>;
export function initSync(source: { module: Uint8Array }): unknown;
export { convert, detect, formats, parse, stringify } from "./index.js";
