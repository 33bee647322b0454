import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { check, convert, detect, format, formats, highlight, parse, stringify, translate } from "confx";

test("a value goes through every format", () => {
  const value = { name: "a $b", ports: [80, 1.5], tls: { on: true }, id: 2n ** 53n + 1n };
  for (const from of formats().filter((name) => name !== "moon-legacy")) {
    assert.deepEqual(parse(stringify(value, from), { from }), value, from);
  }
});

test("only integers that a number cannot hold are BigInts", () => {
  assert.deepEqual(parse("[9007199254740991, -9007199254740992]"), [2 ** 53 - 1, -(2n ** 53n)]);
  assert.throws(() => stringify([2n ** 127n], "json"), TypeError);
});

test("__proto__ is an ordinary key", () => {
  const value = parse("{ __proto__.polluted = 1 }", { from: "corn" });
  assert.equal(Object.getPrototypeOf(value), Object.prototype);
  assert.equal(value.polluted, undefined);
  assert.equal(stringify(value, "json", { compact: true }), '{"__proto__":{"polluted":1}}\n');
});

test("the environment and files come from the options alone", () => {
  const text = '@import "b.mconf"\nuser = $USER\npath = $PATH ? none';
  const options = { name: "etc/a.mconf", env: { USER: "kim" }, files: { "etc/b.mconf": "x = 1" } };
  assert.deepEqual(parse(text, options), { x: 1, user: "kim", path: "none" });
  assert.deepEqual(parse('a = "$V";', { vars: { V: "v" } }), { a: "v" });
  assert.throws(() => parse('.include "package.json"', { from: "ucl" }), { kind: "import" });
});

test("errors carry their place", () => {
  const wanted = { name: "ConfxError", kind: "syntax", message: "`left` is not a value", line: 2, column: 7 };
  assert.throws(() => parse("{\n  é = left }", { from: "corn" }), wanted);
  assert.throws(
    () => convert("[null,\n null]", "toml"),
    (error) => error instanceof Error && error.errors.length === 3 && error.errors[2].line === 2,
  );
  assert.throws(() => detect("a = 1\na = 2"), { kind: "ambiguous" });
  assert.equal(detect("{}\n{}\n", { name: "a.json" }), "json");
  assert.equal(detect("[a]\nb = 1\n", { name: "pkg.conf" }), "toml");
});

test("convert keeps comments and durations, and reports losses", () => {
  assert.equal(convert("t = 90s; # why", "moon"), "t: 1m30s # why\n");
  const notices = [];
  assert.equal(convert('{"a": null}', "toml", { lossy: true, onNotice: (one) => notices.push(one.path) }), "");
  assert.deepEqual(notices, ["a"]);
});

test("nothing is changed silently", () => {
  assert.equal(stringify(new Map([["d", new Date(0)]]), "toml"), "d = 1970-01-01T00:00:00Z\n");
  for (const value of [[undefined], ["\ud800"], [new Set([1])], [() => 1], [new Date(NaN)]]) {
    assert.throws(() => stringify(value, "json"), TypeError);
  }
  assert.throws(() => parse("{}", { form: "json" }), /no option `form`/);
  assert.throws(() => parse("z: 2i", { from: "moon" }), { kind: "unwritable" });
});

test("depth is an error and leaves the module working", () => {
  const cycle = [];
  cycle.push(cycle);
  assert.throws(() => stringify(cycle, "json"), { kind: "limit" });
  for (const [from, start] of Object.entries({ json: "", yaml: "", ucl: "", toml: "a=", mconf: "a=", corn: "{a=", moon: "a:" })) {
    assert.throws(() => parse(start + "[".repeat(100_000), { from }), { kind: "limit" }, from);
    assert.equal(highlight(start + "[".repeat(10_000), { from }).format, from);
  }
  assert.deepEqual(parse(`[${"0,".repeat(300_000)}1]`).at(-1), 1);
});

