// VS Code cannot run here, so the extension is given stand-ins for it and for the client.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { runInThisContext } from "node:vm";
import { transformSync } from "esbuild";

test("it starts the configured binary for each of its languages, and stops it", async () => {
  const calls = [];
  class LanguageClient {
    constructor(_id, _name, server, { documentSelector }) {
      calls.push(server, documentSelector.slice(0, 2), documentSelector.length);
    }
    start = async () => calls.push("start");
    stop = async () => calls.push("stop");
  }
  const getConfiguration = (section) => ({ get: (key) => `/${section}/${key}` });
  const modules = {
    vscode: { workspace: { getConfiguration } },
    "vscode-languageclient/node": { LanguageClient },
  };
  const source = readFileSync("src/extension.ts", "utf8");
  const { code } = transformSync(source, { loader: "ts", format: "cjs" });
  const module = {};
  runInThisContext(`(module, require) => { ${code} }`)(module, (name) => modules[name]);

  const packageJSON = JSON.parse(readFileSync("package.json", "utf8"));
  await module.exports.activate({ extension: { packageJSON } });
  await module.exports.deactivate();

  const server = { command: "/confx/path", args: ["lsp"] };
  const corn = ["file", "untitled"].map((scheme) => ({ language: "corn", scheme }));
  assert.deepEqual(calls, [server, corn, 14, "start", "stop"]);
});
