import { convert, detect, formats } from "confx";

/** @import { ConfxError, Format, Report, Target } from "confx" */

const MOST_REPORTS = 20;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

const source = element("source", HTMLTextAreaElement);
const from = element("from", HTMLSelectElement);
const to = element("to", HTMLSelectElement);
const example = element("example", HTMLSelectElement);
const lossy = element("lossy", HTMLInputElement);
const copy = element("copy", HTMLButtonElement);
const result = element("result", HTMLElement);
const reports = element("reports", HTMLElement);
const numbers = element("numbers", HTMLElement);
const marker = element("marker", HTMLElement);

/** @type {Record<string, string>} */
const examples = JSON.parse(element("examples", HTMLScriptElement).text);

/** @type {number | undefined} */
let errorLine;

/** @returns {void} */
function update() {
  /** @type {Report[]} */
  let found = [];
  let failed = false;
  from.options[0].text = "auto-detect";
  try {
    const format = /** @type {Format | ""} */ (from.value) || detect(source.value);
    if (!from.value) from.options[0].text = `auto-detect: ${format}`;
    const options = { from: format, lossy: lossy.checked, onNotice: found.push.bind(found) };
    result.textContent = convert(source.value, /** @type {Target} */ (to.value), options);
  } catch (error) {
    failed = true;
    found = /** @type {ConfxError} */ (error).errors ?? [{ kind: "internal", message: String(error) }];
    result.textContent = "";
  }
  reports.replaceChildren(...found.slice(0, MOST_REPORTS).map((report) => describe(report, failed)));
  errorLine = failed ? found[0].line : undefined;
  numbers.textContent = source.value.split("\n").map((_, index) => index + 1).join("\n");
  copy.disabled = failed;
  copy.textContent = "Copy";
  followScroll();
}

/**
 * A report as a button that leads to its place.
 * @param {Report} report
 * @param {boolean} isError
 * @returns {HTMLButtonElement}
 */
function describe({ message, hint, path, line, column = 1 }, isError) {
  const button = document.createElement("button");
  const place = line ? `Line ${line}, column ${column}: ` : "";
  const advice = hint?.replace(/--from\b/g, "From").replace("--lossy", "“lossy”");
  button.textContent = `${place}${path ? `${path}: ` : ""}${message}${advice ? `\n${advice}` : ""}`;
  button.className = isError ? "error" : "notice";
  button.addEventListener("click", () => line && goTo(line, column));
  return button;
}

/**
 * @param {number} line
 * @param {number} column
 * @returns {void}
 */
function goTo(line, column) {
  const lines = source.value.split("\n").slice(0, line);
  lines.push([...(lines.pop() ?? "")].slice(0, column - 1).join(""));
  const offset = lines.join("\n").length;
  source.setSelectionRange(offset, offset + 1);
  source.scrollTop = topOf(line) - source.clientHeight / 2;
  source.focus();
}

/**
 * @param {number} line
 * @returns {number}
 */
function topOf(line) {
  const style = getComputedStyle(source);
  return parseFloat(style.paddingTop) + (line - 1) * parseFloat(style.lineHeight);
}

/** @returns {void} */
function followScroll() {
  numbers.scrollTop = source.scrollTop;
  marker.hidden = errorLine === undefined;
  marker.style.top = `${topOf(errorLine ?? 1) - source.scrollTop}px`;
}

/** @returns {Promise<void>} */
async function copyResult() {
  try {
    await navigator.clipboard.writeText(result.textContent ?? "");
    copy.textContent = "Copied";
  } catch {
    getSelection()?.selectAllChildren(result);
    copy.textContent = "Selected; copy it yourself";
  }
}

for (const format of formats()) {
  from.add(new Option(format));
  if (format !== "moon-legacy") to.add(new Option(format));
  if (format in examples) example.add(new Option(format));
}

example.addEventListener("change", () => {
  source.value = examples[example.value];
  from.value = example.value;
  example.value = "";
  update();
});
for (const control of [source, from, to, lossy]) control.addEventListener("input", update);
source.addEventListener("scroll", followScroll);
copy.addEventListener("click", copyResult);

source.value = examples.corn;
update();
