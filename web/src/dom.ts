/** A new element. Strings among the children become text, never markup. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** An element of index.html. */
export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`index.html has no #${id}`);
  return found as T;
}

/** Only for what cflang/render/html.py wrote, which has escaped all the text in it. */
export function rendered(html: string): HTMLElement {
  const made = element("div", { className: "cfl", innerHTML: html });
  // Safari lets the keyboard scroll only what it can focus.
  made.querySelectorAll<HTMLElement>(".wide:has(.grid, .pyramid)").forEach((table) => (table.tabIndex = 0));
  return made;
}
