import { element } from "../dom";
import { wordsFor } from "../notices";
import type { RunFilm } from "../stepper/film";
import { player } from "../stepper/player";
import { field, labelled, row } from "./controls";
import { openDrawingDialog } from "./dialogs";
import type { Machines } from "./machines";

/** A dialog that runs the drawn machine on words, and steps through each run. */
export function openTrial(machines: Machines): void {
  const word = field("", { placeholder: "ε" });
  const outcome = element("div");
  const form = element(
    "form",
    {},
    row("ends", labelled("Word", word), element("button", { className: "primary" }, "Try")),
  );
  const dialog = openDrawingDialog(`Try ${machines.name || "the machine"} on a word`, form, outcome);
  dialog.classList.add("is-wide");
  word.focus();
  const remark = (className: string, text: string) => element("p", { className, role: "alert" }, text);

  form.onsubmit = (event) => {
    event.preventDefault();
    machines.ask<RunFilm & { notes: string[] }>("frames", "trial", { word: word.value }).then(
      (film) => outcome.replaceChildren(...film.notes.map((note) => remark("note", note)), player(film)),
      (error: unknown) => outcome.replaceChildren(remark("problem", wordsFor(error))),
    );
  };
}
