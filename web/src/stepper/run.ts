import { element } from "../dom";
import { idOf, type Picture } from "../drawing/picture";
import type { Graph } from "../drawing/graph";
import { attempt } from "../notices";
import type { RunFilm, Scene } from "./film";
import { keepInSight, scroller, spans } from "./parts";

type Frame = RunFilm["frames"][number];

const SMALLEST_ZOOM = 0.6;
const TAPE = 60; // symbols on each side of the head

function diagram(picture: Picture) {
  const canvas = element("div", { className: "machine", role: "img" });
  let graph: Graph | undefined;
  let latest: Frame | undefined;

  function show(frame = latest): void {
    latest = frame;
    if (!frame) return;
    const ids = frame.states.map((name) => idOf({ name }));
    canvas.ariaLabel = `The machine, in ${frame.states.join(", ")}`;
    graph?.light(ids, frame.moves);
    if (ids[0]) graph?.reveal(ids[0]);
  }

  // A machine too large to read as a whole is followed instead.
  function fit(): void {
    graph?.fit();
    if (graph && graph.cy.zoom() < SMALLEST_ZOOM) graph.zoom(SMALLEST_ZOOM);
    show();
  }

  async function load(): Promise<void> {
    const { Graph } = await import("../drawing/graph");
    if (!canvas.isConnected) return;
    graph = new Graph(canvas, fit);
    graph.show(picture);
    fit();
  }

  attempt(load());
  return { canvas, show };
}

function stackCells({ stack = [], height = 0, pushed = 0 }: Frame): HTMLElement[] {
  const cells = stack.map((symbol, at) => element("li", { className: at < pushed ? "new" : "" }, symbol));
  const rest = height === 0 ? "empty" : height > stack.length ? `${height - stack.length} more` : "";
  return rest ? [...cells, element("li", { className: "rest" }, rest)] : cells;
}

/** The input with its head, the machine with its state lit, and the stack. */
export function runScene({ word, picture, frames, verdict }: RunFilm): Scene {
  const tape = element("div", { className: "tape" });
  const tapeFrame = scroller("Input", tape);
  const stack = element("ol", { ariaLabel: "Stack, from the top" });
  const machine = picture && diagram(picture);
  const stage = element(
    "div",
    { className: "run" },
    machine?.canvas ?? element("p", { className: "dim" }, "This machine is too large to draw."),
  );
  if (frames[0]?.stack)
    stage.append(element("div", { className: "stack" }, stack, element("small", {}, "stack")));

  function show(now: number): void {
    const frame = frames[now];
    if (!frame) return;
    const { position } = frame;
    const first = Math.max(0, position - TAPE);
    const wasAt = frames[now - 1]?.position ?? 0;
    const cells = word.slice(first, position + TAPE).map((symbol, at) => {
      const className = first + at >= position ? "" : first + at >= wasAt ? "read new" : "read";
      return element("span", { className }, symbol);
    });
    const end = element("span", { className: "rest" }, position + TAPE < word.length ? "…" : "end");
    const head = cells[position - first] ?? end;
    head.classList.add("head");
    tape.replaceChildren(element("small", {}, first > 0 ? "input …" : "input"), ...cells, end);
    keepInSight(head, tapeFrame);
    stack.replaceChildren(...stackCells(frame));
    machine?.show(frame);
  }

  return { parts: [tapeFrame, stage, element("p", { className: "verdict" }, ...spans(verdict))], show };
}
