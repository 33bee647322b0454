import { format, formats, highlight } from "confx";
import { element, radios } from "./dom.js";
import { colour, resultViewer, select, setText, sourceEditor, underline } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { readOptions, resetOptions } from "./options.js";
import { listReports, summary } from "./reports.js";
import { rememberTheme } from "./theme.js";
import { errorsOf, work } from "./work.js";

/** @import { Format, Report, Target } from "confx" */
/** @import { Example } from "./examples.js" */
/** @import { Mode } from "./work.js" */

/** A source of more characters than this is read only when the typing pauses. */
const LONG_SOURCE = 20_000;
const PAUSE_IN_MS = 250;

const example = element("example", HTMLSelectElement);
const from = element("from", HTMLSelectElement);
const to = element("to", HTMLSelectElement);
const modes = element("mode", HTMLFormElement);
const mode = radios(modes, "mode");
const options = element("options", HTMLFormElement);
const formatButton = element("format", HTMLButtonElement);
const copyButton = element("copy", HTMLButtonElement);
const resultPane = element("result", HTMLElement);
const reportList = element("reports", HTMLElement);
const status = element("status", HTMLElement);
const source = sourceEditor(element("source", HTMLElement), { onChange: updateSoon, onFormat: formatSource });
const result = resultViewer(resultPane);

/** @type {number | undefined} */
let timer;

/** @returns {Format | undefined} */
function chosenFormat() {
  return /** @type {Format | ""} */ (from.value) || undefined;
}

/** @returns {void} */
function updateSoon() {
  // The places of the listed reports no longer hold.
  reportList.inert = true;
  clearTimeout(timer);
  timer = window.setTimeout(update, source.state.doc.length > LONG_SOURCE ? PAUSE_IN_MS : 0);
}

/** @returns {void} */
function update() {
  clearTimeout(timer);
  const text = source.state.doc.toString();
  const set = readOptions(options);
  const target = /** @type {Target} */ (to.value);
  const done = work(text, /** @type {Mode} */ (mode.value), target, { ...set, from: chosenFormat() });
  element("count", HTMLElement).textContent = String(Object.keys(set).length || "");
  showReports(done.reports);
  showResult(done.text, target);

  const { format: found, tokens } = highlight(text, { from: chosenFormat(), env: set.env, vars: set.vars });
  colour(source, tokens);
  from.options[0].text = found && !from.value ? `auto: ${found}` : "auto";
  formatButton.disabled = found === "yaml" || found === "toml";
  formatButton.title = formatButton.disabled ? "YAML and TOML have formatters of their own" : "Shift+Alt+F";
}

/**
 * Without a text the last one stays, dimmed, so that the pane does not blink at each key.
 * @param {string | undefined} text
 * @param {Target} target
 * @returns {void}
 */
function showResult(text, target) {
  resultPane.classList.toggle("stale", text === undefined);
  copyButton.disabled = text === undefined;
  copyButton.textContent = "Copy";
  if (text === undefined) return;
  setText(result, text);
  colour(result, highlight(result.state.doc.toString(), { from: target }).tokens);
}

/**
 * @param {Report[]} reports
 * @returns {void}
 */
function showReports(reports) {
  underline(source, reports);
  listReports(reportList, reports, {
    onSelect: (span) => select(source, span),
    onFix: ({ start, end, text }) => source.dispatch({ changes: { from: start, to: end, insert: text } }),
  });
  reportList.inert = false;
  status.textContent = summary(reports);
}

/** @returns {void} */
function formatSource() {
  const { env, vars } = readOptions(options);
  try {
    setText(source, format(source.state.doc.toString(), { from: chosenFormat(), env, vars }));
  } catch (error) {
    showReports(errorsOf(error));
    status.textContent = "Not formatted";
  }
}

/** @returns {Promise<void>} */
async function copyResult() {
  try {
    await navigator.clipboard.writeText(result.state.doc.toString());
    copyButton.textContent = "Copied";
  } catch {
    select(result, { start: 0, end: result.state.doc.length });
    copyButton.textContent = "Selected";
  }
}

/**
 * @param {Example} chosen
 * @returns {void}
 */
function load(chosen) {
  from.value = chosen.from ?? "";
  to.value = chosen.to;
  mode.value = chosen.mode;
  resetOptions(options, chosen.options ?? []);
  setText(source, chosen.text);
  setText(result, "");
  source.dispatch({ selection: { anchor: 0 }, scrollIntoView: true });
  update();
}

for (const name of formats()) {
  from.add(new Option(name));
  if (name !== "moon-legacy") to.add(new Option(name));
}
for (const { title } of EXAMPLES) example.add(new Option(title));

example.addEventListener("change", () => {
  load(EXAMPLES[example.selectedIndex - 1]);
  example.value = "";
});
for (const control of [from, to, modes, options]) control.addEventListener("input", update);
options.addEventListener("submit", (event) => event.preventDefault());
formatButton.addEventListener("click", formatSource);
copyButton.addEventListener("click", copyResult);

rememberTheme();
load(EXAMPLES[0]);
