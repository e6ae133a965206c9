// The drawing with its selection, and all that can be done to it by pointer, key or button.
import { Signal } from "../signal";
import { askForMoves, askForName } from "./dialogs";
import { Graph } from "./graph";
import type { Machines } from "./machines";
import { idOf, isState, type Part, type Picture, type Point, type State } from "./picture";

const OVERLAYS = 46; // the height of the hint, and of the buttons that zoom

export class Board {
  readonly graph: Graph;
  readonly selectionChanged = new Signal<void>();
  picture: Picture = { keyword: "nfa", states: [], arrows: [] };

  readonly #machines: Machines;
  readonly #attempt: (work: Promise<unknown>) => void;
  #selected: string | undefined;
  /** The name of a state that has been asked for, and is not there yet. */
  #coming: Promise<string | undefined> | undefined;

  constructor(canvas: HTMLElement, machines: Machines, attempt: (work: Promise<unknown>) => void) {
    this.#machines = machines;
    this.#attempt = attempt;
    // The height changes with the notes below, and the states must not move from under a finger then.
    let width = 0;
    this.graph = new Graph(canvas, () => {
      if (canvas.clientWidth !== width) this.fit();
      width = canvas.clientWidth;
    });
  }

  get #parts(): Part[] {
    return [...this.picture.states, ...this.picture.arrows];
  }

  get selection(): Part | undefined {
    return this.partOf(this.#selected);
  }

  get #state(): State | undefined {
    const { selection } = this;
    return selection && isState(selection) ? selection : undefined;
  }

  partOf(id: string | undefined): Part | undefined {
    return this.#parts.find((part) => idOf(part) === id);
  }

  /** `isAnother` says that it is not just a later version of the one that is shown. */
  show(picture: Picture, isAnother: boolean): void {
    const isThere = (part: Part) => {
      if (!this.graph.cy.hasElementWithId(idOf(part))) return false;
      if (!isState(part)) return true;
      const { x, y } = this.graph.node(part.name).position();
      return Math.hypot(x - part.x, y - part.y) < 1 || this.graph.isMoving(part.name);
    };
    const fresh = [...picture.states, ...picture.arrows].filter((part) => !isThere(part));
    this.picture = picture;
    this.graph.show(picture);
    if (isAnother || fresh.some((part) => !this.graph.isInView(idOf(part)))) this.fit();
    this.select(isAnother ? undefined : this.#selected);
  }

  select(id: string | undefined): void {
    this.#selected = id;
    this.graph.light(id === undefined ? [] : [id]);
    this.selectionChanged.emit();
  }

  /** Through the states, and then the arrows. */
  selectNext(way: 1 | -1): void {
    const ids = this.#parts.map(idOf);
    const now = ids.indexOf(this.#selected ?? "");
    const next = ids.at(now < 0 ? Math.min(way, 0) : (now + way) % ids.length);
    this.select(next);
    if (next !== undefined) this.graph.reveal(next);
  }

  edit(action: string, details?: object): void {
    this.#attempt(this.#machines.edit(action, details));
  }

  addState(point?: Point): void {
    this.select(undefined); // a key that is pressed before the state has come must not act on another
    const known = new Set(this.picture.states.map(({ name }) => name));
    const coming = this.#machines
      .edit("add_state", { at: point && [point.x, point.y] })
      .then(() => this.#machines.view.drawing?.states.findLast(({ name }) => !known.has(name))?.name)
      .finally(() => {
        if (this.#coming === coming) this.#coming = undefined;
      });
    this.#coming = coming;
    this.#attempt(coming.then((name) => this.select(name === undefined ? name : idOf({ name }))));
  }

  /** Only on the canvas, until `settle`. */
  nudge(x: number, y: number): void {
    if (!this.#state) return;
    this.graph.nudged = this.#state.name;
    const node = this.graph.node(this.#state.name);
    node.shift({ x, y });
    this.graph.route();
    this.graph.reveal(node.id());
  }

  /** Write down where a state has been moved to. */
  settle(state = this.#state): void {
    this.graph.nudged = undefined;
    if (!state) return;
    const { x, y } = this.graph.node(state.name).position();
    this.edit("place_state", { state: state.name, at: [x, y] });
  }

  toggle(mark: "start" | "final"): void {
    const toggle = (state?: string) => state !== undefined && this.edit(`toggle_${mark}`, { state });
    if (this.#coming) this.#attempt(this.#coming.then(toggle));
    else toggle(this.#state?.name);
  }

  addArrow(source = this.#state?.name ?? this.picture.states[0]?.name, target?: string): void {
    if (source !== undefined) askForMoves({ source, target }, this.picture, this.#machines);
  }

  change(part = this.selection): void {
    if (!part) return;
    if (isState(part)) askForName(part, this.#machines, (name) => this.select(idOf({ name })));
    else askForMoves(part, this.picture, this.#machines);
  }

  remove(part = this.selection): void {
    if (!part) return;
    if (isState(part)) this.edit("delete_state", { state: part.name });
    else
      this.edit("set_arrow", {
        source: part.source,
        target: part.target,
        rows: [],
        was: [part.source, part.target],
      });
    this.select(undefined);
  }

  step(way: "undo" | "redo"): void {
    this.#attempt(this.#machines.step(way));
  }

  fit(): void {
    this.graph.fit(OVERLAYS);
  }

  zoomBy(factor: number): void {
    this.graph.zoom(this.graph.cy.zoom() * factor);
  }
}
