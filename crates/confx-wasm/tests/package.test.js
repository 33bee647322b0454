import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { convert, detect, formats, parse, stringify } from "confx";

test("a value goes through every format", () => {
  const value = { name: "a $b", ports: [80, 1.5], tls: { on: true }, id: 2n ** 53n + 1n };
  for (const format of formats().filter((name) => name !== "moon-legacy")) {
    assert.deepEqual(parse(stringify(value, format), { from: format }), value, format);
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
  }
  assert.deepEqual(parse(`[${"0,".repeat(300_000)}1]`).at(-1), 1);
});

test("the manual's example runs", async () => {
  const [, code] = readFileSync(new URL("../../../docs/javascript.md", import.meta.url), "utf8").match(/```js\n(.*?)```/s);
  const checked = code
    .replace('"confx"', JSON.stringify(import.meta.resolve("confx")))
    .replace(/^(.*);\n\/\/ => (.*)$/gm, "results.push([$1, $2]);");
  const { results } = await import(`data:text/javascript,${encodeURIComponent(`export const results = [];${checked}`)}`);
  assert.equal(results.length, 3);
  for (const [found, wanted] of results) assert.deepEqual(found, wanted);
});
