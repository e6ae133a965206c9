import { element } from "../dom";

export function button(
  text: string,
  onclick: () => void,
  more: Partial<HTMLButtonElement> = {},
): HTMLButtonElement {
  return element("button", { type: "button", onclick, ...more }, text);
}

/** For symbols and names, which a phone must not correct. */
export function field(value: string, more: Partial<HTMLInputElement> = {}): HTMLInputElement {
  const input = element("input", {
    value,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: false,
    ...more,
  });
  input.setAttribute("autocorrect", "off");
  return input;
}

export function options(pairs: [value: string, text: string][]): HTMLOptionElement[] {
  return pairs.map(([value, text]) => element("option", { value }, text));
}

export function labelled(text: string, control: HTMLElement): HTMLLabelElement {
  return element("label", {}, element("span", {}, text), control);
}

export function row(className: string, ...children: (Node | string)[]): HTMLElement {
  return element("div", { className }, ...children);
}
