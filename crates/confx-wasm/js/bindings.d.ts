// The part of wasm-bindgen's generated module that the two entry points use.
export default function init(source: { module_or_path: URL }): Promise<unknown>;
export function initSync(source: { module: Uint8Array }): unknown;
export { check, convert, detect, format, formats, highlight, parse, stringify, translate } from "./index.js";
