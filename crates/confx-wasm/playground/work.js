// What the page asks of confx. Nothing here knows of the page.
import { check, convert, translate } from "confx";

/** @import { ConfxError, ReadOptions, Report, Target, WriteOptions } from "confx" */

/** @typedef {"to" | "translate"} Mode */

/**
 * The converted text, if there is one, and all that confx has to say of the source.
 * @param {string} source
 * @param {Mode} mode
 * @param {Target} target
 * @param {ReadOptions & WriteOptions} options
 * @returns {{ text?: string, reports: Report[] }}
 */
export function work(source, mode, target, options) {
  /** @type {Report[]} */
  const reports = [];
  try {
    // A translation needs no environment, so it alone can say which names are missing.
    const applies = (/** @type {Report} */ one) => mode === "to" || one.severity !== "error" || one.kind === "syntax";
    reports.push(...check(source, options).filter(applies));
    const write = mode === "to" ? convert : translate;
    const text = write(source, target, { ...options, onNotice: (notice) => reports.push(notice) });
    return { text, reports: distinct(reports) };
  } catch (error) {
    const all = distinct([...reports, ...errorsOf(error)]);
    return { reports: all.sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error")) };
  }
}

/**
 * @param {unknown} thrown
 * @returns {Report[]}
 */
export function errorsOf(thrown) {
  const { errors, message } = /** @type {ConfxError} */ (thrown);
  return errors ?? [{ severity: "error", kind: "usage", message }];
}

/**
 * @param {Report[]} reports
 * @returns {Report[]}
 */
function distinct(reports) {
  return [...new Map(reports.map((one) => [`${one.start} ${one.path} ${one.message}`, one])).values()];
}
