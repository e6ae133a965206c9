// What the scenes share.
import { element } from "../dom";
import type { Line } from "./film";

export function spans(line: Line): HTMLElement[] {
  return line.map(([text, role]) => element("span", { className: role }, text));
}

/** The keyboard can scroll it too. */
export function scroller(label: string, ...children: Element[]): HTMLElement {
  return element("div", { className: "scroller", tabIndex: 0, role: "group", ariaLabel: label }, ...children);
}

/** Unlike `scrollIntoView`, this leaves the page where it is, with the buttons under the pointer. */
export function keepInSight(part: Element | undefined, frame: HTMLElement): void {
  if (!part) return;
  const [inner, outer] = [part.getBoundingClientRect(), frame.getBoundingClientRect()];
  if (inner.left < outer.left || inner.right > outer.right)
    frame.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  if (inner.top < outer.top || inner.bottom > outer.bottom)
    frame.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
}
