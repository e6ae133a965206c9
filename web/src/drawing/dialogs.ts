// The forms for a name and for the moves on an arrow.
import { openDialog } from "../dialogs/dialog";
import { element } from "../dom";
import { wordsFor } from "../notices";
import { button, field, labelled, options, row } from "./controls";
import type { Machines } from "./machines";
import type { Arrow, Picture, State } from "./picture";

/** One of the page's dialogs, in the style of this pane. */
export function openDrawingDialog(title: string, ...contents: Node[]): HTMLDialogElement {
  const dialog = openDialog(title, ...contents);
  dialog.classList.add("drawing-dialog");
  return dialog;
}

/** It stays open, with the reason, if `submit` fails. */
function openForm(title: string, contents: Node[], submit: () => Promise<unknown>): void {
  const problem = element("p", { className: "problem", role: "alert" });
  const done = element("button", { className: "primary" }, "OK");
  const form = element(
    "form",
    {},
    ...contents,
    problem,
    row(
      "ending",
      done,
      button("Cancel", () => dialog.close()),
    ),
  );
  const dialog = openDrawingDialog(title, form);
  form.onsubmit = (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    submit().then(
      () => dialog.close(),
      (error: unknown) => {
        problem.textContent = wordsFor(error);
        form.ariaBusy = "false";
      },
    );
  };
}

function begin(input: HTMLInputElement | null | undefined): void {
  input?.focus();
  input?.select();
}

export function askForName(state: State, machines: Machines, onDone: (name: string) => void): void {
  const name = field(state.name);
  openForm("Rename the state", [labelled("Name", name)], async () => {
    await machines.edit("rename_state", { state: state.name, name: name.value });
    onDone(name.value.trim());
  });
  begin(name);
}

interface MovesForm {
  parts: Node[];
  rows(): string[][];
}

function pushdownForm(rows: string[][]): MovesForm {
  const titles = ["Read", "Pop", "Push"];
  const list = row("moves");

  function add(values: string[]): HTMLElement {
    const fields = titles.map((title, at) => field(values[at] ?? "", { ariaLabel: title, placeholder: "ε" }));
    const remove = () => {
      line.remove();
      more.focus();
    };
    const line = row(
      "move-row",
      ...fields,
      button("✕", remove, { className: "quiet", ariaLabel: "Remove this move" }),
    );
    list.append(line);
    return line;
  }

  const more = button("Another move", () => add([]).querySelector("input")?.focus());
  rows.forEach(add);
  const help = element("p", {}, "An empty field is ε. The leftmost symbol is the top of the stack.");
  const heads = element(
    "div",
    { className: "move-row", ariaHidden: "true" },
    ...titles.map((title) => element("span", {}, title)),
  );
  return {
    parts: [heads, list, more, help],
    rows: () =>
      [...list.children].map((line) => [...line.querySelectorAll("input")].map(({ value }) => value)),
  };
}

function finiteForm(rows: string[][]): MovesForm {
  const label = field(rows.map(([read]) => read).join(", "), { placeholder: "ε" });
  const help = element("p", {}, "Put commas between several symbols. An empty field is ε.");
  return { parts: [labelled("Read", label), help], rows: () => [[label.value]] };
}

/** For new moves between two states, or with `rows` for those that are there. Without a target, that is asked first. */
export function askForMoves(
  arrow: Partial<Arrow> & { source: string },
  picture: Picture,
  machines: Machines,
): void {
  function choice(name: string): HTMLSelectElement {
    const select = element(
      "select",
      {},
      ...options(picture.states.map((state) => [state.name, state.label])),
    );
    select.value = name;
    return select;
  }

  const [source, target] = [choice(arrow.source), choice(arrow.target ?? arrow.source)];
  const moves = (picture.keyword === "pda" ? pushdownForm : finiteForm)(arrow.rows ?? [[""]]);
  const was = arrow.rows ? [arrow.source, arrow.target] : [];
  const ends = row("ends", labelled("From", source), labelled("To", target));
  openForm(arrow.rows ? "Change the arrow" : "New arrow", [ends, ...moves.parts], () =>
    machines.edit("set_arrow", { source: source.value, target: target.value, rows: moves.rows(), was }),
  );
  if (arrow.target === undefined) target.focus();
  else begin(ends.parentElement?.querySelector("input"));
}
