// The two panes beside the editor: the results, and the drawing.
import { byId } from "./dom";
import type { Script } from "./editor/script";
import { engine } from "./engine";
import { attempt } from "./notices";
import { thisTab } from "./store";
import { tabs } from "./tabs";

/** On a phone the panes are under the editor. */
function bringIntoView(): void {
  if (!byId("draw-pane").hidden) byId("panes").scrollIntoView({ block: "start" });
}

export class Panes {
  readonly #script: Script;
  readonly #pick: (index: number) => void;
  readonly #wasDrawing = thisTab.get("pane") === "1";
  #drawing: Promise<{ openJff(name: string, data: Uint8Array): unknown }> | undefined;

  constructor(script: Script) {
    this.#script = script;
    this.#pick = tabs(byId("panes"), (index) => {
      byId("results-pane").hidden = index !== 0;
      byId("draw-pane").hidden = index !== 1;
      thisTab.set("pane", String(index));
      if (index === 1) attempt(this.#mounted().then(bringIntoView));
    });
    this.showResults();
  }

  showResults(): void {
    const hadFocus = byId("draw-pane").contains(document.activeElement);
    this.#pick(0);
    if (hadFocus) byId("results-pane").focus({ preventScroll: true });
  }

  showAsBeforeReload(): void {
    const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    if (this.#wasDrawing && arrival?.type === "reload") this.#pick(1);
  }

  async openJff(name: string, data: Uint8Array): Promise<void> {
    this.#pick(1);
    (await this.#mounted()).openJff(name, data);
  }

  /** The graph library is large, so it is loaded only for those who draw. */
  #mounted() {
    this.#drawing ??= import("./drawing").then(({ mountDrawing }) =>
      mountDrawing(byId("draw-pane"), engine, this.#script),
    );
    return this.#drawing;
  }
}
