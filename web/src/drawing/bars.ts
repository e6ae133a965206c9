// The rows of controls round the canvas.
import { element } from "../dom";
import type { Board } from "./board";
import { button, field, labelled, options, row } from "./controls";
import type { Gestures, Tool } from "./gestures";
import type { Drawing } from "./machines";
import { isState, type Part } from "./picture";

const HINTS: Record<Tool, string> = {
  Select: "Tap a state or an arrow to choose it. Drag a state to move it.",
  State: "Tap an empty spot to add a state.",
  Arrow: "Drag from one state to another, or tap one and then the other. The same state twice makes a loop.",
  Erase: "Tap a state or an arrow to delete it.",
};

export function toolBar(board: Board, gestures: Gestures, hint: HTMLElement) {
  const tools = (Object.keys(HINTS) as Tool[]).map((tool) =>
    button(tool, () => {
      use(tool);
      board.select(undefined);
    }),
  );

  function use(tool: Tool): void {
    gestures.use(tool);
    tools.forEach((each) => (each.ariaPressed = String(each.textContent === tool)));
    hint.textContent = HINTS[tool];
  }

  use("Select");
  return { use, node: element("div", { className: "tools", role: "group", ariaLabel: "Tools" }, ...tools) };
}

export function viewBar(board: Board): HTMLElement {
  return row(
    "viewing",
    button("−", () => board.zoomBy(0.8), { ariaLabel: "Zoom out" }),
    button("+", () => board.zoomBy(1.25), { ariaLabel: "Zoom in" }),
    button("Fit", () => board.fit(), { title: "Show the whole machine" }),
  );
}

function described(part: Part): string {
  if (!isState(part)) return `Arrow from ${part.source} to ${part.target}: ${part.labels.join("; ")}`;
  return `State ${part.label}${part.start ? ", start" : ""}${part.final ? ", final" : ""}`;
}

/** What can be done with the selection. `canvas` takes the focus from a button that is about to go. */
export function selectionBar(board: Board, canvas: HTMLElement): HTMLElement {
  const spoken = element("span", { className: "spoken", role: "status" });
  const add = button("Add a state", () => board.addState());
  const change = button("", () => board.change());
  const start = button("Start", () => board.toggle("start"));
  const final = button("Final", () => board.toggle("final"));
  const arrow = button("Add an arrow", () => board.addArrow());
  const remove = button("Delete", () => {
    canvas.focus({ preventScroll: true });
    board.remove();
  });

  function show(): void {
    const part = board.selection;
    const state = part && isState(part) ? part : undefined;
    if (part && document.activeElement === add) canvas.focus({ preventScroll: true });
    spoken.textContent = part ? described(part) : "";
    add.hidden = !!part;
    arrow.hidden = !!part || board.picture.states.length === 0;
    change.hidden = remove.hidden = !part;
    change.textContent = state ? "Rename" : "Change";
    start.hidden = final.hidden = !state;
    start.ariaPressed = String(state?.start);
    final.ariaPressed = String(state?.final);
  }

  board.selectionChanged.on(show);
  show();
  return row("selection", add, arrow, start, final, change, remove, spoken);
}

/** The parts of a machine that its picture does not show. */
export function settingsBar(board: Board) {
  const stack = field("", { placeholder: "ε", size: 3 });
  const modes = options([
    ["final", "final state"],
    ["both", "final and empty"],
    ["empty", "empty stack"], // last, since passing over it unmarks the final states
  ]);
  const acceptance = element("select", {}, ...modes);
  const keyword = element(
    "select",
    {},
    ...options([
      ["dfa", "DFA"],
      ["nfa", "NFA"],
    ]),
  );
  stack.onchange = () => board.edit("set_stack", { symbols: stack.value });
  acceptance.onchange = () => board.edit("set_acceptance", { mode: acceptance.value });
  keyword.onchange = () => board.edit("set_keyword", { keyword: keyword.value });
  const ofPda = [labelled("Stack starts as", stack), labelled("Accepts by", acceptance)];
  const ofFinite = labelled("Kind", keyword);

  function show(drawing: Drawing): void {
    ofPda.forEach((label) => (label.hidden = drawing.keyword !== "pda"));
    ofFinite.hidden = drawing.keyword === "pda";
    if (document.activeElement !== stack) stack.value = drawing.stack;
    acceptance.value = drawing.acceptance;
    keyword.value = drawing.keyword;
  }

  return { show, parts: [...ofPda, ofFinite] };
}
