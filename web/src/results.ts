// The pane of results: a card for each one that cflang/page/session.py sends.
import { fromBase64 } from "./base64";
import { byId, element, rendered } from "./dom";
import { download } from "./download";
import type { Problem } from "./editor/editor";
import { engine } from "./engine";
import { attempt } from "./notices";

export interface Card {
  kind: string;
  html: string;
  index?: number;
  failed?: boolean;
  steppable?: boolean;
  problem?: Problem;
  /** What the statement saved, in base64. */
  files?: Record<string, string>;
}

const list = byId("results");

// A stepper needs the worker that has its result, but only to begin.
engine.forgot.on(() => list.querySelectorAll(".stepping:not(.begun)").forEach((part) => part.remove()));

export function clear(): void {
  list.replaceChildren();
  settle();
}

/** The list keeps its height until `settle`, so a script that is run again stays scrolled to where it was. */
export function clearInPlace(): void {
  list.style.minHeight = `${list.offsetHeight}px`;
  list.replaceChildren();
}

export function settle(): void {
  list.style.minHeight = "";
}

export function add(...parts: HTMLElement[]): void {
  list.append(...parts);
}

export function remark(text: string, className = "remark"): void {
  add(element("p", { className }, text));
}

function savedFile(name: string, base64: string): HTMLElement {
  const onclick = () => download(name, fromBase64(base64));
  return element("button", { onclick }, `Download ${name}`);
}

function stepping(index: number): HTMLElement {
  const stage = element("div", { hidden: true });
  const button = element("button", { ariaExpanded: "false" }, "Step through");
  const part = element("div", { className: "stepping" }, button, stage);
  button.onclick = () => {
    stage.hidden = !stage.hidden;
    button.ariaExpanded = String(!stage.hidden);
    if (part.classList.contains("begun")) return;
    part.classList.add("begun");
    attempt(import("./stepper").then(({ mountStepper }) => mountStepper(stage, engine, index)));
  };
  return part;
}

export function addCard(card: Card, ...buttons: HTMLElement[]): HTMLElement {
  const made = element("article", { className: `card is-${card.kind}` }, rendered(card.html));
  if (card.steppable && card.index !== undefined) {
    // Between the statement and its result, which may be long.
    const echo = made.querySelectorAll(":scope > .cfl > .echo:first-child");
    made.prepend(element("div", { className: "cfl" }, ...echo), stepping(card.index));
  }
  made.classList.toggle("failed", card.failed === true);
  made.append(
    ...Object.entries(card.files ?? {}).map(([name, base64]) => savedFile(name, base64)),
    ...buttons,
  );
  add(made);
  return made;
}

/** Ask for a move in a game. Nothing comes back if the question is withdrawn. */
export function askForMove(prompt: string, withdrawn: AbortSignal): Promise<string | undefined> {
  const input = element("input", { autocomplete: "off", autocapitalize: "off", spellcheck: false });
  const form = element("form", { className: "move" }, element("label", {}, prompt, input));
  add(form);
  settle();
  input.focus();
  return new Promise((resolve) => {
    const answer = (move: string | undefined) => {
      form.remove();
      resolve(move);
    };
    form.onsubmit = (event) => {
      event.preventDefault();
      answer(input.value);
    };
    form.append(
      element("button", { className: "primary" }, "Play"),
      ...["hint", "swap", "quit"].map((word) =>
        element("button", { type: "button", onclick: () => answer(word) }, word),
      ),
    );
    form.scrollIntoView({ block: "nearest" });
    withdrawn.addEventListener("abort", () => answer(undefined));
  });
}