test("translate keeps variables and never writes the environment", () => {
  const text = 'let { $port = 80 } in {\n  z = $port // why\n  a = $env_TOKEN\n}';
  const options = { from: "corn", env: { TOKEN: "secret" } };
  const translated = translate(text, "mconf", options);
  assert.match(translated, /^\$port = 80\n.*z = \$port # why\na = \$TOKEN\n$/s);
  assert.deepEqual(parse(translated, { ...options, from: "mconf" }), parse(text, options));
  assert.match(translate(text, "mconf", { ...options, sortKeys: true }), /a = .*z = /s);
  assert.throws(() => translate(text, "json", options), { kind: "unwritable", line: 3 });

  const notices = [];
  const onNotice = (notice) => notices.push(notice.message);
  assert.equal(translate("a: &n 1\nb: *n\n", "toml", { from: "yaml", onNotice }), "a = 1\nb = 1\n");
  assert.match(notices.join(), /inlined/);
});

test("format changes only the layout, and keeps a mark and line ends", () => {
  assert.equal(format('\ufeff{\r\n"é":1}', { from: "json", indent: "\t" }), '\ufeff{\r\n\t"é": 1\r\n}\r\n');
  assert.equal(format("{a=$env_UNSET}", { from: "corn" }), "{ a = $env_UNSET }\n");
  assert.throws(() => format("[1,\n tru]", { from: "json" }), { kind: "syntax", line: 2, start: 5 });
  const notices = [];
  assert.equal(format("a:   1", { from: "yaml", onNotice: (notice) => notices.push(notice.message) }), "a:   1");
  assert.match(notices.join(), /does not format YAML/);
  for (const indent of [-1, 1.5, 1e9, "x", true]) assert.throws(() => format("{}", { indent }), TypeError);
});

test("one of several documents is chosen", () => {
  const [text, from] = ["a: 1\n---\nb: 2\n", "yaml"];
  assert.deepEqual(parse(text, { from, document: 1 }), { b: 2 });
  assert.deepEqual(parse(text, { from, document: "all" }), [{ a: 1 }, { b: 2 }]);
  assert.throws(() => parse(text, { from }), { hint: /the `document` option/ });
  assert.throws(() => parse(text, { from, document: 2 }), { name: "ConfxError" });
  assert.deepEqual(check(text, { from }), []);
  for (const document of [-1, 0.5, NaN, "1", null]) assert.throws(() => parse(text, { document }), TypeError);
});

test("JSONC is read and written with its comments", () => {
  assert.deepEqual(parse("[true /* c */,]", { name: "tsconfig.json" }), [true]);
  assert.equal(convert("a = 1 # why", "jsonc", { from: "toml" }), '{\n  "a": 1 // why\n}\n');
});

test("the writer drops nulls, leaves variables live and repeats keys", () => {
  assert.equal(stringify({ a: null, b: 1 }, "toml", { dropNulls: true }), "b = 1\n");
  const read = (options) => parse(stringify({ a: "$V" }, "ucl", options), { from: "ucl", vars: { V: "v" } }).a;
  assert.deepEqual([read({}), read({ liveVariables: true })], ["$V", "v"]);
  assert.equal(stringify({ w: [{ a: 1 }, { a: 2 }] }, "ucl", { repeatKeys: true }).match(/^w \{/gm).length, 2);
});

test("check gives every error, placed in the string that was passed", () => {
  for (const [mark, end] of [["", "\n"], ["\ufeff", "\r\n"], ["", "\r"]]) {
    const text = mark + ["{", '  é = "🌽"', "  a = left", '  b = [ "🌽" $none ]', "}"].join(end);
    const found = check(text, { from: "corn" }).map((one) => [one.severity, one.line, text.slice(one.start, one.end)]);
    assert.deepEqual(found, [["error", 3, "left"], ["error", 4, "$none"]]);
  }
});

test("an error in an imported file is placed in that file", () => {
  const imported = '\ufeffa = "🌽"\r\nb = $none\r\n';
  const [report] = check('@import "../b.mconf"', { name: "etc/a.mconf", files: { "b.mconf": imported } });
  assert.match(report.file, /b\.mconf$/);
  assert.equal(imported.slice(report.start, report.end), "$none");
});

test("warnings are heard, and strict adds fixes", () => {
  const [skipping, heard] = ['.include(try=true) "$DIR/a.conf"\na = 1;', []];
  const options = { from: "ucl", onNotice: (notice) => heard.push(notice) };
  parse(skipping, options);
  convert(skipping, "json", options);
  const [warning] = check(skipping, { from: "ucl" });
  assert.deepEqual(heard, [warning, warning]);
  assert.equal(warning.severity, "warning");

  const text = 'a = "🌽"\r\nb = cpu\r\n';
  assert.deepEqual(check(text, { from: "mconf" }), []);
  const [{ fix }] = check(text, { from: "mconf", strict: true });
  assert.equal(text.slice(0, fix.start) + fix.text + text.slice(fix.end), 'a = "🌽"\r\nb = "cpu"\r\n');
});

test("advice names the options of this package", () => {
  const advice = ([report]) => `${report.message} ${report.hint}`;
  const notices = [];
  stringify({ a: null }, "sconf", { onNotice: (notice) => notices.push(notice) });
  assert.match(advice(notices), /the `dropNulls` option/);
  assert.match(advice(check("[1,]", { from: "json" })), /the `from` option set to jsonc/);
  assert.match(advice(check('.include "$DIR/a"', { from: "ucl" })), /the `vars` option/);
  assert.throws(() => stringify({ a: null }, "toml"), { hint: /^the `lossy` option/ });
});

test("tokens are placed in the string that was passed, around mistakes too", () => {
  const text = '\ufeff// 🌽\r\n{\r\n  é = "🌽"\r\n  a = = 1\r\n  b = $env_B\r\n  c = 1.5\r\n}';
  const { format, tokens } = highlight(text, { name: "a.corn" });
  const found = tokens.map(({ kind, start, end }) => `${kind} ${text.slice(start, end)}`);
  assert.equal(format, "corn");
  assert.deepEqual(found.slice(0, 3), ["comment // 🌽", "key é", 'string "🌽"']);
  assert.deepEqual(found.slice(-4), ["key b", "variable $env_B", "key c", "number 1.5"]);
  assert.deepEqual(highlight("a = 1\na = 2"), { format: undefined, tokens: [] });
});

test("every format has tokens, in order", () => {
  for (const from of formats().filter((name) => name !== "moon-legacy")) {
    const text = stringify({ name: "🌽 é", ports: [80, 443] }, from);
    const { tokens } = highlight(text, { from });
    assert.ok(tokens.every(({ start, end }, index) => start < end && start >= (tokens[index - 1]?.end ?? 0)), from);
    const keys = tokens.filter(({ kind }) => kind === "key").map(({ start, end }) => text.slice(start, end));
    assert.match(keys.join(), /^"?name"?,"?ports"?$/, from);
  }
});

test("the manual's example runs", async () => {
  const [, code] = readFileSync(new URL("../../../docs/javascript.md", import.meta.url), "utf8").match(/```js\n(.*?)```/s);
  const checked = code
    .replace('"confx"', JSON.stringify(import.meta.resolve("confx")))
    .replace(/^(.*);\n\/\/ => (.*)$/gm, "results.push([$1, $2]);");
  const { results } = await import(`data:text/javascript,${encodeURIComponent(`export const results = [];${checked}`)}`);
  assert.equal(results.length, 7);
  for (const [found, wanted] of results) assert.deepEqual(found, wanted);
});
