import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
const executablePath = process.env.CHROMIUM ?? ["chromium", "google-chrome"].flatMap(onPath).find(existsSync);

let browser;
before(async () => {
  browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
});
after(() => browser.close());

/** Opens the page from disk with no network, and fails the test on any script error. */
async function open(context, width = 1200) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await browser.newPage({ offline: true, permissions, viewport: { width, height: 700 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  context.after(() => assert.deepEqual(errors, []));
  await page.goto(pathToFileURL(process.env.PLAYGROUND).href);
  await page.locator("#result", { hasText: "example.com" }).waitFor();
  return page;
}

const screenshot = (page, name) => page.screenshot({ path: process.env.PLAYGROUND.replace(".html", `-${name}.png`), fullPage: true });

test("it detects, converts as you type, and copies", async (context) => {
  const page = await open(context);
  await screenshot(page, "wide");
  await page.fill("#source", "wait = 90s; # why");
  await page.selectOption("#to", "moon");
  assert.equal(await page.textContent("#result"), "wait: 1m30s # why\n");
  assert.equal(await page.textContent("#from option"), "auto-detect: ucl");
  await page.click("#copy");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "wait: 1m30s # why\n");
});

test("every language's example has the same value", async (context) => {
  const page = await open(context);
  const wanted = await page.textContent("#result");
  for (const format of ["moon", "corn", "mconf", "ucl", "confl", "sconf", "json", "yaml", "toml"]) {
    await page.selectOption("#example", format);
    assert.deepEqual(JSON.parse(await page.textContent("#result")), JSON.parse(wanted), format);
  }
});

test("at a phone's width an error is shown at its line", async (context) => {
  const page = await open(context, 360);
  await page.fill("#source", "let { $margin = 4 } in {\n  left = 0\n  top = $margni\n}");
  await screenshot(page, "phone");
  assert.match(await page.textContent("#reports"), /^Line 3, column 9: .*\ndid you mean `\$margin`/);
  const [marker, source] = await Promise.all(["#marker", "#source"].map((id) => page.locator(id).boundingBox()));
  assert.equal(Math.floor((marker.y - source.y) / marker.height), 2);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.ok(await page.isDisabled("#copy"));
});

test("the user's text is only ever text", async (context) => {
  const page = await open(context);
  const markup = "<img src=x onerror=alert(1)>";
  await page.fill("#source", JSON.stringify({ [markup]: null }));
  assert.ok((await page.textContent("#result")).includes(markup));
  await page.selectOption("#to", "toml");
  assert.ok((await page.textContent("#reports")).includes(markup));
  assert.equal(await page.locator("img").count(), 0);
});
