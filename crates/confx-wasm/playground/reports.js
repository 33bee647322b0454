// The list of errors and notices under the editors.
import { create } from "./dom.js";

/** @import { Report, Span } from "confx" */

/**
 * @typedef {object} Actions
 * @property {(span: Span) => void} onSelect
 * @property {(fix: Span & { text: string }) => void} onFix
 */

const MOST_LISTED = 100;

/**
 * @param {HTMLElement} list
 * @param {Report[]} reports
 * @param {Actions} actions
 * @returns {void}
 */
export function listReports(list, reports, actions) {
  list.replaceChildren(...reports.slice(0, MOST_LISTED).map((report) => row(report, actions)));
  if (reports.length > MOST_LISTED) list.append(create("li", "more", `and ${reports.length - MOST_LISTED} more`));
}

/**
 * A count such as "2 errors, 1 note".
 * @param {Report[]} reports
 * @returns {string}
 */
export function summary(reports) {
  const counts = Object.entries({ error: "error", warning: "warning", hint: "note" }).flatMap(([severity, noun]) => {
    const count = reports.filter((report) => report.severity === severity).length;
    return count ? [`${count} ${noun}${count > 1 ? "s" : ""}`] : [];
  });
  return counts.join(", ") || "No problems";
}

/**
 * A report's sentence and its hint.
 * @param {Report} report
 * @returns {HTMLElement}
 */
export function wording({ path, message, hint, rule }) {
  const subject = path ? [create("code", "", path), ": "] : [];
  const advice = hint ? [create("span", "advice", ...withCode(hint))] : [];
  const name = rule ? [" ", create("span", "rule", `[${rule}]`)] : [];
  return create("span", "wording", create("span", "", ...subject, ...withCode(message), ...name), ...advice);
}

/**
 * @param {Report} report
 * @param {Actions} actions
 * @returns {HTMLLIElement}
 */
function row(report, { onSelect, onFix }) {
  const { severity = "error", line, column, start, end, fix } = report;
  const place = create("span", "place", line ? `${line}:${column}` : "");
  const parts = [create("span", "severity", severity === "hint" ? "note" : severity), place, wording(report)];
  const isPlaced = start !== undefined && end !== undefined;
  const body = create(isPlaced ? "button" : "div", "report", ...parts);
  if (isPlaced) body.addEventListener("click", () => onSelect({ start, end }));
  const item = create("li", severity, body);
  if (fix) item.appendChild(create("button", "control", "Fix")).addEventListener("click", () => onFix(fix));
  return item;
}

/**
 * @param {string} text
 * @returns {(Node | string)[]}
 */
function withCode(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? create("code", "", part) : part));
}
