// An exercise link, as the student sees it: the statement, an editor for each answer, and the marks.
import { byId, element } from "./dom";
import type { Editor, Problem } from "./editor/editor";
import { engine, Stopped } from "./engine";
import { notify, wordsFor } from "./notices";
import * as results from "./results";
import type { Work } from "./runner";
import type { Saved } from "./store";
import { tabs } from "./tabs";

export interface Description {
  answers: { name: string; shape: string }[];
  statement: string;
}

interface Marks {
  summary: string;
  cards: results.Card[];
  problems: (Problem | null)[];
}

export class Exercise {
  readonly #editor: Editor;
  /** The ways back to the answers that are not shown. */
  readonly #aside = new Map<number, () => void>();
  #file: Saved;
  #active = 0;
  #asked: Description["answers"] = [];
  #closed = false;

  /** The first answer can be typed at once, though only the engine can tell what the sheet asks for. */
  constructor(file: Saved, editor: Editor) {
    this.#file = file;
    this.#editor = editor;
    byId("statement").textContent = file.statement ?? "";
    byId("exercise").hidden = false;
    this.#show(0);
    this.#describe().catch((error: unknown) => {
      if (!this.#closed && !(error instanceof Stopped))
        notify(`This exercise cannot be marked: ${wordsFor(error)}`);
    });
  }

  close(): void {
    this.#closed = true;
    byId("exercise").hidden = byId("answers").hidden = true;
  }

  keep(text: string): void {
    const length = Math.max(this.#active + 1, this.#file.answers?.length ?? 0);
    this.#file.answers = Array.from({ length }, (_, at) => (at === this.#active ? text : this.#answer(at)));
  }

  /** Another tab has changed some answer. */
  follow(file: Saved): void {
    const before = this.#file.answers ?? [];
    this.#file = file;
    for (const index of this.#aside.keys()) {
      if (this.#answer(index) !== (before[index] ?? "")) this.#aside.delete(index);
    }
    if (this.#answer(this.#active) !== this.#editor.text()) this.#show(this.#active);
  }

  checking(): Work {
    return async () => {
      const { text: sheet, answers = [] } = this.#file;
      await this.#describe();
      const marks = await engine.call<Marks>("exercise", "mark", { sheet, answers });
      marks.cards.forEach((card) => results.addCard(card));
      if (this.#editor.text() === answers[this.#active])
        this.#editor.mark(marks.problems[this.#active] ?? undefined);
      return marks.summary;
    };
  }

  #answer(index: number): string {
    return this.#file.answers?.[index] ?? "";
  }

  #show(index: number): void {
    const asked = this.#asked[index];
    this.#active = index;
    this.#editor.open(this.#answer(index), "Your answer", asked?.shape ?? "Type your answer", asked?.name);
  }

  #switchTo(index: number): void {
    const back = this.#aside.get(index);
    this.#aside.set(this.#active, this.#editor.putAside());
    this.#aside.delete(index);
    this.#active = index;
    if (back) back();
    else this.#show(index);
  }

  async #describe(): Promise<void> {
    const { answers } = await engine.call<Description>("exercise", "describe", [this.#file.text]);
    if (this.#closed || this.#asked.length > 0 || !answers[0]) return;
    this.#asked = answers;
    this.#editor.describe(answers[0].shape, answers[0].name);
    const list = byId("answers");
    list.replaceChildren(...answers.map(({ name }) => element("button", {}, `Answer ${name}`)));
    list.hidden = answers.length === 1;
    tabs(list, (index) => {
      if (index !== this.#active) this.#switchTo(index);
    })(0);
  }
}
