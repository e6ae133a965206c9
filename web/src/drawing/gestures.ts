// The mouse and the finger, which Cytoscape reports alike.
import type { EventObject, SingularElementArgument } from "cytoscape";
import type { Board } from "./board";
import { idOf, isState, type Part, type Point, type State } from "./picture";

export type Tool = "Select" | "State" | "Arrow" | "Erase";

export class Gestures {
  readonly #board: Board;
  #tool: Tool = "Select";
  /** Of an arrow that is being drawn. It is `armed` once letting go on the source means a loop. */
  #from: { state: State; armed: boolean } | undefined;

  constructor(board: Board) {
    this.#board = board;
    const { cy } = board.graph;
    // Cytoscape remembers where its canvas is, but on a phone the editor above pushes it down as the text grows.
    cy.container()?.addEventListener("pointerdown", () => cy.resize(), { capture: true });
    cy.on("tap", (event) => this.#tap(this.#partAt(event), event.position));
    cy.on("dbltap", (event) => this.#doubleTap(this.#partAt(event), event.position));
    cy.on("dragfree", ".state", (event) => board.settle(this.#partAt(event) as State));
    cy.on("tapstart", ({ position }) => this.#press(position));
    cy.on("tapdrag", ({ position }) => this.#stretch(position));
    cy.on("tapend", ({ position }) => this.#release(position));
  }

  use(tool: Tool): void {
    this.#tool = tool;
    this.#board.graph.cy.autoungrabify(tool === "Arrow" || tool === "Erase");
    this.cancel();
  }

  cancel(): void {
    this.#from = undefined;
    this.#board.graph.cy.remove(".pointer");
  }

  #partAt({ target, cy }: EventObject): Part | undefined {
    return target === cy ? undefined : this.#board.partOf((target as SingularElementArgument).id());
  }

  /** With some slack, since a finger hides what it points at. */
  #stateNear({ x, y }: Point): State | undefined {
    const { graph, picture } = this.#board;
    const slack = 10 / graph.cy.zoom();
    const distance = ({ name }: State) => {
      const node = graph.node(name);
      const centre = node.position();
      return Math.hypot(
        (x - centre.x) / (node.width() / 2 + slack),
        (y - centre.y) / (node.height() / 2 + slack),
      );
    };
    return picture.states
      .filter((state) => distance(state) <= 1)
      .sort((a, b) => distance(a) - distance(b))[0];
  }

  #tap(part: Part | undefined, point: Point): void {
    const board = this.#board;
    if (this.#tool === "Erase") {
      if (part) board.remove(part);
    } else if (this.#tool === "State" && !part) {
      board.addState(point);
    } else if (this.#tool !== "Arrow") {
      board.select(part && idOf(part));
    } else if (part && !isState(part) && !this.#stateNear(point)) {
      board.change(part);
    }
  }

  #doubleTap(part: Part | undefined, point: Point): void {
    if (this.#tool !== "Select") return;
    if (part) this.#board.change(part);
    else this.#board.addState(point);
  }

  #press(point: Point): void {
    const state = this.#tool === "Arrow" && !this.#from ? this.#stateNear(point) : undefined;
    if (!state) return;
    this.#from = { state, armed: false };
    this.#board.select(idOf(state));
  }

  #stretch(point: Point): void {
    if (!this.#from) return;
    const { cy } = this.#board.graph;
    const near = this.#stateNear(point);
    cy.remove(".pointer");
    if (near?.name === this.#from.state.name || !cy.hasElementWithId(idOf(this.#from.state))) return;
    this.#from.armed = true;
    cy.add({ data: { id: "pointer" }, classes: "pointer", position: { ...point } });
    cy.add({ data: { source: idOf(this.#from.state), target: "pointer" }, classes: "band" });
  }

  #release(point: Point): void {
    if (!this.#from) return;
    const { state, armed } = this.#from;
    const target = this.#stateNear(point);
    if (target?.name === state.name && !armed) {
      this.#from.armed = true;
      return;
    }
    this.cancel();
    this.#board.select(undefined);
    if (target) this.#board.addArrow(state.name, target.name);
  }
}
