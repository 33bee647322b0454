// Checked by tsc against the installed package, never run.
import { convert, parse, stringify, type ConfxError, type Value } from "confx";

const value: Value = parse("{ a = 1 }", { from: "corn", env: process.env });
export const text: string = stringify(value, "ucl") + convert("a: 1", "json", { lossy: true });
export const line = (error: ConfxError): number | undefined => error.line;

// @ts-expect-error: this format is only read.
stringify(value, "moon-legacy");
