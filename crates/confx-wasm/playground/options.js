// The form of options. Its fields have the names that the package, and so its hints, give them.

/** @import { ReadOptions, WriteOptions } from "confx" */

/** @typedef {ReadOptions & WriteOptions} Options */

/**
 * The options that are set. A wrong one is passed on for confx to refuse.
 * @param {HTMLFormElement} form
 * @returns {Options}
 */
export function readOptions(form) {
  const fields = [...new FormData(form)].filter(([, text]) => text !== "");
  return Object.fromEntries(fields.map(([name, text]) => [name, valueOf(name, String(text))]));
}

/**
 * Turns on the boxes that `names` lists, and clears every other field.
 * @param {HTMLFormElement} form
 * @param {(keyof Options)[]} names
 * @returns {void}
 */
export function resetOptions(form, names) {
  form.reset();
  for (const name of names) {
    const box = form.elements.namedItem(name);
    if (box instanceof HTMLInputElement) box.checked = true;
  }
}

/**
 * @param {string} name
 * @param {string} text
 * @returns {unknown}
 */
function valueOf(name, text) {
  switch (name) {
    case "env":
    case "vars":
      return Object.fromEntries([...text.matchAll(/^\s*([^\s=]+)=(.*)$/gm)].map(([, key, value]) => [key, value]));
    case "document":
      return /^\d+$/.test(text) ? Number(text) : text;
    default:
      return true;
  }
}
