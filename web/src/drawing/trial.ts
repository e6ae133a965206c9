import { element } from "../dom";
import { wordsFor } from "../notices";
import type { RunFilm } from "../stepper/film";
import { player } from "../stepper/player";
import { button, field, labelled, row } from "./controls";
import { openDialog } from "./dialogs";
import type { Machines } from "./machines";

/** A dialog that runs the drawn machine on words, and steps through each run. */
export function openTrial(machines: Machines): void {
  const word = field("", { placeholder: "ε" });
  const outcome = element("div");
  const buttons = [element("button", { className: "primary" }, "Try"), button("Close", () => dialog.close())];
  const form = element("form", {}, row("ends", labelled("Word", word), ...buttons));
  const dialog = openDialog(`Try ${machines.name || "the machine"} on a word`, "is-wide", form, outcome);
  const remark = (className: string, text: string) => element("p", { className, role: "alert" }, text);

  form.onsubmit = (event) => {
    event.preventDefault();
    machines.ask<RunFilm & { notes: string[] }>("frames", "trial", { word: word.value }).then(
      (film) => outcome.replaceChildren(...film.notes.map((note) => remark("note", note)), player(film)),
      (error: unknown) => outcome.replaceChildren(remark("problem", wordsFor(error))),
    );
  };
}
