import { element } from "../dom";

/** A modal dialog. The browser keeps the focus in it, closes it on Escape, and then puts the focus back. */
export function openDialog(title: string, ...contents: (Node | string)[]): HTMLDialogElement {
  document.querySelector("dialog")?.close();
  const close = element(
    "button",
    { className: "quiet", ariaLabel: "Close", onclick: () => dialog.close() },
    "✕",
  );
  const dialog = element(
    "dialog",
    { className: "dialog", ariaLabel: title, onclose: () => dialog.remove() },
    element("div", { className: "bar" }, element("h2", {}, title), close),
    element("div", { className: "contents" }, ...contents),
  );
  // What is outside the contents and still the dialog is its backdrop.
  dialog.onmousedown = ({ target }) => target === dialog && dialog.close();
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** A large button with a name and a line about it, which closes its dialog. */
export function choice(name: string, about: string, action: () => void): HTMLButtonElement {
  const button = element(
    "button",
    { className: "choice" },
    element("b", {}, name),
    element("span", {}, about),
  );
  button.onclick = () => {
    button.closest("dialog")?.close();
    action();
  };
  return button;
}

export function choices(...buttons: HTMLElement[]): HTMLElement {
  return element("div", { className: "choices" }, ...buttons);
}

export function heading(text: string): HTMLElement {
  return element("h3", {}, text);
}

export function aside(...contents: (Node | string)[]): HTMLElement {
  return element("p", { className: "remark" }, ...contents);
}
