// Running a script.
import { element } from "./dom";
import type { Editor } from "./editor/editor";
import { engine } from "./engine";
import * as results from "./results";
import type { Work } from "./runner";

export interface Job {
  script: string;
  name: string;
  /** The other files that it may read. */
  files: Record<string, string>;
}

type Pause = { prompt: string } | { results: number; failures: number };

function counted(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export function running(job: Job, editor: Editor): Work {
  function show(news: unknown): void {
    const card = news as results.Card;
    const { problem } = card;
    if (!problem || editor.text() !== job.script) {
      results.addCard(card);
      return;
    }
    editor.mark(problem);
    const goTo = element("button", { onclick: () => editor.focus(problem.span[0]) }, "Go to the error");
    results.addCard(card, goTo).scrollIntoView({ block: "nearest" });
  }

  return async (withdrawn) => {
    editor.mark(undefined);
    await engine.call("session", "start", job);
    for (;;) {
      const pause = await engine.call<Pause>("session", "proceed", [], show);
      if (!("prompt" in pause)) {
        if (pause.results === 0)
          results.remark("There is nothing to show yet. Write a statement, and run it.");
        return counted(pause.results, "result") + (pause.failures ? `, ${pause.failures} failed` : "");
      }
      const move = await results.askForMove(pause.prompt, withdrawn);
      if (move === undefined) return "";
      await engine.call("session", "move", [move]);
    }
  };
}
