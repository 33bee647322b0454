// Checked by tsc against the installed package, never run.
import { check, convert, format, highlight, parse, stringify, translate } from "confx";
import type { ConfxError, Report, Token, Value } from "confx";

const value: Value = parse("{ a = 1 }", { from: "corn", env: process.env });
export const text: string = stringify(value, "ucl") + convert("a: 1", "json", { lossy: true });
export const line = (error: ConfxError): number | undefined => error.line;

export const moved: string = translate(format("{}", { indent: 2 }), "jsonc", { document: "all", dropNulls: true });
export const reports: Report[] = check("{}", { strict: true });
export const tokens: Token[] = highlight("{}").tokens;
parse("{}", { onNotice: (notice) => notice.fix?.text });

// @ts-expect-error: a document is chosen by its position.
parse("{}", { document: "first" });
// @ts-expect-error: this format is only read.
stringify(value, "moon-legacy");
