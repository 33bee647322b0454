import { element, radios } from "./dom.js";

const KEY = "confx-theme";

/**
 * Keeps the switch between the system's theme, light and dark across visits. The style sheet
 * follows the switch by itself.
 * @returns {void}
 */
export function rememberTheme() {
  const form = element("theme", HTMLFormElement);
  const choice = radios(form, "theme");
  try {
    choice.value = localStorage.getItem(KEY) ?? "system";
    form.addEventListener("change", () => localStorage.setItem(KEY, choice.value));
  } catch {
    // A browser may deny storage to a page from disk; the choice then lasts for this visit.
  }
}
