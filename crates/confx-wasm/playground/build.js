// `node build.js PACKAGE PAGE` writes the playground with everything inside it, since a page
// opened from disk may load no other file.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** @import { Metafile, Plugin } from "esbuild" */

const here = fileURLToPath(new URL(".", import.meta.url));
const [packageFolder, page] = process.argv.slice(2).map((path) => resolve(path));
if (!page) throw new Error("usage: node build.js PACKAGE PAGE");

/**
 * Stands in for the package's entry point, which would fetch the WebAssembly.
 * @type {Plugin}
 */
const embeddedPackage = {
  name: "embedded-package",
  setup(bundler) {
    const contents = `
      import init from "./bindings.js";
      export * from "./bindings.js";
      const packed = Uint8Array.from(atob(document.getElementById("wasm").text), (c) => c.charCodeAt(0));
      const binary = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
      await init({ module_or_path: await new Response(binary).arrayBuffer() });`;
    bundler.onResolve({ filter: /^confx$/ }, ({ path }) => ({ path, namespace: "embedded" }));
    bundler.onLoad({ filter: /./, namespace: "embedded" }, () => ({ contents, resolveDir: packageFolder }));
  },
};

/**
 * @param {string[]} path
 * @returns {string}
 */
function read(...path) {
  return readFileSync(join(...path), "utf8");
}

/**
 * The licence of each npm package that is in the bundle, and those of the WebAssembly.
 * @param {Metafile} bundled
 * @returns {string}
 */
function notices(bundled) {
  const folders = Object.keys(bundled.inputs).flatMap((file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  const packages = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(read(here, folder, "package.json"));
    return `== ${name} v${version} ==\n\n${read(here, folder, "LICENSE").trim()}\n\n`;
  });
  const own = `== confx ==\n\n${read(packageFolder, "LICENSE-MIT").trim()}\n\n`;
  return [own, ...packages, read(packageFolder, "THIRD-PARTY-NOTICES")].join("");
}

const { outputFiles, metafile } = await build({
  absWorkingDir: here,
  entryPoints: ["app.js"],
  bundle: true,
  format: "esm",
  minify: true,
  metafile: true,
  write: false,
  plugins: [embeddedPackage],
});

/** @type {Record<string, string>} */
const parts = {
  "/* style.css */": read(here, "style.css"),
  "/* app.js */": outputFiles[0].text,
  "<!-- notices -->": notices(metafile).replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  "<!-- wasm -->": gzipSync(readFileSync(join(packageFolder, "bindings_bg.wasm"))).toString("base64"),
};
writeFileSync(page, read(here, "index.html").replace(/\/\* \S+ \*\/|<!-- \S+ -->/g, (marker) => parts[marker]));
