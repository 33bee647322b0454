// CodeMirror with no grammar of its own: confx supplies the colours and the errors.
import { defaultKeymap, history, historyKeymap, indentLess, insertTab, isolateHistory } from "@codemirror/commands";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, drawSelection, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { wording } from "./reports.js";

/** @import { Diagnostic } from "@codemirror/lint" */
/** @import { Extension, StateEffectType } from "@codemirror/state" */
/** @import { DecorationSet } from "@codemirror/view" */
/** @import { Report, Span, Token } from "confx" */

/** @type {StateEffectType<DecorationSet>} */
const recolour = StateEffect.define();

/** Until new tokens come, the old ones move with the text. */
const colours = StateField.define({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(recolour))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/**
 * @param {HTMLElement} parent
 * @param {string} label
 * @param {Extension} extensions
 * @returns {EditorView}
 */
function view(parent, label, extensions) {
  const attributes = EditorView.contentAttributes.of({ "aria-label": label });
  return new EditorView({ parent, extensions: [colours, lineNumbers(), drawSelection(), attributes, extensions] });
}

/**
 * @param {HTMLElement} parent
 * @param {{ onChange: () => void, onFormat: () => void }} listeners
 * @returns {EditorView}
 */
export function sourceEditor(parent, { onChange, onFormat }) {
  return view(parent, "Source. Escape, then Tab, leaves the editor.", [
    history(),
    highlightActiveLine(),
    keymap.of([
      // sconf is indented with tabs.
      { key: "Tab", run: insertTab, shift: indentLess },
      { key: "Shift-Alt-f", run: () => (onFormat(), true) },
      ...defaultKeymap,
      ...historyKeymap,
      ...lintKeymap,
    ]),
    EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
  ]);
}

/**
 * @param {HTMLElement} parent
 * @returns {EditorView}
 */
export function resultViewer(parent) {
  return view(parent, "Result", [EditorState.readOnly.of(true), EditorView.contentAttributes.of({ inputmode: "none" })]);
}

/**
 * Replaces only the part that differs, so that the cursor and the scroll position stay. It is one
 * step to undo.
 * @param {EditorView} editor
 * @param {string} text
 * @returns {void}
 */
export function setText(editor, text) {
  const old = editor.state.doc.toString();
  if (old === text) return;
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === text[head]) head++;
  while (head + tail < most && old.at(-tail - 1) === text.at(-tail - 1)) tail++;
  const changes = { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) };
  editor.dispatch({ changes, annotations: isolateHistory.of("full") });
}

/**
 * @param {EditorView} editor
 * @param {Token[]} tokens
 * @returns {void}
 */
export function colour(editor, tokens) {
  const marks = tokens.map(({ kind, start, end }) => Decoration.mark({ class: `token-${kind}` }).range(start, end));
  editor.dispatch({ effects: recolour.of(Decoration.set(marks)) });
}

/**
 * Underlines each report that has a place.
 * @param {EditorView} editor
 * @param {Report[]} reports
 * @returns {void}
 */
export function underline(editor, reports) {
  /** @type {(report: Report) => Diagnostic[]} */
  const diagnostic = (report) => {
    const { start, end, severity = "error", message } = report;
    if (start === undefined || end === undefined) return [];
    return [{ from: start, to: end, severity, message, renderMessage: () => wording(report) }];
  };
  editor.dispatch(setDiagnostics(editor.state, reports.flatMap(diagnostic)));
}

/**
 * @param {EditorView} editor
 * @param {Span} span
 * @returns {void}
 */
export function select(editor, { start, end }) {
  editor.dispatch({ selection: { anchor: start, head: end }, scrollIntoView: true });
  editor.focus();
}
