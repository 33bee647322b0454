import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { EXAMPLES } from "../playground/examples.js";

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
const executablePath = process.env.CHROMIUM ?? ["chromium", "google-chrome"].flatMap(onPath).find(existsSync);

let browser;
before(async () => {
  browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--disable-background-networking"] });
});
after(() => browser.close());

/** Opens the page from disk with no network, and fails the test on any error or any request. */
async function open(context, { width = 1200, colorScheme = "light" } = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await browser.newPage({ offline: true, permissions, colorScheme, viewport: { width, height: 700 } });
  const [address, faults] = [pathToFileURL(process.env.PLAYGROUND).href, []];
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() === address || faults.push(request.url()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  await page.locator("#result", { hasText: "example.com" }).waitFor();
  return page;
}

const screenshot = (page, name) => page.screenshot({ path: process.env.PLAYGROUND.replace(".html", `-${name}.png`), fullPage: true });
const texts = (page, selector) => page.locator(selector).allTextContents();
const textOf = async (page, editor) => (await texts(page, `${editor} .cm-line`)).join("\n");
const settled = (page) => page.waitForSelector("#reports:not([inert])", { state: "attached" });

async function type(page, text) {
  await page.click("#source .cm-content");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
  await page.waitForFunction((wanted) => document.querySelector("#source .cm-line").textContent === wanted, text.split("\n")[0]);
  await settled(page);
}

test("it detects, converts as you type, colours both sides, and copies", async (context) => {
  const page = await open(context);
  await screenshot(page, "wide");
  await page.check("[value=to]");
  await page.selectOption("#to", "moon");
  await type(page, "wait = 90s; # why");
  assert.equal(await textOf(page, "#result"), "wait: 1m30s # why\n");
  assert.equal(await page.textContent("#from option"), "auto: ucl");
  assert.deepEqual(await texts(page, ".token-number"), ["90s", "1m30s"]);
  assert.deepEqual(await texts(page, ".token-comment"), ["# why", "# why"]);
  await page.click("#copy");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "wait: 1m30s # why\n");
});

test("translate keeps the look-up that to needs an environment for", async (context) => {
  const page = await open(context);
  await page.selectOption("#from", "corn");
  await type(page, "{ token = $env_TOKEN }");
  assert.equal(await textOf(page, "#result"), "token = $TOKEN\n");
  assert.equal(await page.textContent("#status"), "No problems");
  await page.check("[value=to]");
  assert.equal(await page.textContent("#status"), "1 error");
  await page.click("text=Options");
  await page.fill("[name=env]", "TOKEN=a=b");
  await screenshot(page, "options");
  assert.equal(await textOf(page, "#result"), 'token = "a=b"\n');
});

test("every example is coloured, and only the one of mistakes fails", async (context) => {
  const page = await open(context);
  for (const { title } of EXAMPLES) {
    await page.selectOption("#example", title);
    assert.notDeepEqual(await texts(page, "#source .token-key"), [], title);
    assert.equal(await page.isDisabled("#copy"), title.includes("mistake"), title);
  }
});

test("Format tidies the source, can be undone, and says why it cannot", async (context) => {
  const page = await open(context);
  await type(page, '{"a":[1,2]}');
  await page.click("#format");
  assert.equal(await textOf(page, "#source"), '{"a": [1, 2]}\n');
  await page.press("#source .cm-content", "ControlOrMeta+z");
  assert.equal(await textOf(page, "#source"), '{"a":[1,2]}');
  await page.selectOption("#from", "json");
  await type(page, "[tru]");
  await page.click("#format");
  assert.equal(await page.textContent("#status"), "Not formatted");
  await page.selectOption("#from", "yaml");
  assert.ok(await page.isDisabled("#format"));
});

test("at a phone's width every error is underlined in place", async (context) => {
  const page = await open(context, { width: 360 });
  await page.check("[value=to]");
  await type(page, 'let { $margin = 4 } in {\n  a = "🌽"\n  b = left\n  top = $margni\n}');
  await screenshot(page, "phone");
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["left", "$margni"]);
  assert.deepEqual(await texts(page, ".place"), ["3:7", "4:9"]);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.ok(await page.isDisabled("#copy"));

  await page.click("#reports >> text=did you mean");
  await page.keyboard.insertText("$margin");
  await page.locator("#status", { hasText: "1 error" }).waitFor();
});

test("a strict report is fixed with a click", async (context) => {
  const page = await open(context);
  await page.selectOption("#from", "mconf");
  await type(page, "a = cpu");
  await page.click("text=Options");
  await page.check("[name=strict]");
  await page.click("text=Done");
  await page.click("#reports .control");
  assert.equal(await textOf(page, "#source"), 'a = "cpu"');
});

test("the theme follows the system until one is chosen, which is remembered", async (context) => {
  const page = await open(context, { colorScheme: "dark" });
  const isDark = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128);
  await screenshot(page, "dark");
  assert.equal(await isDark(), true);
  await page.emulateMedia({ colorScheme: "light" });
  assert.equal(await isDark(), false);
  await page.check("[value=dark]");
  await page.reload();
  await page.locator("#result", { hasText: "example.com" }).waitFor();
  assert.equal(await isDark(), true);
});

test("the user's text is only ever text", async (context) => {
  const page = await open(context);
  const markup = "<img src=x onerror=alert(1)>";
  await type(page, JSON.stringify({ [markup]: null }));
  assert.ok((await textOf(page, "#result")).includes(markup));
  await page.selectOption("#to", "toml");
  assert.ok((await page.textContent("#reports")).includes(markup));
  assert.equal(await page.locator("img[src]").count(), 0);
});

test("bundled code keeps its licences", async (context) => {
  const page = await open(context);
  await page.click("footer button");
  assert.match(await page.innerText("#licences"), /== @codemirror\/view v.*Permission is hereby granted.* pest v/s);
});
