import { element } from "../dom";
import { type Engine, Stopped } from "../engine";
import { wordsFor } from "../notices";
import type { Film } from "./film";
import { player } from "./player";

/** Show the working of a result of the last run a step at a time, with the focus on Next. */
export async function mountStepper(
  container: HTMLElement,
  engine: Engine,
  resultIndex: number,
): Promise<void> {
  try {
    const steps = player(await engine.call<Film>("frames", "film", [resultIndex]));
    container.replaceChildren(steps);
    steps.querySelector<HTMLElement>(".primary")?.focus({ preventScroll: true });
    steps.scrollIntoView({ block: "nearest" });
  } catch (error) {
    if (!(error instanceof Stopped))
      container.replaceChildren(element("p", { className: "remark", role: "alert" }, wordsFor(error)));
  }
}
