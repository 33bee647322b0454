/**
 * The page's element with this id.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * A new element. Strings among its children are only ever text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function create(tag, className, ...children) {
  const created = document.createElement(tag);
  created.className = className;
  created.append(...children);
  return created;
}

/**
 * The radio buttons with this name.
 * @param {HTMLFormElement} form
 * @param {string} name
 * @returns {RadioNodeList}
 */
export function radios(form, name) {
  const found = form.elements.namedItem(name);
  if (!(found instanceof RadioNodeList)) throw new Error(`the page has no choice of ${name}`);
  return found;
}
