import type { Board } from "./board";

export const KEYS =
  "N state · A arrow · ←→ choose · Shift+arrows move · Enter edit · S start · F final · Del";

const STEP = 20;
const WAYS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowUp: [0, -1],
  ArrowRight: [1, 0],
  ArrowDown: [0, 1],
};

export function listenToKeys(canvas: HTMLElement, board: Board, cancel: () => void): void {
  const plain: Record<string, () => void> = {
    n: () => board.addState(),
    a: () => board.addArrow(),
    s: () => board.toggle("start"),
    f: () => board.toggle("final"),
    enter: () => board.change(),
    delete: () => board.remove(),
    backspace: () => board.remove(),
    "+": () => board.zoomBy(1.25),
    "-": () => board.zoomBy(0.8),
    "0": () => board.fit(),
    escape: () => {
      cancel();
      board.select(undefined);
    },
  };

  function actionFor({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): (() => void) | undefined {
    const letter = key.toLowerCase();
    const way = WAYS[key];
    if (altKey) return undefined;
    if (ctrlKey || metaKey) {
      return letter === "z" || letter === "y"
        ? () => board.step(letter === "y" || shiftKey ? "redo" : "undo")
        : undefined;
    }
    if (!way) return plain[letter];
    if (!shiftKey) return () => board.selectNext(way[0] + way[1] > 0 ? 1 : -1);
    return () => board.nudge(STEP * way[0], STEP * way[1]);
  }

  // A key that is held down moves a state many times, and that is one step to undo.
  function settle(): void {
    if (board.graph.nudged !== undefined) board.settle();
  }

  canvas.onkeydown = (event) => {
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    if (!event.shiftKey) settle();
    action();
  };
  canvas.onkeyup = ({ key }) => {
    if (key === "Shift") settle();
  };
  canvas.onblur = settle;
}
